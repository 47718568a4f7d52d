package dev.pullwise.experiment.results;

import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What the live page and the metrics keep of a run that has ended. The keys of its messages are the
 * summary's.
 *
 * @param point the varied keys as text; empty outside a sweep
 */
public record FinishedRun(
    String policy,
    String point,
    Spending spending,
    long paid,
    Map<String, Long> messages,
    Map<NamedMeasure, Double> measured,
    Map<NamedMeasure, Double> predicted) {

  static FinishedRun of(MeasuredRun run, String point) {

    return new FinishedRun(
        run.plan().name(),
        point,
        Spending.of(run),
        run.outcome().counts().paid(),
        run.outcome().counts().messages(true),
        run.means(),
        run.predicted());
  }

  static FinishedRun of(RunResult saved, String point) {
    Map<NamedMeasure, Double> measured = new LinkedHashMap<>();
    Map<NamedMeasure, Double> predicted = new LinkedHashMap<>();
    for (NamedMeasure measure : saved.measures()) {
      measured.put(measure, saved.measured(measure).mean());
      predicted.put(measure, saved.predicted(measure));
    }
    predicted.values().removeIf(figure -> figure.isNaN());
    return new FinishedRun(
        saved.policy(),
        point,
        saved.budget(),
        saved.paid(),
        saved.traffic().messages(),
        measured,
        predicted);
  }

  static Map<String, String> labels(String policy, String point) {
    return point.isEmpty() ? Map.of("policy", policy) : Map.of("policy", policy, "point", point);
  }

  List<Sample> samples() {
    Map<String, String> labels = labels(policy, point);
    List<Sample> all = new ArrayList<>();
    all.add(
        new Sample(
            "pullwise_result_cost_spent",
            "What a finished run spent, over all its replications.",
            spending.spent(),
            labels));
    all.add(
        new Sample(
            "pullwise_result_cost_allowed",
            "What a finished run's budget allowed, over all its replications.",
            spending.allowed(),
            labels));
    all.add(
        new Sample(
            "pullwise_result_messages_allowed",
            "The messages that a finished run's budget pays for, where all cost the same.",
            spending.queriesAllowed(),
            labels));
    all.addAll(each("pullwise_result_messages", "A finished run's messages.", "kind", messages));
    all.addAll(
        each(
            "pullwise_result_measure",
            "A finished run's means per slot.",
            "measure",
            keyed(measured)));
    all.addAll(
        each(
            "pullwise_result_predicted",
            "The exact means that a finished run's plan predicts.",
            "measure",
            keyed(predicted)));
    all.removeIf(sample -> Double.isNaN(sample.value()));
    return all;
  }

  private static Map<String, Double> keyed(Map<NamedMeasure, Double> figures) {
    return Objects.requireNonNullElse(RunResult.keyed(figures), Map.of());
  }

  private List<Sample> each(
      String name, String help, String label, Map<String, ? extends Number> figures) {
    List<Sample> all = new ArrayList<>();
    figures.forEach(
        (key, figure) -> {
          Map<String, String> labels = new HashMap<>(labels(policy, point));
          labels.put(label, key);
          all.add(new Sample(name, help, figure.doubleValue(), labels));
        });
    return all;
  }
}
