package dev.pullwise.launcher.run;

/** Ends a command that has failed, and has already said why. */
public final class ReportedFailure extends RuntimeException {
  ReportedFailure() {}
}
