package org.flexhedra.web;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ServiceArchitectureTest {
  private static final JavaClasses SERVICE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(
              "org.flexhedra.web",
              "org.flexhedra.persistence",
              "org.flexhedra.markets",
              "org.flexhedra.formats");

  @Test
  void adaptersKnowNeitherEachOtherNorTheShell() {
    slices()
        .matching("org.flexhedra.(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(
            JavaClass.Predicates.resideInAPackage("..web.."), DescribedPredicate.alwaysTrue())
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            JavaClass.Predicates.resideInAnyPackage(
                "org.flexhedra.domain..", "org.flexhedra.application.."))
        .check(SERVICE);
  }

  @Test
  void shellRunsNoAlgorithmAndItsPackagesFormNoCycle() {
    noClasses()
        .that()
        .resideInAPackage("org.flexhedra.web..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.flexhedra.domain.internal.*..")
        .check(SERVICE);
    slices().matching("org.flexhedra.web.(*)..").should().beFreeOfCycles().check(SERVICE);
  }
}
