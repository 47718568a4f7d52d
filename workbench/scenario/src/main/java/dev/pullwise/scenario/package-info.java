/** A scenario as checked records, read from its keys and written back. */
package dev.pullwise.scenario;
