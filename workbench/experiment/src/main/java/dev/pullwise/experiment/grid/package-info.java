/** The points that a command sets out to run: a scenario for each, and its policies. */
package dev.pullwise.experiment.grid;
