package dev.pullwise.model.plan;

import dev.pullwise.model.Formula;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.Arrays;
import java.util.List;

/** The sensors that tests share, and runs of them in memory. */
public final class Sensors {
  public static final Source STICKY = Source.evenlySpaced(Transitions.sticky(10, 0.9));
  public static final Source WALK = Source.evenlySpaced(Transitions.walk(10, 0.2));
  public static final Source RARE =
      new Source(
          List.of(0.05, 0.4, 1.0),
          Transitions.of(
              new double[][] {{0.97, 0.025, 0.005}, {0.3, 0.5, 0.2}, {0.05, 0.15, 0.8}}));
  public static final Source FLAT = Source.evenlySpaced(Transitions.uniform(1));

  private Sensors() {}

  public static Sensor of(
      String name,
      double weight,
      double cost,
      Source source,
      Loss loss,
      Delay delay,
      String formula,
      int maxAge) {
    return new Sensor(
        name,
        1,
        weight,
        cost,
        source,
        new Truth(source.values(), null, null),
        loss,
        delay,
        new Goe(Formula.parse(formula), maxAge, Scored.EVERY_SLOT));
  }

  public static Sensor of(Source source, Loss loss, Delay delay) {
    return of("", 1, 1, source, loss, delay, "value / age", 60);
  }

  public static Sensor withTruth(Sensor sensor, Truth truth) {
    return new Sensor(
        sensor.name(),
        sensor.count(),
        sensor.weight(),
        sensor.queryCost(),
        sensor.source(),
        truth,
        sensor.loss(),
        sensor.delay(),
        sensor.goe());
  }

  public static SpendingRules rules(List<Sensor> sensors, double perSlot, int window, int cap) {
    return new SpendingRules(
        sensors.stream().map(Sensor::queryCost).toList(), perSlot, window, cap);
  }

  /** Runs a schedule on its sensors' own sources. */
  public static Run run(
      List<Sensor> sensors,
      Schedule schedule,
      SpendingRules rules,
      int slots,
      int warmUp,
      int replications) {
    return run(
        sensors,
        sensors.stream()
            .map(sensor -> new SensingRole.Emulated(sensor.source().transitions(), null))
            .toList(),
        schedule,
        rules,
        slots,
        warmUp,
        replications);
  }

  public static Run run(
      List<Sensor> sensors,
      List<SensingRole.Emulated> sources,
      Schedule schedule,
      SpendingRules rules,
      int slots,
      int warmUp,
      int replications) {
    var links = new FleetLinks(1, 0, replications, Sensor.rosterOf(sensors));
    JoinedRoles roles = join(sensors, sources, schedule, rules, slots, warmUp, links);
    roles.runSlots(slots);
    return new Run(sensors, links, roles, slots, slots - warmUp);
  }

  public static JoinedRoles join(
      List<Sensor> sensors,
      List<SensingRole.Emulated> sources,
      Schedule schedule,
      SpendingRules rules,
      int slots,
      int warmUp,
      FleetLinks links) {
    return new JoinedRoles(
        SensingRole.of(sources, links),
        new ChannelRole(
            sensors.stream()
                .map(sensor -> new ChannelRole.Impairment(sensor.loss(), sensor.delay()))
                .toList(),
            new Referee(sensors.stream().map(Sensor::truth).toList(), links, warmUp),
            links),
        new ActuationRole(
            new ActuationRole.Orders(
                schedule,
                sensors.stream().map(sensor -> sensor.problem(0).scores()).toList(),
                rules,
                slots,
                warmUp,
                null),
            links));
  }

  /** A run that has ended. */
  public record Run(
      List<Sensor> sensors, FleetLinks links, JoinedRoles roles, int slots, int scoredSlots) {
    public double mean(Measure measure) {
      return Arrays.stream(samples(measure)).average().orElseThrow();
    }

    public double standardError(Measure measure) {
      double mean = mean(measure);
      return Math.sqrt(
          Arrays.stream(samples(measure)).map(sample -> (sample - mean) * (sample - mean)).sum()
              / (links.replications() - 1)
              / links.replications());
    }

    private double[] samples(Measure measure) {
      Tally tally = roles.actuation().tally();
      double[] samples = new double[links.replications()];
      for (int link = 0; link < links.count(); link++) {
        double sum =
            switch (measure) {
              case GOE -> tally.goeSum[link];
              case NGOE -> tally.ngoeSum[link];
              case AGE -> (double) tally.ageSum[link];
              case QUERY_RATE -> (double) tally.queries[link] * scoredSlots / slots;
              default -> roles.channel().refereed().get(measure.key())[link];
            };
        samples[link / links.sensors()] +=
            sum
                / scoredSlots
                * measure.shareOf(sensors.get(links.groupOf(link)).weight(), links.sensors());
      }
      return samples;
    }
  }
}
