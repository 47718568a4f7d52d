/** The registry of policies, and the planners that turn a scenario into a plan. */
package dev.pullwise.experiment.policies;
