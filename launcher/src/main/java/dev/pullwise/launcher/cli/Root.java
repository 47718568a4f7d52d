package dev.pullwise.launcher.cli;

import dev.pullwise.node.wire.Protocol;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code pullwise} command itself, without the commands under it. */
@Command(
    name = "pullwise",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Root.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description = "With only so many messages to spend, when should I ask the sensor?",
    footerHeading = "%nExamples:%n",
    footer = {
      "  pullwise advise examples/freezer.csv",
      "  pullwise run examples/paper.yaml",
      "  pullwise compare examples/sticky.yaml",
      "  pullwise fit examples/freezer.csv --minimize error",
      "  pullwise poll examples/poll.yaml --out runs/tank",
      "",
      "Exit status: 0 done, 1 the run failed, 2 the input is wrong."
    })
class Root {
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Pullwise " + Protocol.release()};
    }
  }
}
