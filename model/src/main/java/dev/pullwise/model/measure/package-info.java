/** The measures, and the referee that scores them against the truth. */
package dev.pullwise.model.measure;
