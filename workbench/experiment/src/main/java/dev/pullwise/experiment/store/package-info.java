/** Running an experiment's points into its folder. */
package dev.pullwise.experiment.store;
