/** Running a job, and auditing its counts. */
package dev.pullwise.experiment.engine;
