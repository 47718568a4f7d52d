package dev.pullwise.experiment.engine;

/** A run that could not be finished, through no mistake in its input. */
public final class RunFailure extends RuntimeException {
  public RunFailure(String message) {
    super(message);
  }
}
