package org.flexhedra.formats.read;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ReadArchitectureTest {
  private static final JavaClasses READERS =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.flexhedra.formats.read");

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.flexhedra.(**)").should().beFreeOfCycles().check(READERS);
  }

  @Test
  void onlyTheTablePackageKnowsTheParsers() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..internal.table")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "de.siegmar..", "org.dhatim..", "com.fasterxml..", "org.apache..", "javax.xml..")
        .check(READERS);
  }
}
