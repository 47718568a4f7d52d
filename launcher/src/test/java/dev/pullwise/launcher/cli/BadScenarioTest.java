package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadScenarioTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("\\n", "\n").replace("\\t", "\t"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          slots: 5\\nchanel: {loss: 0.1} | 2 | "chanel" is unknown. Did you mean channel?
          loss: 0.1 | 1 | Did you mean channel.loss?
          channel: {delay: 2} | 1 | Did you mean channel.delay_slots?
          channel.loss: 0.1 | 1 | only --set takes
          seed: 1\\nseed: 2 | 2 | "seed" is repeated
          channel:\\n  loss: 20 | 2 | channel.loss is 20, but a probability lies between 0 and 1. Write 0.2 or 20%.
          channel:\\n  loss: 0,2 | 2 | Write decimals with a point
          channel:\\n  loss: .nan | 2 | needs a finite number
          channel:\\n  loss: | 2 | channel.loss is empty
          channel:\\n  loss: 1 | 2 | no update ever arrives
          channel:\\n\\tloss: 0.1 | 2 | spaces, not tabs
          channel: {loss: {good_to_bad: 0.1}} | 1 | both good_to_bad and bad_to_good
          channel: {delay_slots: 10001} | 1 | from 0 to 10000
          slots: 1.000 | 1 | Write digits alone
          slots: 1.5 | 1 | Round it up or down
          replications: 1000001 | 1 | from 1 to 1000000
          source:\\n  transitions:\\n  - [0.5, 0.5]\\n  - [1] | 4 | row 2 has 1 entries
          source:\\n  transitions:\\n  - [0.5, 0.4]\\n  - [0.5, 0.5] | 3 | row 1 sums to 0.9
          source: {transitions: [[1, 0], [0, 1]]} | 1 | [0] and [1]
          source: {transitions: {file: none.csv}} | 1 | there is no file
          source: {levels: 3, values: [0, 1]} | 1 | source.values lists 2
          goe:\\n  formula: value / / age | 2 | doesn't parse
          goe:\\n  formula: log(value) | 2 | at age 1 and value 0.0
          goe: {max_age: 30000} | 1 | write 20000 or less
          goe: {max_age: 10}\\nbudget:\\n  per_slot: 0.01 | 3 | at least 0.06098, or goe.max_age to at least 63
          budget: {enforce: hrad} | 1 | Did you mean hard?
          policy: {kind: table} | 1 | no table is given
          policy: {kind: periodic, rate: 0.1, period: 3} | 1 | Keep one
          slots: 1\\n---\\nslots: 2 | 3 | second document
          slots: [[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]] | 1 | nested deeper
          """)
  void refusesBadInputByLineBeforeAnythingStarts(String text, int line, String cure)
      throws IOException {
    Path out = folder.resolve("out");
    assertThat(Call.of("run", write("s.yaml", text), "--out", out).refusal())
        .contains("s.yaml:" + line + ": ", cure);
    assertThat(out).doesNotExist();
  }
}
