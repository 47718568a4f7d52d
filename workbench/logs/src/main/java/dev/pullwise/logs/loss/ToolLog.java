package dev.pullwise.logs.loss;

/** The output of one network tool, read line by line into {@link Losses}. */
interface ToolLog {
  /** Takes a line that isn't blank. */
  void take(String line);

  /** Ends the log, and says what it was. */
  String end();
}
