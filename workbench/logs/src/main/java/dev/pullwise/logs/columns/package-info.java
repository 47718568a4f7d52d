/** The wanted columns and rows of a log. */
package dev.pullwise.logs.columns;
