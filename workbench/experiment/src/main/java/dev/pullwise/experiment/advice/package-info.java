/** Sets the ways to hear from a sensor side by side, on a fitted log. */
package dev.pullwise.experiment.advice;
