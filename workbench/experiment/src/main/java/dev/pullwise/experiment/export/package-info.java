/** Plans as files for use outside Pullwise. */
package dev.pullwise.experiment.export;
