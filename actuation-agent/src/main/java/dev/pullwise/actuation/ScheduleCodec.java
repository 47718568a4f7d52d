package dev.pullwise.actuation;

import dev.pullwise.model.Outlook;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.Rungs;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.rank.IndexSchedule;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ActuationSetup;
import dev.pullwise.proto.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Each kind of schedule on the wire. */
final class ScheduleCodec {
  private ScheduleCodec() {}

  static void encode(Schedule schedule, ActuationSetup.Builder setup) {
    if (schedule instanceof PolicySchedule lone) {
      encode(lone.policy(), setup);
    } else if (schedule instanceof Listening listening) {
      setup.setListens(listening.acknowledges());
    } else if (schedule instanceof TableSchedule fixed) {
      fixed.tables().forEach(table -> setup.getTablesBuilder().addTables(encode(table)));
    } else if (schedule instanceof IndexSchedule indexed) {
      encode(indexed, setup.getIndexBuilder());
    } else if (schedule instanceof RivalSchedule rival) {
      ActuationSetup.Rival.Builder message =
          setup
              .getRivalBuilder()
              .setRule(rival.rule().name())
              .setFormula(rival.formula())
              .setCostPerSlot(rival.perSlot());
      rival
          .traits()
          .forEach(
              traits ->
                  message.addLoss(traits.loss()).addValuesBuilder().addAllCells(traits.values()));
    } else if (schedule instanceof AdaptiveSchedule adaptive) {
      setup
          .getAdaptiveBuilder()
          .setAim(adaptive.aim().key())
          .addAllPriors(adaptive.priors().stream().map(ScheduleCodec::encode).toList());
    } else {
      setup.setNamed(NamedSchedules.encode(schedule));
    }
  }

  static Schedule decode(Setup setup, Roster roster, List<Scores> scores) {
    ActuationSetup part = setup.getActuation();
    List<Roster.Group> groups = roster.groups();
    // With variables, a table has a column for each state and level, as the scores do.
    int levels = scores.get(0).levels();
    return switch (part.getPolicyCase()) {
      case TABLE -> new PolicySchedule(new TablePolicy(table(part.getTable(), levels)));
      case LADDER ->
          new PolicySchedule(
              new PacedPolicy(
                  part.getLadder().getRungsList().stream()
                      .map(
                          rung ->
                              new PacedPolicy.Rung(
                                  rung.getRate(), table(rung.getTable(), levels), outlooks(rung)))
                      .toList(),
                  setup.getSlots(),
                  part.getLadder().getQueriesAllowed()));
      case PERIODIC_RATE -> new PolicySchedule(new PeriodicPolicy(part.getPeriodicRate()));
      case MARKOVIAN_RATE -> new PolicySchedule(new MarkovianPolicy(part.getMarkovianRate()));
      case TABLES ->
          new TableSchedule(
              each(
                  groups,
                  group -> decode(part.getTables().getTables(group), scores.get(group).levels())));
      case NAMED -> NamedSchedules.decode(part.getNamed());
      case LISTENS -> new Listening(part.getListens());
      case INDEX -> decode(part.getIndex(), groups, scores);
      case RIVAL -> {
        ActuationSetup.Rival rival = part.getRival();
        yield new RivalSchedule(
            RivalSchedule.Rule.valueOf(rival.getRule()),
            rival.getFormula(),
            rival.getCostPerSlot(),
            each(
                groups,
                group ->
                    new RivalSchedule.Traits(
                        groups.get(group).weight(),
                        rival.getLoss(group),
                        rival.getValues(group).getCellsList())));
      }
      case ADAPTIVE ->
          new AdaptiveSchedule(
              Measure.named(part.getAdaptive().getAim()).orElseThrow(),
              each(
                  groups,
                  group ->
                      decode(
                          part.getAdaptive().getPriors(group),
                          groups.get(group),
                          scores.get(group))));
      case POLICY_NOT_SET ->
          throw new IllegalArgumentException("The setup names no policy that this agent knows.");
    };
  }

  static ActuationSetup.Cells cells(double[] cells) {
    var message = ActuationSetup.Cells.newBuilder();
    Arrays.stream(cells).forEach(message::addCells);
    return message.build();
  }

  private static void encode(Policy policy, ActuationSetup.Builder setup) {
    if (policy instanceof TablePolicy fixed) {
      setup.setTable(cells(fixed.table().cells()));
    } else if (policy instanceof PacedPolicy paced) {
      ActuationSetup.Ladder.Builder ladder =
          setup.getLadderBuilder().setQueriesAllowed(paced.queriesAllowed());
      paced
          .rungs()
          .forEach(
              rung ->
                  ladder.addRungs(
                      rung(rung.rate(), rung.outlooks()).setTable(cells(rung.table().cells()))));
    } else if (policy instanceof PeriodicPolicy periodic) {
      setup.setPeriodicRate(periodic.rate());
    } else if (policy instanceof MarkovianPolicy markovian) {
      setup.setMarkovianRate(markovian.rate());
    } else {
      throw new IllegalArgumentException(policy.getClass() + " has no form on the wire.");
    }
  }

  private static ActuationSetup.Retrying encode(WaitTable table) {
    var message = ActuationSetup.Retrying.newBuilder().setFirst(cells(table.first().cells()));
    if (table.isTimer()) {
      message.setTimerRate(table.timerRate());
    }
    WaitTable.Retry retry = table.retry();
    if (retry != null) {
      message.addAllRetrySlots(retry.slots());
      WaitTable.Coin coin = retry.coin();
      if (coin != null) {
        message
            .setCoinAge(coin.age())
            .setCoinLevel(coin.level())
            .setCoinSlots(coin.slots())
            .setCoinProbability(coin.probability());
      }
    }
    return message.build();
  }

  private static WaitTable decode(ActuationSetup.Retrying message, int levels) {
    if (message.hasTimerRate()) {
      return WaitTable.timer(message.getTimerRate(), levels);
    }
    WaitTable.Coin coin =
        message.getCoinAge() == 0
            ? null
            : new WaitTable.Coin(
                message.getCoinAge(),
                message.getCoinLevel(),
                message.getCoinSlots(),
                message.getCoinProbability());
    return new WaitTable(
        table(message.getFirst(), levels),
        message.getRetrySlotsCount() == 0
            ? null
            : new WaitTable.Retry(message.getRetrySlotsList(), coin));
  }

  private static void encode(IndexSchedule schedule, ActuationSetup.Index.Builder message) {
    for (IndexTable index : schedule.indices()) {
      ActuationSetup.Indices.Builder group =
          message.addGroupsBuilder().setMaxAge(index.maxAge()).setLeastWait(index.leastWait());
      Arrays.stream(index.first()).forEach(group::addFirst);
      Arrays.stream(index.retry()).forEach(group::addRetry);
    }
    message.setKeepsReserve(schedule.keepsReserve());
    Rungs rungs = schedule.rungs();
    for (int rung = 0; rung < schedule.prices().length; rung++) {
      message
          .addPrices(schedule.prices()[rung])
          .addRungs(
              rung(
                  rungs.rates()[rung],
                  rungs.outlooks().isEmpty() ? List.of() : rungs.outlooks().get(rung)));
    }
  }

  private static IndexSchedule decode(
      ActuationSetup.Index message, List<Roster.Group> groups, List<Scores> scores) {
    List<ActuationSetup.Rung> rungs = message.getRungsList();
    return new IndexSchedule(
        each(
            groups,
            group -> {
              ActuationSetup.Indices index = message.getGroups(group);
              return new IndexTable(
                  scores.get(group).levels(),
                  index.getMaxAge(),
                  index.getLeastWait(),
                  Codecs.array(index.getFirstList()),
                  Codecs.array(index.getRetryList()));
            }),
        Codecs.array(message.getPricesList()),
        new Rungs(
            rungs.stream().mapToDouble(ActuationSetup.Rung::getRate).toArray(),
            rungs.stream()
                .map(ScheduleCodec::outlooks)
                .filter(outlooks -> !outlooks.isEmpty())
                .toList()),
        message.getKeepsReserve());
  }

  private static ActuationSetup.Belief encode(Prior prior) {
    Transitions transitions = prior.transitions();
    Drift drift = prior.drift();
    return ActuationSetup.Belief.newBuilder()
        .setDelaySlots(prior.delaySlots())
        .setTruth(Codecs.encode(prior.truth()))
        .addAllTransitions(transitions == null ? List.of() : Codecs.encode(transitions))
        .addAllDriftErrors(drift == null ? List.of() : drift.errors())
        .addAllDriftByHour(drift == null ? List.of() : drift.byHour())
        .build();
  }

  private static Prior decode(ActuationSetup.Belief message, Roster.Group group, Scores scores) {
    return new Prior(
        group.weight(),
        message.getDelaySlots(),
        scores,
        Codecs.decode(message.getTruth()),
        message.getTransitionsCount() == 0
            ? null
            : Codecs.transitions(message.getTransitionsList(), group.levels()),
        message.getDriftErrorsCount() == 0
            ? null
            : new Drift(message.getDriftErrorsList(), message.getDriftByHourList()),
        false);
  }

  private static ActuationSetup.Rung.Builder rung(double rate, List<Outlook> outlooks) {
    var message = ActuationSetup.Rung.newBuilder().setRate(rate);
    outlooks.forEach(
        outlook ->
            message
                .addExtraQueries(outlook.extraQueries())
                .addHalfwaySlots(outlook.halfwaySlots()));
    return message;
  }

  private static List<Outlook> outlooks(ActuationSetup.Rung rung) {
    return each(
        rung.getExtraQueriesList(),
        level -> new Outlook(rung.getExtraQueries(level), rung.getHalfwaySlots(level)));
  }

  private static Table table(ActuationSetup.Cells message, int levels) {
    return new Table(Codecs.array(message.getCellsList()), levels);
  }

  private static <T> List<T> each(List<?> items, IntFunction<T> ofIndex) {
    return IntStream.range(0, items.size()).mapToObj(ofIndex).toList();
  }
}
