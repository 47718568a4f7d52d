/** The fixed settings with which stock devices send on change. */
package dev.pullwise.experiment.stock;
