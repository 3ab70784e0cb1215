package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.flexhedra.domain.internal.Internal;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  @Test
  void supportedMembersShowOnlySupportedTypesAndTheJdk() {
    List<JavaMember> supported =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(
                    "org.flexhedra.domain",
                    "org.flexhedra.application",
                    "org.flexhedra.formats",
                    "org.flexhedra.solver")
                .stream()
                .filter(PublicApiTest::isSupported)
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> isVisible(member) && !member.isAnnotatedWith(Internal.class))
                .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC))
                .toList();

    assertThat(supported).anyMatch(member -> member.getFullName().contains("Planner.plan("));
    assertThat(supported)
        .filteredOn(
            member ->
                member.getAllInvolvedRawTypes().stream()
                    .filter(type -> !type.isPrimitive() && !type.getName().startsWith("java."))
                    .anyMatch(type -> !isSupported(type)))
        .isEmpty();
  }

  private static boolean isSupported(JavaClass type) {
    return type.getName().startsWith("org.flexhedra.")
        && !type.getPackageName().contains(".internal")
        && isVisible(type)
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(PublicApiTest::isSupported).orElse(true);
  }

  private static boolean isVisible(HasModifiers element) {
    return element.getModifiers().contains(JavaModifier.PUBLIC)
        || element.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
