/** What one cell of a log holds: a number, a time or nothing. */
package dev.pullwise.logs.cell;
