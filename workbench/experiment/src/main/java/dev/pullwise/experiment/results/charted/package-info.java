/** What is kept of a run for the report's charts. */
package dev.pullwise.experiment.results.charted;
