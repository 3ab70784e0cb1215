package org.flexhedra.web;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.junit.jupiter.api.Test;

class ServiceArchitectureTest {
  private static final JavaClasses SERVICE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(
              "org.flexhedra.web",
              "org.flexhedra.service",
              "org.flexhedra.documents",
              "org.flexhedra.persistence",
              "org.flexhedra.markets",
              "org.flexhedra.webhooks",
              "org.flexhedra.ocpp");

  @Test
  void useCasesKnowNoFrameworkAndNoAdapter() {
    classes()
        .that()
        .resideInAPackage("org.flexhedra.service..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java.lang..",
            "java.util..",
            "java.time..",
            "java.io",
            "java.nio..",
            "java.math",
            "java.net",
            "java.security",
            "org.jspecify..",
            "org.flexhedra.domain..",
            "org.flexhedra.application..",
            "org.flexhedra.service..")
        .check(SERVICE);
  }

  @Test
  void protocolOfTheChargersKnowsNoFramework() {
    classes()
        .that()
        .resideInAPackage("org.flexhedra.ocpp.protocol")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "org.jspecify..",
            "com.fasterxml.jackson..",
            "org.flexhedra.domain..",
            "org.flexhedra.application",
            "org.flexhedra.service..",
            "org.flexhedra.ocpp.protocol")
        .check(SERVICE);
  }

  @Test
  void adaptersAreReachedOnlyThroughPorts() {
    for (String adapter :
        List.of(
            "org.flexhedra.documents..",
            "org.flexhedra.persistence..",
            "org.flexhedra.markets..",
            "org.flexhedra.webhooks..",
            "org.flexhedra.ocpp..")) {
      noClasses()
          .that()
          .resideOutsideOfPackage(adapter)
          .and()
          .haveNameNotMatching(".*\\.(Main|Wiring|LiveWiring|StationWiring)")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(adapter)
          .check(SERVICE);
    }
    noClasses()
        .that()
        .resideOutsideOfPackage("org.flexhedra.web..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.flexhedra.web..")
        .check(SERVICE);
  }

  @Test
  void shellTouchesNoEntityAndRunsNoAlgorithm() {
    noClasses()
        .that()
        .resideInAPackage("org.flexhedra.web..")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAnyPackage(
                    "jakarta.persistence..",
                    "org.hibernate..",
                    "org.flexhedra.application..",
                    "org.flexhedra.domain.internal.*..")
                .and(JavaClass.Predicates.resideOutsideOfPackage("..internal.options"))
                // The controller's plain values, which the use cases hand on to be shown.
                .and(
                    DescribedPredicate.not(
                        JavaClass.Predicates.belongToAnyOf(
                            Activation.class,
                            Alert.class,
                            Alerts.class,
                            ChargerState.Condition.class,
                            EventField.class,
                            ProfileShape.class,
                            Revision.class,
                            TemporaryLimit.class,
                            TightLimit.class))))
        .check(SERVICE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.flexhedra.web.(*)..").should().beFreeOfCycles().check(SERVICE);
    slices().matching("org.flexhedra.service.(*)..").should().beFreeOfCycles().check(SERVICE);
  }
}
