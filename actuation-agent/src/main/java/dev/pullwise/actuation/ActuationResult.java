package dev.pullwise.actuation;

import dev.pullwise.model.link.Tally;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.proto.Result;
import java.util.Arrays;

/**
 * What the actuation agent has to show for a run, and its form on the wire.
 *
 * @param seconds from the first tick to the last
 */
public record ActuationResult(
    Tally tally, double seconds, double meanJitterSeconds, double mostJitterSeconds) {
  Result.Scored encode(boolean fleet) {
    var scored =
        Result.Scored.newBuilder()
            .setSeconds(seconds)
            .setMeanJitterSeconds(meanJitterSeconds)
            .setMostJitterSeconds(mostJitterSeconds);
    Arrays.stream(tally.goeSum).forEach(scored::addGoe);
    Arrays.stream(tally.ngoeSum).forEach(scored::addNgoe);
    Arrays.stream(tally.ageSum).forEach(scored::addAge);
    Arrays.stream(tally.queries).forEach(scored::addQueries);
    Arrays.stream(tally.delivered).forEach(scored::addDelivered);
    Arrays.stream(tally.ageCounts).forEach(scored::addAgeCounts);
    Arrays.stream(tally.spending).forEach(scored::addSpending);
    Arrays.stream(tally.fleetCost)
        .filter(cost -> fleet || tally.costsVary())
        .forEach(scored::addFleetCost);
    Arrays.stream(tally.billionths).forEach(scored::addBillionths);
    return scored.setMostInASlot(tally.mostInASlot).build();
  }

  /** Throws {@link PeerException} if the message lacks figures. */
  public static ActuationResult decode(Result.Scored scored, int links) {
    var tally = new Tally(links, scored.getBillionthsCount() > 0);
    try {
      Arrays.setAll(tally.goeSum, scored::getGoe);
      Arrays.setAll(tally.ngoeSum, scored::getNgoe);
      Arrays.setAll(tally.ageSum, scored::getAge);
      Arrays.setAll(tally.queries, scored::getQueries);
      Arrays.setAll(tally.delivered, scored::getDelivered);
      Arrays.setAll(tally.ageCounts, scored::getAgeCounts);
      Arrays.setAll(tally.spending, scored::getSpending);
      Arrays.setAll(
          tally.fleetCost, bin -> scored.getFleetCostCount() == 0 ? 0 : scored.getFleetCost(bin));
      Arrays.setAll(tally.billionths, scored::getBillionths);
      tally.mostInASlot = scored.getMostInASlot();
    } catch (IndexOutOfBoundsException e) {
      throw PeerException.brokeProtocol("its Result lacks figures");
    }
    return new ActuationResult(
        tally, scored.getSeconds(), scored.getMeanJitterSeconds(), scored.getMostJitterSeconds());
  }
}
