/** The files that a scenario names. */
package dev.pullwise.scenario.named;
