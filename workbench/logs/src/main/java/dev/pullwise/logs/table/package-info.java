/** A table's header and the names of its columns. */
package dev.pullwise.logs.table;
