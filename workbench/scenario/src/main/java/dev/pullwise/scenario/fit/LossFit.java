package dev.pullwise.scenario.fit;

import dev.pullwise.files.Text;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.model.estimate.LossEstimate;
import dev.pullwise.model.link.Loss;
import java.util.List;

/**
 * Independent and Gilbert-Elliott loss, fitted to one log.
 *
 * @param meanBurst the mean length of a run of losses; NaN with no loss, or with totals alone
 * @param suits the model that fits better
 */
public record LossFit(
    long sent,
    long lost,
    double rate,
    double meanBurst,
    String suits,
    Loss.GilbertElliott gilbertElliott,
    List<String> read) {
  static LossFit of(LossLog log) {
    double rate = (double) log.lost() / log.sent();
    LossEstimate estimate =
        log.losses() == null ? LossEstimate.independent(rate) : LossEstimate.of(log.losses());
    return new LossFit(
        log.sent(),
        log.lost(),
        rate,
        estimate.meanBurst(),
        estimate.bursty() ? "gilbert-elliott" : "independent",
        estimate.channel(),
        log.remarks());
  }

  /** The fitted Gilbert-Elliott channel as a scenario spells it. */
  public String burstyYaml() {
    return "{good_to_bad: "
        + Text.rounded(gilbertElliott.goodToBad(), 4)
        + ", bad_to_good: "
        + Text.rounded(gilbertElliott.badToGood(), 4)
        + ", when_good: "
        + Text.rounded(gilbertElliott.whenGood(), 4)
        + ", when_bad: "
        + Text.rounded(gilbertElliott.whenBad(), 4)
        + "}";
  }
}
