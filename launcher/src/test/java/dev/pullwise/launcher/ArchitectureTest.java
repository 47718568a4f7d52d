package dev.pullwise.launcher;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import java.io.File;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.pullwise");

  @Test
  void theModelHasNoSocketsFilesClocksMessagesOrMetrics() {
    classes()
        .that()
        .resideInAPackage("dev.pullwise.model..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "dev.pullwise.model..",
            "java.lang..",
            "java.math",
            "java.util..",
            "org.apache.commons.rng..",
            "net.objecthunter.exp4j..",
            "org.apiguardian..",
            "org.ejml..",
            "org.jspecify..")
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("dev.pullwise.model..")
        .should()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "node, model proto",
    "sensing, model node proto",
    "channel, model node proto",
    "actuation, model node proto",
    "files, files",
    "logs, model files",
    "scenario, model files logs",
    "experiment, model node proto sensing channel actuation files scenario",
    "report, model node files logs scenario experiment",
    "poll, model node sensing files scenario experiment report"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    noClasses()
        .that()
        .resideInAPackage("dev.pullwise." + module + "..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.pullwise..")
                .and(
                    resideOutsideOfPackages(
                        Stream.of((module + " " + allowed).split(" "))
                            .map(other -> "dev.pullwise." + other + "..")
                            .toArray(String[]::new))))
        .check(CODE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "logs", "scenario", "experiment", "report", "poll", "launcher"})
  void aModulesPackagesFormNoCycle(String module) {
    slices().matching("dev.pullwise." + module + ".(**)").should().beFreeOfCycles().check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "dev.pullwise.node.wire.., io.netty.channel..",
    "dev.pullwise.proto.., com.google.protobuf..",
    "dev.pullwise.node.wire.., dev.pullwise.proto..",
    "dev.pullwise.node.metrics.., io.micrometer.prometheusmetrics..",
    "dev.pullwise.launcher.system.., org.awaitility..",
    "dev.pullwise.launcher.system.., org.junit.jupiter.."
  })
  void theEmulatorIsBuiltOnItsFiveLibraries(String user, String library) {
    JavaClasses users =
        new ClassFileImporter().importPackages(user.substring(0, user.length() - 2));
    assertThat(users.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
        .anyMatch(use -> resideInAPackage(library).test(use.getTargetClass()));
  }

  @Test
  void aPlanIsAValueAndAnExportOnlyFormatsIt() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.pullwise.experiment.plan", "dev.pullwise.experiment.export")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("dev.pullwise.experiment.policies", "dev.pullwise.model.solver")
                .or(belongToAnyOf(Ladder.class, FleetSolver.class)))
        .check(CODE);
  }

  @Test
  void everyPackageSaysItsJob() {
    assertThat(
            Stream.of(Call.PROJECT, Call.PROJECT.resolve("workbench"))
                .flatMap(parent -> Stream.of(parent.toFile().listFiles()))
                .map(module -> new File(module, "src/main/java"))
                .filter(File::isDirectory)
                .flatMap(root -> FileUtils.listFiles(root, null, true).stream())
                .map(File::getParentFile)
                .distinct())
        .hasSizeGreaterThan(30)
        .allSatisfy(folder -> assertThat(new File(folder, "package-info.java")).exists());
  }
}
