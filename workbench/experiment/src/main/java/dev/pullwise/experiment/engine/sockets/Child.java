package dev.pullwise.experiment.engine.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.actuation.ActuationAgent;
import dev.pullwise.channel.ChannelEmulator;
import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import dev.pullwise.sensing.SensingAgent;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** An agent in a JVM of the launcher's making. */
final class Child implements AutoCloseable {

  private final Process process;
  private final CompletableFuture<Address> address = new CompletableFuture<>();

  /**
   * Starts the process, without waiting for it.
   *
   * @param brief whether the work is over before an optimizing compiler would pay off
   */
  Child(Role role, String secret, int metricsPort, Path log, boolean brief) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JvmOptions.of(brief));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), mainClassOf(role), "" + metricsPort));
    var builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder.environment().remove(Placement.SECRET_VARIABLE);
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new RunFailure(
          "The " + Protocol.name(role) + " could not be started: " + e.getMessage() + ".");
    }
    var greeter = new Thread(() -> greet(secret), Protocol.name(role));
    greeter.setDaemon(true);
    greeter.start();
  }

  /** Completes once the agent listens, or with a {@link PeerException} if it never will. */
  CompletableFuture<Address> address() {
    return address;
  }

  private void greet(String secret) {
    String last = "";
    try (BufferedReader output = process.inputReader(UTF_8)) {
      process.getOutputStream().write((secret + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        if (line.startsWith(AgentProcess.READY)) {
          address.complete(
              Address.loopback(Integer.parseInt(line.substring(AgentProcess.READY.length()))));
        }
        last = " (" + line + ")";
      }
    } catch (IOException e) {
      last = "";
    }
    address.completeExceptionally(new PeerException("died before it listened" + last));
  }

  /** An agent keeps nothing that could be lost, and only SIGKILL ends a frozen one. */
  void kill() {
    process.toHandle().destroyForcibly();
  }

  @Override
  public void close() {
    kill();
    process.onExit().completeOnTimeout(process, 2, TimeUnit.SECONDS).join();
  }

  private static String mainClassOf(Role role) {
    return switch (role) {
      case SENSING_AGENT -> SensingAgent.class.getName();
      case CHANNEL_EMULATOR -> ChannelEmulator.class.getName();
      default -> ActuationAgent.class.getName();
    };
  }
}
