/**
 * A scenario's own variables and measures: their states, their moves in a run, and their long-run
 * means.
 */
package dev.pullwise.model.internal.variables;
