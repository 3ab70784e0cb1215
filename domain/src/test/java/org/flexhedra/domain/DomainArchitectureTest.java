package org.flexhedra.domain;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.constructors;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.junit.jupiter.api.Test;

class DomainArchitectureTest {
  private static final JavaClasses DOMAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.flexhedra.domain");

  @Test
  void domainNeedsOnlyTheJdkAndNullnessAnnotations() {
    classes()
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("org.flexhedra.domain..", "java..", "org.jspecify..")
        .check(DOMAIN);
  }

  @Test
  void domainDoesNoInputOrOutput() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.nio.file..", "java.net..", "java.sql..")
        .check(DOMAIN);
  }

  @Test
  void eachPartUsesOnlyThePartsBeforeIt() {
    List<String> parts =
        Stream.of("model", "methods", "scheduling", "checking", "control", "offers")
            .map(part -> "org.flexhedra.domain.internal." + part + "..")
            .toList();
    for (int next = 1; next < parts.size(); next++) {
      noClasses()
          .that()
          .resideInAnyPackage(parts.subList(0, next).toArray(String[]::new))
          .should()
          .dependOnClassesThat()
          .resideInAPackage(parts.get(next))
          .check(DOMAIN);
    }
  }

  @Test
  void onlyTheCheckerMakesVerifiedSchedules() {
    constructors()
        .that()
        .areDeclaredIn(VerifiedSchedules.class)
        .should()
        .bePackagePrivate()
        .andShould()
        .onlyBeCalled()
        .byClassesThat(JavaClass.Predicates.type(Checker.class))
        .check(DOMAIN);
  }

  @Test
  void auditOfAFolderIsIndependentOfTheChecker() {
    noClasses()
        .that()
        .resideInAPackage("..checking.proof..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..checking.schedules..")
        .check(DOMAIN);
  }

  @Test
  void packagesFormNoCycle() {
    slices()
        .matching("org.flexhedra.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(), JavaClass.Predicates.type(Internal.class))
        .check(DOMAIN);
  }
}
