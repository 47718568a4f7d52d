package dev.pullwise.experiment.grid;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Grid;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurveyTest {
  @TempDir Path folder;

  private Experiment sweep(String seeds) {
    ScenarioFile file = Scenarios.file(folder, "slots: 5");
    return new Experiment(
        Experiment.Kind.SWEEP,
        Grid.parse(List.of("channel.query_loss=0,0.1", "seed=" + seeds), 1).stream()
            .map(varied -> new GridPoint(file, List.of(), varied, List.of()))
            .toList());
  }

  @Test
  void coversEveryPointWhicheverWereChecked() {
    Survey unchecked = sweep("1,2").survey();

    assertThat(unchecked.losesQueries()).isTrue();
    assertThat(unchecked.fingerprint()).isNotEqualTo(sweep("1,3").survey().fingerprint());
    for (List<Integer> share :
        List.of(List.of(0, 1, 2, 3), List.of(0), List.of(0, 2), List.of(1, 3))) {
      Experiment checked = sweep("1,2");
      checked.check(share);
      assertThat(checked.survey()).as("after checking %s", share).isEqualTo(unchecked);
    }
  }
}
