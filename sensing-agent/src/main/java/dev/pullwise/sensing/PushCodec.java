package dev.pullwise.sensing;

import dev.pullwise.model.Signal;
import dev.pullwise.model.Table;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushLadder;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.PushStates;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.PushSetup;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The orders of pushing sensors, on the wire. */
final class PushCodec {
  private PushCodec() {}

  static PushSetup encode(PushOrders orders) {
    PushRule rule = orders.rule();
    PushSetup.Builder setup =
        PushSetup.newBuilder()
            .setSends(orders.share().sends())
            .setWindowSlots(orders.share().windowSlots())
            .setReserved(orders.share().reserved())
            .setMaxDelaySlots(orders.delaySlots())
            .setTruth(
                Codecs.encode(
                    new Truth(
                        orders.readings(),
                        null,
                        rule instanceof OnChange change ? change.alarm() : null,
                        rule instanceof OnChange change ? change.signal() : Signal.LEVEL)));
    if (rule instanceof OnChange change) {
      setup
          .getOnChangeBuilder()
          .setDelta(change.delta())
          .setGrowth(change.growth())
          .setMinGap(change.minGap())
          .setMaxGap(change.maxGap())
          .setAcknowledged(change.acknowledged())
          .setOrigin(change.origin());
    } else if (rule instanceof PushTable table) {
      Arrays.stream(table.chances().cells())
          .forEach(
              setup.setCountsWrongSlots(table.states().countsWrongSlots()).getTableBuilder()
                  ::addCells);
    } else if (rule instanceof PushLadder ladder) {
      PushSetup.Ladder.Builder message =
          setup
              .setCountsWrongSlots(ladder.states().countsWrongSlots())
              .getLadderBuilder()
              .setMaxAge(ladder.firstRungs().maxAge())
              .setMostRate(ladder.mostRate())
              .setReservedRate(ladder.reservedRate());
      Arrays.stream(ladder.firstRungs().first()).forEach(message::addFirstRungs);
      IntStream.range(0, ladder.rates().length)
          .forEach(rung -> message.addRates(ladder.rates()[rung]));
    }
    return setup.build();
  }

  static PushOrders decode(PushSetup setup) {
    Truth truth = Codecs.decode(setup.getTruth());
    int levels = truth.readings().size();
    var states = new PushStates(levels, setup.getCountsWrongSlots(), setup.getMaxDelaySlots());
    PushSetup.OnChange change = setup.getOnChange();
    PushRule rule =
        switch (setup.getRuleCase()) {
          case ON_CHANGE ->
              new OnChange(
                  change.getDelta(),
                  change.getGrowth(),
                  change.getMinGap(),
                  change.getMaxGap(),
                  change.getAcknowledged(),
                  truth.alarm(),
                  change.getOrigin(),
                  truth.signal());
          case TABLE ->
              new PushTable(
                  states,
                  new Table(Codecs.array(setup.getTable().getCellsList()), levels * levels));
          case LADDER -> ladder(setup.getLadder(), states);
          case RULE_NOT_SET ->
              throw new IllegalArgumentException(
                  "The setup names no rule for pushing that this agent knows.");
        };
    return new PushOrders(
        rule,
        new Share(setup.getSends(), setup.getWindowSlots(), setup.getReserved()),
        truth.readings(),
        setup.getMaxDelaySlots());
  }

  private static PushLadder ladder(PushSetup.Ladder message, PushStates states) {
    float[] rates = new float[message.getRatesCount()];
    IntStream.range(0, rates.length).forEach(rung -> rates[rung] = message.getRates(rung));
    return new PushLadder(
        states,
        rates,
        new IndexTable(
            states.levels() * states.levels(),
            message.getMaxAge(),
            0,
            Codecs.array(message.getFirstRungsList()),
            new double[0]),
        message.getMostRate(),
        message.getReservedRate());
  }
}
