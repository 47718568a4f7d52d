package dev.pullwise.model;

/** Input that the model cannot work with. The message gives the reason and the way out. */
public final class ModelException extends IllegalArgumentException {
  private final String key;

  public ModelException(String key, String message) {
    super(message);
    this.key = key;
  }

  /** The scenario key to blame, so that a reader of files can add the file and line. */
  public String key() {
    return key;
  }

  /** Refuses anything outside [0, 1], NaN included. */
  public static void checkProbability(String key, double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      throw new ModelException(
          key, key + " is " + probability + ", but a probability lies between 0 and 1.");
    }
  }
}
