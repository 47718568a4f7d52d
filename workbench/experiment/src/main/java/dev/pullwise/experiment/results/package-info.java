/** Figures, verdicts and comparisons from runs that have ended. */
package dev.pullwise.experiment.results;
