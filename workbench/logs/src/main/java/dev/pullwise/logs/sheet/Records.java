package dev.pullwise.logs.sheet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;

/** A format whose every row names its own cells. */
interface Records {
  /** Gives the next record's cells by name, and returns its line; -1 after the last. */
  long next(BiConsumer<String, String> cells) throws IOException;

  Path path();

  String description();

  /** Names that only later records may have. */
  default Collection<String> laterNames() {
    return List.of();
  }

  /** As {@link Container#isSparse}. */
  default boolean isSparse() {
    return true;
  }
}
