package dev.pullwise.launcher;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
    "node, model sensing channel actuation launcher",
    "sensing, channel actuation launcher",
    "channel, sensing actuation launcher",
    "actuation, sensing channel launcher"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("dev.pullwise." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Stream.of(forbidden.split(" "))
                .map(other -> "dev.pullwise." + other + "..")
                .toArray(String[]::new))
        .check(CODE);
  }

  @Test
  void theLaunchersPackagesFormNoCycle() {
    slices().matching("dev.pullwise.launcher.(*)..").should().beFreeOfCycles().check(CODE);
  }
}
