package dev.pullwise.report.text;

import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.keys.PolicyKind;

/** What sentences call a policy and a measure. */
final class Words {
  private Words() {}

  /** The policy push is told apart from pushing as such, which on-change does too. */
  static String name(RunResult result) {
    return result.policy().equals(PolicyKind.PUSH.toString()) ? "the policy push" : result.policy();
  }

  /** Other names keep their small letter, as they are typed. */
  static String opening(String sentence) {
    return sentence.replaceFirst("^the policy ", "The policy ");
  }

  static String noun(RunResult result, NamedMeasure measure) {
    return noun(measure, result.isWeighted());
  }

  static String noun(NamedMeasure measure, boolean weighted) {
    return (weighted && measure != Measure.QUERY_RATE ? "weighted " : "") + measure.noun();
  }

  /** Weights need not average 1, so a fleet's share of slots can pass 1. */
  static String weightedSum(int sensors) {
    return "But for the query rate, each figure of the whole fleet is a weighted sum: each sensor's"
        + " figure times its weight, added up and divided by "
        + Text.count(sensors, "sensor")
        + ".";
  }
}
