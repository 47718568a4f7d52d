package dev.pullwise.model;

/**
 * How a table's spending from one level on differs from its long-run rate. On a source with memory,
 * a link that holds a valuable level has a costly spell ahead of it.
 *
 * @param extraQueries over an endless future, beyond the long-run rate; negative for fewer
 * @param halfwaySlots the time within which half of that difference comes about
 */
public record Outlook(double extraQueries, double halfwaySlots) {
  /** The mean difference per slot over the next so many slots. */
  public double extraRate(double slots) {
    return extraQueries / (slots + halfwaySlots);
  }
}
