package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Scores;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.estimate.LinkModels;
import dev.pullwise.model.internal.variables.MeanScores;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.TruthLaw;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.LinkModel;
import dev.pullwise.model.wait.WaitTable;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One sensor's problem under one aim: its scores, its solver, and the exact figures of a policy.
 */
public final class SensorModel {
  /** How real readings move, and the age up to which a calm level is trusted to be calm. */
  private record DriftSetting(Drift drift, double trustedSlots) {}

  private final Sensor sensor;
  private final LinkModel link;
  private final NamedMeasure aim;

  /** The sensor's place in its scenario, by which a measure of that scenario knows it. */
  private final int group;

  private final TruthLaw law;

  /** How the readings move apart from the levels, if that is planned for. */
  private final @Nullable DriftSetting driftSetting;

  /** The slots of delay that are planned for as age alone. */
  private final int olderBy;

  /** Worked out on first use, because a poller of many sensors has no room for each one's. */
  private @Nullable Scores goe;

  private @Nullable LinkSolver solver;

  public SensorModel(Sensor sensor, LinkModel link, Measure aim) {
    this(sensor, link, aim, 0, null, 0);
  }

  private SensorModel(
      Sensor sensor,
      LinkModel link,
      NamedMeasure aim,
      int group,
      @Nullable DriftSetting driftSetting,
      int olderBy) {
    this.group = group;
    this.driftSetting = driftSetting;
    this.olderBy = olderBy;
    this.sensor = sensor;
    this.link = link;
    this.aim = aim;

    law = new TruthLaw(sensor.source().transitions(), sensor.truth());
  }

  public static List<SensorModel> of(List<Sensor> sensors, Measure aim) {
    return aimingAt(aim, sensors);
  }

  /** The same for any measure of their scenario. */
  @API(status = INTERNAL)
  public static List<SensorModel> aimingAt(NamedMeasure aim, List<Sensor> sensors) {
    List<LinkModel> links = linksOf(sensors);
    return IntStream.range(0, sensors.size())
        .mapToObj(
            group -> new SensorModel(sensors.get(group), links.get(group), aim, group, null, 0))
        .toList();
  }

  /** Sensors that share one loss log share the counting of it. */
  static List<LinkModel> linksOf(List<Sensor> sensors) {
    var links = new IdentityHashMap<Loss, LinkModel>();
    return sensors.stream()
        .map(
            sensor ->
                LinkModels.withLostQueries(
                        links.computeIfAbsent(sensor.loss(), LinkModels::of), sensor.queryLoss())
                    .delayed(sensor.delay().minSlots(), sensor.delay().maxSlots()))
        .toList();
  }

  public Sensor sensor() {
    return sensor;
  }

  /** The sensor's place in its scenario. */
  @API(status = INTERNAL)
  public int group() {
    return group;
  }

  public LinkModel link() {
    return link;
  }

  public Scores goeScores() {
    // Scores never change, so it does no harm if two threads each work them out.
    Scores known =
        goe != null
            ? goe
            : hasVariables() ? withVariables().goeScores() : sensor.problem(0).scores();
    goe = known;
    return known;
  }

  public SensorModel withMaxAge(int maxAge) {
    return new SensorModel(sensor.withMaxAge(maxAge), link, aim, group, driftSetting, olderBy);
  }

  /** The same with a cost of 1, so that a budget counts its queries. */
  public SensorModel counted() {
    return new SensorModel(sensor.counted(), link, aim, group, driftSetting, olderBy);
  }

  /**
   * The same for readings that also move within a level, and beyond the outer ones. The transitions
   * show none of that, so a table for the least error would all but stop asking in a level that is
   * seldom left.
   */
  public SensorModel allowingFor(Drift fitted) {
    return allowingFor(fitted, Double.POSITIVE_INFINITY);
  }

  /** The same, and after so many slots no level is trusted to be calm. */
  @API(status = INTERNAL)
  public SensorModel allowingFor(Drift fitted, double trustedSlots) {
    return aim == Measure.ERROR && !hasVariables()
        ? new SensorModel(sensor, link, aim, group, new DriftSetting(fitted, trustedSlots), olderBy)
        : this;
  }

  /**
   * The same if any number of queries may be out at once, so that a delay only makes each update
   * older.
   */
  public SensorModel withoutWaiting() {
    int delay = link.plannedDelaySlots();
    return new SensorModel(
        sensor, LinkModel.independent(link.meanLoss()), aim, group, driftSetting, delay);
  }

  /** The same behind independent loss of the same mean, and no delay. */
  public SensorModel simplified() {
    return link.needsWait()
        ? new SensorModel(
            sensor, LinkModel.independent(link.meanLoss()), aim, group, driftSetting, olderBy)
        : this;
  }

  /**
   * Doubles max_age until the optimum for this query rate stops moving. It stops sooner where
   * solving is slow: with a wait, or among many sensors.
   */
  public AutoMaxAge autoMaxAge(double rate, boolean oneOfMany) {
    if (hasVariables()) {
      return new LongRunFigures(this).autoMaxAge(rate);
    }
    int limit = Math.min(Limits.AUTO_MAX_AGE, Limits.STATES / sensor.source().levels());
    return AutoMaxAge.find(
        link.needsWait() || oneOfMany ? Limits.DEAR_AUTO_MAX_AGE : limit,
        limit,
        // What retrying in every slot would take. A comparison holds policies that plan so, at the
        // same max_age.
        maxAge -> LinkSolver.affords(rate, link.meanLoss(), maxAge),
        maxAge -> {
          SensorModel tried = withMaxAge(maxAge);
          WaitTable table =
              tried.solver().atRate(Math.max(rate, tried.solver().laziest().rate())).table();
          return LinkSolver.evaluator(sensor.source().transitions(), link, tried.goeScores())
              .apply(table, tried.aimScores())
              .orElseThrow()
              .of(objective());
        });
  }

  public synchronized LinkSolver solver() {
    if (solver == null && hasVariables()) {
      solver = withVariables().solver(aim, goeScores());
    } else if (solver == null) {
      LinkSolver.checkSolvable(sensor.problem(0), objective());
      solver =
          new LinkSolver(
              sensor.source().transitions(), link, sensor.goe().maxAge(), aimScores(), objective());
    }
    return solver;
  }

  /**
   * The long-run means of a table. Empty if the model can't follow it, or it can stop hearing from
   * the sensor for good.
   */
  public Map<Measure, Double> predict(WaitTable table, List<Measure> measures) {
    return new LongRunFigures(this).builtIn(table, measures);
  }

  /**
   * The long-run means of a policy that ignores what it holds, which are known for independent loss
   * without delay.
   */
  public Map<Measure, Double> predictBlind(Policy policy, List<Measure> measures) {
    return new LongRunFigures(this).builtInBlind(policy::predict, measures);
  }

  /** What the solver maximizes, with {@link #objective}. */
  Scores aimScores() {
    Scores scores =
        isAimOfTheLinkSolvers()
            ? (aim.needsTruth() ? truthScores(aim(), level -> 1) : goeScores())
            : new LongRunFigures(this).aimScores();
    scores =
        driftSetting == null
            ? scores
            : driftSetting.drift().blendedInto(scores, sensor.truth(), driftSetting.trustedSlots());
    return olderBy == 0 ? scores : scores.olderBy(olderBy);
  }

  @Nullable Drift drift() {
    return driftSetting == null ? null : driftSetting.drift();
  }

  /** Whether it plans for real readings, which may stray from its levels. */
  public boolean drifts() {
    return driftSetting != null;
  }

  /** Refuses an aim that the link solvers don't know. */
  public Measure aim() {
    return Measures.solvable(aim);
  }

  NamedMeasure anyAim() {
    return aim;
  }

  boolean hasVariables() {
    return sensor.states().hasVariables();
  }

  MeanScores means() {
    return new MeanScores(sensor.truth(), sensor.source().transitions(), sensor.states(), group);
  }

  VariableModel withVariables() {
    return new VariableModel(sensor, means());
  }

  private boolean isAimOfTheLinkSolvers() {
    return aim instanceof Measure known
        && known.isAim()
        && (!hasVariables() || !known.needsTruth());
  }

  Objective objective() {
    return aim == Measure.NGOE ? Objective.NGOE : Objective.GOE;
  }

  TruthLaw law() {
    return law;
  }

  Scores truthScores(Measure measure, IntToDoubleFunction pullAtMaxAge) {
    return law.scores(
        measure,
        LinkSolver.scoredAges(link, sensor.goe().maxAge()),
        level ->
            link.needsWait() ? 0 : 1 - pullAtMaxAge.applyAsDouble(level) * (1 - link.meanLoss()));
  }

  public static Map<Measure, Double> named(Prediction plain) {
    return new EnumMap<>(
        Map.of(
            Measure.GOE,
            plain.goe(),
            Measure.NGOE,
            plain.ngoe(),
            Measure.AGE,
            plain.age(),
            Measure.QUERY_RATE,
            plain.queryRate()));
  }

  /**
   * A fleet's figures from those of its groups: the weighted mean over its sensors, but all of its
   * queries. It has those that every group has.
   */
  public static Map<Measure, Double> ofFleet(
      List<SensorModel> models, List<Map<Measure, Double>> figures) {
    Map<Measure, Double> all = new EnumMap<>(Measure.class);
    all.putAll(fleetFigures(models, figures));
    return all;
  }

  /** The same for any measures, in the first group's order. */
  @API(status = INTERNAL)
  public static <M extends NamedMeasure> Map<M, Double> fleetFigures(
      List<SensorModel> models, List<Map<M, Double>> figures) {
    Map<M, Double> all = new LinkedHashMap<>();
    double sensors = models.stream().mapToInt(model -> model.sensor.count()).sum();
    for (int group = 0; group < models.size(); group++) {
      Sensor sensor = models.get(group).sensor;
      figures
          .get(group)
          .forEach(
              (measure, figure) ->
                  all.merge(
                      measure,
                      figure * sensor.count() * measure.shareOf(sensor.weight(), sensors),
                      Double::sum));
    }
    figures.forEach(each -> all.keySet().retainAll(each.keySet()));
    return all;
  }
}
