/** A scenario's slots, stepped from outside by a line protocol. */
package dev.pullwise.experiment.step;
