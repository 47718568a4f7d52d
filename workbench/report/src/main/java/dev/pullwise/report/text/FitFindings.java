package dev.pullwise.report.text;

import dev.pullwise.files.Text;
import dev.pullwise.scenario.fit.FitAccount;
import dev.pullwise.scenario.fit.LossFit;
import java.util.ArrayList;
import java.util.List;

/** What {@code fit} read and made, for a terminal. */
public final class FitFindings {
  private final List<List<String>> rows = new ArrayList<>();

  private FitFindings() {}

  public static String text(FitAccount account) {
    var findings = new FitFindings();
    if (account.readings() != null && account.source() != null) {
      findings.source(account.readings(), account.source(), account.sensors());
    }
    if (account.loss() != null) {
      findings.loss(account.loss());
    } else {
      findings.add(
          "Loss", List.of("not measured; check channel.loss in the scenario, or add --loss-log"));
    }
    findings.add("Scenario", List.of(account.scenario()));
    return new Listing(findings.rows).text()
        + "\nNext: pullwise compare "
        + Text.shellWord(account.scenario())
        + "\n";
  }

  private void source(
      FitAccount.Seen seen, FitAccount.Fitted fitted, List<FitAccount.Named> sensors) {
    add("Read as", seen.read());
    if (sensors.size() > 1) {
      add(
          "Sensors",
          List.of(
              Text.count(sensors.size())
                  + ": "
                  + Text.some(sensors.stream().map(sensor -> Text.quote(sensor.name())).toList())));
    }
    add(
        "Readings",
        List.of(
            Text.count(seen.used())
                + " used, "
                + Text.count(seen.missing())
                + " missing, "
                + Text.count(seen.repeated())
                + " left out for a repeated time",
            "from "
                + Text.rounded(seen.min(), 6)
                + " to "
                + Text.rounded(seen.max(), 6)
                + ", mean "
                + Text.rounded(seen.mean(), 6)
                + (Double.isNaN(seen.intervalSeconds())
                    ? ""
                    : ", every " + Text.rounded(seen.intervalSeconds(), 6) + " s")));
    add(
        "Slots",
        List.of(
            Text.count(fitted.fittedSlots())
                + " fitted and "
                + Text.count(fitted.heldOutSlots())
                + " held out"
                + (Double.isNaN(fitted.slotSeconds())
                    ? ""
                    : ", of " + Text.rounded(fitted.slotSeconds(), 6) + " s each")
                + "; "
                + Text.count(fitted.gaps(), "gap")));
    add(
        "Levels",
        List.of(
            fitted.values().size()
                + (sensors.size() > 1 ? " for the first sensor" : "")
                + ", parted at "
                + Text.some(fitted.edges().stream().map(edge -> Text.rounded(edge, 8)).toList())));
  }

  private void loss(LossFit loss) {
    add("Loss log", loss.read());
    String count =
        Text.count(loss.lost())
            + " of "
            + Text.count(loss.sent(), "packet")
            + " lost ("
            + Text.percent(loss.rate())
            + ")";
    add(
        "Loss",
        Double.isNaN(loss.meanBurst())
            ? List.of(count)
            : List.of(
                count + ", in bursts of " + Text.rounded(loss.meanBurst(), 3) + " on average",
                loss.suits()
                    + " loss suits it better; the scenario replays the log, a packet a slot",
                "as Gilbert-Elliott: " + loss.burstyYaml()));
  }

  private void add(String label, List<String> lines) {
    for (int index = 0; index < lines.size(); index++) {
      rows.add(List.of(index == 0 ? label : "", lines.get(index)));
    }
  }
}
