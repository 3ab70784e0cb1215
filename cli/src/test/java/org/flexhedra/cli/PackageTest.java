package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.testing.Packaged;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The zip, or the native image, against the same classes in this process. */
@Tag("packaged")
class PackageTest {
  private static final Path SESSIONS = Cli.ROOT.resolve("examples/sessions.csv");
  private static final Path PRICES = Cli.ROOT.resolve("examples/prices.csv");
  private static final Path INPUTS = Cli.ROOT.resolve("cli/src/test/resources/containers");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"ojalgo, 0", "ojalgo, 0.001", "clarabel, 0", "clarabel, 0.001"})
  void plansTheExampleOnEachSolver(String solver, String slope) {
    Cli.assumeSolver(solver);
    String options = "--limit 80 --json --price-slope " + slope;
    Cli exact = Cli.run("plan", SESSIONS, "--prices", PRICES, options).exits(0);
    double optimum = exact.number("/objective_value");

    Cli run =
        Cli.runPackaged(
                folder,
                "plan",
                SESSIONS,
                "--prices",
                PRICES,
                options,
                "--method facets --solver " + solver)
            .exits(0);

    assertThat(run.err()).doesNotContain("WARNING");
    assertThat(run.json().get("solver").asText()).isEqualTo(solver);
    assertThat(run.number("/objective_value")).isCloseTo(optimum, within(1e-6 * optimum));
  }

  @Test
  void writesTheSameFilesAndAWholeReport() {
    Path ours = folder.resolve("ours");
    Path theirs = folder.resolve("the package's");
    String options = "--limit 80 --zone Europe/Berlin --out";
    Cli.run("plan", SESSIONS, "--prices", PRICES, options, ours).exits(0);

    Cli.runPackaged(folder, "plan", SESSIONS, "--prices", PRICES, options, theirs).exits(0);

    for (String name : List.of("aggregate.csv", "schedules.csv", "planned.csv")) {
      assertThat(theirs.resolve(name)).hasSameTextualContentAs(ours.resolve(name));
    }
    assertThat(Cli.read(theirs.resolve("report.html"))).contains("var uPlot", ".uplot");
    assertThat(Cli.runPackaged(folder, "ocpp", theirs, "--version 2.0.1").exits(0).out())
        .hasLineCount(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"prices.xlsx", "prices.xml", "prices.json", "prices.csv.gz"})
  void readsEachContainerAndAnyEncoding(String prices) throws IOException {
    Path log = folder.resolve("log.csv");
    Files.writeString(
        log,
        "id;Ankunft;Abfahrt;Energie (kWh)\nŁódź;15.01.2026 18:00;15.01.2026 20:00;12,5\n",
        Charset.forName("windows-1250"));
    String options = "--max-power 10 --encoding windows-1250 --json --out plan --prices";

    Cli run = Cli.runPackaged(folder, "plan", log, options, INPUTS.resolve(prices)).exits(0);

    assertThat(run.number("/cost")).isEqualTo(2.5 * 0.3 + 10 * 0.1);
    assertThat(Cli.column(folder.resolve("plan/schedules.csv"), "id")).containsOnly("Łódź");
  }

  @Test
  void passesAnAggregateThroughEveryStage() {
    Cli.runPackaged(folder, "aggregate", SESSIONS, "--out fleet.json.gz").exits(0);
    Cli optimum =
        Cli.runPackaged(folder, "optimise fleet.json.gz --json --out dispatch.json").exits(0);

    Cli share = Cli.runPackaged(folder, "disaggregate", SESSIONS, "dispatch.json --json").exits(0);

    assertThat(share.number("/peak_kw")).isCloseTo(optimum.number("/peak_kw"), within(2e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--version", "plan --help", "completion", "generate --count 5"})
  void printsTheSameText(String command) {
    assertThat(Cli.runPackaged(folder, command).exits(0).out()).isEqualTo(Cli.run(command).out());
  }

  @Test
  void refusalsKeepTheirMessageAndStatus() {
    Cli.runPackaged(folder, "plan absent.csv").isRefused("absent.csv");
    Cli.runPackaged(folder, "serve --port 8080").isRefused("bin/flexhedra-server");
  }

  @Test
  void tooLargeAPlanSaysHowThisPackageGetsMoreMemory() {
    Path log = Cli.write(folder.resolve("log.csv"), Cli.run("generate --count 5000").out());

    Cli.runPackaged(folder, "plan", log, "--step 1s")
        .isRefused(Packaged.isNative() ? "the argument -Xmx" : "JAVA_OPTS=-Xmx");
  }

  @Test
  void zipHoldsItsExamplesManualAndLicences() throws IOException {
    assumeFalse(Packaged.isNative(), "Skipped: an image is one file.");
    Path home = Packaged.home();
    assertThat(home.resolve("examples/sessions.csv")).hasSameTextualContentAs(SESSIONS);
    assertThat(home.resolve("docs/planning.md")).isNotEmptyFile();
    assertThat(Cli.read(home.resolve("bin/flexhedra.cmd"))).contains("\r\n");
    try (Stream<Path> files = Files.list(home.resolve("lib"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .filteredOn(name -> name.endsWith(".jar") && !name.startsWith("flexhedra"))
          .isNotEmpty()
          .allSatisfy(
              jar ->
                  assertThat(Cli.read(home.resolve("licences/THIRD-PARTY.txt")))
                      .contains(":" + jar.replaceAll("-(\\d[\\d.]*)\\.jar", ":$1")));
    }
    Cli.assumeSolver("clarabel");
    try (Stream<Path> files = Files.walk(home.resolve("licences"))) {
      assertThat(files.map(Path::toString))
          .anyMatch(name -> name.matches(".*/clarabel-[\\d.]+/LICENSE.*"));
    }
  }
}
