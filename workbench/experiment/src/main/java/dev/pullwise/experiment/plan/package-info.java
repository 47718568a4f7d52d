/** Deciding what each policy runs on a scenario. */
package dev.pullwise.experiment.plan;
