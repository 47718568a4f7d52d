package dev.pullwise.model.link;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Streams;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The links that one role object serves. It numbers them from 0, and link 0 is replication {@code
 * firstReplication}.
 */
public record Links(long seed, int firstReplication, int count) {
  public Links {
    if (count < 1 || count > Limits.REPLICATIONS) {
      throw new ModelException(
          "replications",
          "replications is " + count + ". Write from 1 to " + Limits.REPLICATIONS + ".");
    }
  }

  UniformRandomProvider stream(Streams purpose, int link) {
    return purpose.of(seed, firstReplication + link);
  }

  UniformRandomProvider[] streams(Streams purpose) {
    return IntStream.range(0, count)
        .mapToObj(link -> stream(purpose, link))
        .toArray(UniformRandomProvider[]::new);
  }
}
