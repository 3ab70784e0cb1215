package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexhedra.domain.solver.Solver;
import org.junit.jupiter.api.Test;

/** What a native image must be told, compared with the code, for builds that link no image. */
class NativeMetadataTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.flexhedra");

  @Test
  void everyRegisteredMemberExists() throws Exception {
    List<JsonNode> types = entries("reflect-config.json");
    types.addAll(entries("jni-config.json"));
    assertThat(types).isNotEmpty();
    for (JsonNode entry : types) {
      Class<?> type = load(entry.get("name").asText());
      for (JsonNode field : entry.path("fields")) {
        assertThat(type).hasDeclaredFields(field.get("name").asText());
      }
      for (JsonNode method : entry.path("methods")) {
        String name = method.get("name").asText();
        Class<?>[] parameters =
            method
                .get("parameterTypes")
                .valueStream()
                .map(each -> load(each.asText()))
                .toArray(Class<?>[]::new);
        assertThat(
                name.equals("<init>")
                    ? type.getDeclaredConstructor(parameters)
                    : type.getDeclaredMethod(name, parameters))
            .isNotNull();
      }
    }
  }

  @Test
  void everyNameThatRustLooksUpIsRegistered() throws IOException {
    String rust = Cli.read(Cli.ROOT.resolve("solver-adapters/clarabel/native/src/lib.rs"));
    List<JsonNode> types = entries("jni-config.json");

    // Classes have slashes, and members are the only other literals that are one word.
    assertThat(
            matches("\"((?:java|org)/[\\w/]+|[a-z]\\w+)\"", rust.replace("extern \"system\"", "")))
        .map(name -> name.replace('/', '.'))
        .contains("java.lang.Thread", "rows")
        .isSubsetOf(
            types.stream().flatMap(type -> type.findValuesAsText("name").stream()).toList());
    assertThat(matches("fn Java_(\\w+)", rust))
        .containsExactlyInAnyOrderElementsOf(
            nativeMethods()
                .map(
                    method ->
                        (method.getOwner().getName() + "." + method.getName()).replace('.', '_'))
                .toList());
  }

  @Test
  void everySolverCanBeMadeAndStartsOnlyAtRunTime() throws IOException {
    List<String> late = new ArrayList<>();
    for (Path file : metadata("native-image.properties")) {
      matches("--initialize-at-run-time=(\\S+)", Cli.read(file))
          .forEach(names -> late.addAll(List.of(names.split(",", -1))));
    }
    List<Class<? extends Solver>> solvers =
        ServiceLoader.load(Solver.class).stream()
            .<Class<? extends Solver>>map(ServiceLoader.Provider::type)
            .toList();

    assertThat(solvers).hasSize(2);
    for (Class<?> solver : solvers) {
      assertThat(registered(solver.getName(), "methods")).contains("<init>");
      assertThat(late).contains(solver.getPackageName());
    }
    assertThat(nativeMethods().map(method -> method.getOwner().getPackageName())).isSubsetOf(late);
  }

  @Test
  void everyOptionIsRegistered() throws IOException {
    List<? extends JavaMember> options =
        PRODUCT.stream()
            .flatMap(type -> type.getFields().stream())
            .filter(
                field ->
                    field.getAnnotations().stream()
                        .anyMatch(mark -> mark.getRawType().getName().startsWith("picocli.")))
            .toList();

    assertThat(options).isNotEmpty();
    for (JavaMember option : options) {
      assertThat(registered(option.getOwner().getName(), "fields"))
          .as(option.getFullName())
          .contains(option.getName());
    }
  }

  @Test
  void everyResourceIsIncluded() throws IOException {
    List<String> patterns =
        entries("resource-config.json").stream()
            .flatMap(part -> part.findValuesAsText("pattern").stream())
            .toList();
    String page =
        Cli.read(
            Cli.ROOT.resolve(
                "infrastructure/formats/src/main/java/org/flexhedra/formats/report/ReportPage.java"));
    String charts = matches("UPLOT = \"/(.*?)\"", page).get(0);
    List<String> resources = new ArrayList<>();
    matches("UPLOT \\+ \"(.*?)\"", page).forEach(name -> resources.add(charts + name));
    assertThat(resources).isNotEmpty();
    outputs().stream()
        .map(file -> file.toString().replace('\\', '/').replaceFirst(".*/target/classes/", ""))
        .filter(name -> !name.matches(".*\\.class|META-INF/(native-image|licences)/.*"))
        .forEach(resources::add);

    assertThat(resources).allMatch(name -> patterns.stream().anyMatch(name::matches));
  }

  private static Stream<? extends JavaMember> nativeMethods() {
    return PRODUCT.stream()
        .flatMap(type -> type.getMethods().stream())
        .filter(method -> method.getModifiers().contains(JavaModifier.NATIVE));
  }

  private static List<String> registered(String type, String kind) throws IOException {
    return entries("reflect-config.json").stream()
        .filter(entry -> entry.get("name").asText().equals(type))
        .flatMap(entry -> entry.path(kind).findValuesAsText("name").stream())
        .toList();
  }

  private static List<JsonNode> entries(String name) throws IOException {
    List<JsonNode> entries = new ArrayList<>();
    metadata(name).forEach(file -> Cli.json(Cli.read(file)).forEach(entries::add));
    return entries;
  }

  private static List<Path> metadata(String name) throws IOException {
    return outputs().stream().filter(file -> file.endsWith(name)).toList();
  }

  private static List<Path> outputs() throws IOException {
    List<Path> all = new ArrayList<>();
    for (String module :
        List.of(
            "domain",
            "application",
            "solver-adapters/ojalgo",
            "solver-adapters/clarabel",
            "infrastructure/formats",
            "cli")) {
      try (Stream<Path> files = Files.walk(Cli.ROOT.resolve(module + "/target/classes"))) {
        files.filter(Files::isRegularFile).forEach(all::add);
      }
    }
    return all;
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, NativeMetadataTest.class.getClassLoader());
    } catch (ClassNotFoundException absent) {
      throw new LinkageError(name + " is registered, but does not exist.", absent);
    }
  }
}
