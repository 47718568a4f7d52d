/** A run's report, written from its folder. */
package dev.pullwise.report;
