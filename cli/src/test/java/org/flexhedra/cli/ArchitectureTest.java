package org.flexhedra.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Method;
import org.flexhedra.application.Progress;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.application.Stage;
import org.flexhedra.application.Status;
import org.flexhedra.domain.internal.Internal;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/org/flexhedra/testing/"))
          .importPackages("org.flexhedra");

  @Test
  void dependenciesPointInward() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("domain")
        .definedBy("org.flexhedra.domain..")
        .layer("application")
        .definedBy("org.flexhedra.application..")
        .layer("formats")
        .definedBy("org.flexhedra.formats..")
        .layer("solvers")
        .definedBy("org.flexhedra.solver..")
        .layer("shell")
        .definedBy("org.flexhedra.cli..")
        .whereLayer("domain")
        .mayNotAccessAnyLayer()
        .whereLayer("application")
        .mayOnlyAccessLayers("domain")
        .whereLayer("solvers")
        .mayOnlyAccessLayers("domain")
        .whereLayer("solvers")
        .mayNotBeAccessedByAnyLayer()
        .whereLayer("formats")
        .mayOnlyAccessLayers("application", "domain")
        .ensureAllClassesAreContainedInArchitecture()
        .check(PRODUCT);
  }

  @Test
  void applicationHasNoFrameworkAndNoInputOrOutput() {
    classes()
        .that()
        .resideInAPackage("org.flexhedra.application..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "org.flexhedra..", "java.lang..", "java.util..", "java.time..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void shellRunsNoAlgorithmItself() {
    noClasses()
        .that()
        .resideInAPackage("org.flexhedra.cli..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.flexhedra.domain.internal.*..")
                .and(not(resideInAPackage("..internal.options"))))
        .check(PRODUCT);
  }

  @Test
  void splitNeverSeesACar() {
    noClasses()
        .that()
        .resideInAnyPackage("..methods.split..", "..methods.decomposition..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..model.cars..", "..domain.fleet..")
        .check(PRODUCT);
  }

  @Test
  void commandLineUsesNoNetworkOrDatabase() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.net..", "java.sql..", "io.quarkus..", "jakarta..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    // Released classes cannot move, so the internals use the small types that stand beside the use
    // cases.
    slices()
        .matching("org.flexhedra.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(DescribedPredicate.alwaysTrue(), belongToAnyOf(Internal.class))
        .ignoreDependency(
            resideInAPackage("..application.internal.."),
            belongToAnyOf(
                Method.class,
                Stage.class,
                Status.class,
                Progress.class,
                SessionCounts.class,
                Departures.class))
        .check(PRODUCT);
  }
}
