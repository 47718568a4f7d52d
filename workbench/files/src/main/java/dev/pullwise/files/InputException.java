package dev.pullwise.files;

/** A user's mistake. The message names the place, the value and the way out. */
public final class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }

  public InputException(String place, String message) {
    super(place + ": " + message);
  }

  public static void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }
}
