package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.keys.OwnKeys;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code measures}, and the aim among those and the built-in ones. */
final class MeasuresReader {
  /** Under {@code max_age: auto}, a formula must give a number up to this age. */
  private static final int CHECKED_AGE = 64;

  private static final int MOST_MEASURES = 50;

  private final Origin origin;
  private final Map<String, String> formulas = new LinkedHashMap<>();
  private final int direction;
  private final Setting aim;

  MeasuresReader(Origin origin) {
    this.origin = origin;
    direction = origin.find(PolicyKeys.MINIMIZE).isPresent() ? -1 : 1;
    aim = origin.get(direction < 0 ? PolicyKeys.MINIMIZE : PolicyKeys.MAXIMIZE);
    origin
        .find(OwnKeys.MEASURES)
        .filter(section -> !Yaml.isEmpty(section.value()))
        .ifPresent(this::readAll);
  }

  /** Whether the aim or one of the scenario's own measures needs the truth. */
  boolean needsTruth() {
    return builtInAim().filter(NamedMeasure::needsTruth).isPresent()
        || formulas.values().stream().anyMatch(FormulaMeasure::readsTruth);
  }

  boolean aimsAtTheEstimate() {
    return builtInAim().filter(NamedMeasure::needsEstimate).isPresent();
  }

  /** Whether the aim is one of the paper's. */
  boolean aimsAtGoe() {
    return direction > 0 && builtInAim().isPresent();
  }

  /** The built-in measures of a scenario that asks for this much, and then its own. */
  List<NamedMeasure> all(Measure.Needs needs, List<SensorEntry> entries) {
    List<NamedMeasure> all =
        new ArrayList<>(
            Measures.given(needs, aimsAtTheEstimate() || Scenario.asksForEstimate(entries)));
    List<FormulaMeasure.Subject> subjects =
        entries.stream().map(entry -> entry.sensor().asSubject()).toList();
    formulas.forEach(
        (name, text) -> {
          Set<List<Object>> checked = new HashSet<>();
          for (SensorEntry entry : entries) {
            int maxAge = entry.autoMaxAge() ? CHECKED_AGE : entry.sensor().goe().maxAge();
            if (checked.add(List.of(entry.sensor().asSubject(), maxAge))) {
              check(name, text, entry, maxAge);
            }
          }
          all.add(
              new FormulaMeasure(name, text, direction > 0 && aim.text().equals(name), subjects));
          origin.fillUnder(OwnKeys.MEASURES, name, text);
        });
    return List.copyOf(all);
  }

  /** The one that {@code policy.maximize} or {@code policy.minimize} names. */
  NamedMeasure aimAmong(List<NamedMeasure> measures, List<SensorEntry> entries) {
    String key =
        formulas.containsKey(aim.text())
            ? aim.text()
            : builtInAim().map(NamedMeasure::key).orElseThrow(() -> unknownAim(entries));
    NamedMeasure found =
        measures.stream()
            .filter(measure -> measure.key().equals(key))
            .findFirst()
            .orElseThrow(
                () ->
                    aim.error(
                        "the scenario has no alarm. Add one, as in truth: {alarm: {above: -12}}."));
    if (found.needsEstimate() && entries.stream().anyMatch(entry -> entry.replay() != null)) {
      throw aim.error(
          "that is known beforehand only where the source is the scenario's own chain, and this one"
              + " replays a log. Minimize error, with truth.estimate: true.");
    }
    if (FormulaMeasure.reads(found, "delivered")
        && entries.stream().anyMatch(entry -> entry.sensor().delay().maxSlots() > 0)) {
      throw aim.error(
          "its formula reads delivered, which no policy can aim at behind a delay. Write it with"
              + " age, or remove channel.delay_slots.");
    }
    origin.fill(direction < 0 ? PolicyKeys.MINIMIZE : PolicyKeys.MAXIMIZE, key);
    return found;
  }

  private void check(String name, String text, SensorEntry entry, int maxAge) {
    if (entry.sensor().states().variables().names().contains(name)) {
      throw new InputException(
          origin.get(OwnKeys.MEASURES).child(name, "").value().place(),
          name
              + " is the name of both a measure and a variable. Rename the measure, for instance to"
              + " mean_"
              + name
              + ".");
    }
    entry
        .origin()
        .withLocation(
            () -> {
              FormulaMeasure.check(name, text, entry.sensor().asSubject(), maxAge);
              return name;
            });
  }

  private Optional<NamedMeasure> builtInAim() {
    return builtInAims()
        .filter(
            measure -> !formulas.containsKey(aim.text()) && aim.is(measure.key().replace('_', '-')))
        .findFirst();
  }

  private Stream<NamedMeasure> builtInAims() {
    return Measures.BUILT_IN.stream()
        .filter(
            measure ->
                (measure.isAim() || measure == Measure.AGE) && measure.direction() == direction);
  }

  private InputException unknownAim(List<SensorEntry> entries) {
    if (entries.stream()
        .anyMatch(entry -> entry.sensor().states().variables().names().contains(aim.text()))) {
      return aim.error(
          "that is a variable, and an aim is a measure. Add measures: {mean_"
              + aim.text()
              + ": "
              + aim.text()
              + "}, and aim at that.");
    }
    List<String> words =
        Stream.concat(builtInAims().map(NamedMeasure::key), formulas.keySet().stream()).toList();
    return aim.error(
        "it must be one of "
            + String.join(", ", words)
            + ". Did you mean "
            + Text.nearest(aim.text(), words)
            + "? An aim of your own needs a formula under measures.");
  }

  private void readAll(Setting section) {
    if (!(section.value() instanceof Value.Mapping) || section.entries().size() > MOST_MEASURES) {
      throw section.error(
          "it needs up to "
              + MOST_MEASURES
              + " names under it, each with a formula, as in late: age > 5.");
    }
    for (String name : section.entries().keySet()) {
      Setting declared = section.child(name, "");
      OwnNames.check(name, declared, "measure");
      formulas.put(name, declared.formula("age > 5"));
    }
  }
}
