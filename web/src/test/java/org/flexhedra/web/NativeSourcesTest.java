package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** What Quarkus would hand to {@code native-image}, compared with the code. */
@EnabledIfSystemProperty(named = "quarkus.native.sources-only", matches = "true")
class NativeSourcesTest {
  private static final Path SOURCES = Service.ROOT.resolve("web/target/native-sources");

  @Test
  void librariesBringTheirMetadata() throws IOException {
    assertThat(names("jni-config.json")).contains("org.flexhedra.solver.clarabel.Entries");
    assertThat(names("reflect-config.json"))
        .contains(
            "org.flexhedra.solver.clarabel.ClarabelSolver",
            "org.flexhedra.solver.ojalgo.OjAlgoSolver");
    assertThat(Files.readString(SOURCES.resolve("native-image.args")))
        .doesNotContain("org\\.flexhedra", "-H:-AddAllCharsets");
  }

  @Test
  void chargersEndpointIsRegistered() throws IOException {
    assertThat(names("reflect-config.json"))
        .anyMatch(name -> name.startsWith("org.flexhedra.ocpp.ChargerEndpoint"));
  }

  @Test
  void entitiesAndJobsAreRegistered() throws IOException {
    assertThat(
            new ClassFileImporter()
                .importPackages("org.flexhedra.web", "org.flexhedra.persistence").stream()
                    .filter(
                        type ->
                            type.isAnnotatedWith("jakarta.persistence.Entity")
                                || type.isAssignableTo("org.quartz.Job"))
                    .map(JavaClass::getName))
        .hasSizeGreaterThan(4)
        .isSubsetOf(names("reflect-config.json"));
  }

  @Test
  void migrationsAndStaticFilesAreIncluded() throws IOException {
    List<String> patterns = new ArrayList<>();
    metadata("resource-config.json")
        .forEach(
            file ->
                patterns.addAll(
                    file.path("resources").path("includes").findValuesAsText("pattern")));
    for (String module : List.of("web", "infrastructure/persistence")) {
      Path resources = Service.ROOT.resolve(module + "/src/main/resources");
      try (Stream<Path> files = Files.walk(resources)) {
        assertThat(
                files
                    .filter(Files::isRegularFile)
                    .map(file -> resources.relativize(file).toString()))
            .filteredOn(name -> name.matches("(db|templates|META-INF/resources)/.*"))
            .isNotEmpty()
            .allMatch(name -> patterns.stream().anyMatch(name::matches));
      }
    }
  }

  private static List<String> names(String file) throws IOException {
    List<String> names = new ArrayList<>();
    metadata(file).forEach(types -> types.forEach(type -> names.add(type.path("name").asText())));
    return names;
  }

  private static List<JsonNode> metadata(String name) throws IOException {
    List<JsonNode> found = new ArrayList<>();
    try (Stream<Path> files = Files.walk(SOURCES)) {
      for (Path path :
          files
              .filter(file -> file.getFileName().toString().matches(".*flexhedra.*\\.jar"))
              .toList()) {
        try (JarFile jar = new JarFile(path.toFile())) {
          for (var entry :
              jar.stream().filter(each -> each.getName().endsWith("/" + name)).toList()) {
            found.add(
                Service.JSON.readTree(
                    new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8)));
          }
        }
      }
    }
    return found;
  }
}
