/** Schedulers that rank the links, and ask as far down the ranking as the pace allows. */
package dev.pullwise.model.rank;
