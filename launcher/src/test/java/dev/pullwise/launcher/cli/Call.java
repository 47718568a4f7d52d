package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What one command did. */
public record Call(int status, String out, String err) {
  public static final Path PROJECT = Path.of("..").toAbsolutePath().normalize();
  public static final Path PAPER = PROJECT.resolve("examples/paper.yaml");

  /** Runs a command in this JVM. */
  public static Call of(Object... arguments) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out), new PrintWriter(err), words(arguments).toArray(String[]::new));
    return new Call(status, out.toString(), err.toString());
  }

  /** Flattens lists, and takes anything else as one word. */
  public static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(
            word ->
                word instanceof List<?> list
                    ? words(list.toArray()).stream()
                    : Stream.of(word.toString()))
        .toList();
  }

  public static List<String> set(String... assignments) {
    return Stream.of(assignments).map(assignment -> "--set=" + assignment).toList();
  }

  public static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The one of some results that ran this policy. */
  public static JsonNode resultOf(String policy, JsonNode results) {
    return results
        .valueStream()
        .filter(result -> result.get("policy").asText().equals(policy))
        .findFirst()
        .orElseThrow();
  }

  public Call succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public JsonNode json() {
    return parse(succeeded().out);
  }

  public JsonNode result() {
    return json().at("/results/0");
  }

  /** The message of a refusal, which is all that it prints. */
  public String refusal() {
    assertThat(status).as(out + err).isEqualTo(2);
    assertThat(out).isEmpty();
    assertThat(err).doesNotContain("Exception", "\tat ");
    return err;
  }

  /** Fits the example's four sensors for the least error, and returns the scenario. */
  public static Path fittedGreenhouse(Path folder) {
    of(
            "fit",
            PAPER.resolveSibling("greenhouse.csv"),
            "--by=sensor",
            "--minimize=error",
            "--out",
            folder)
        .succeeded();
    return folder.resolve("scenario.yaml");
  }
}
