package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ManualTest {
  @TempDir Path folder;

  /**
   * The pages that have commands for the command line. Those of install.md and performance.md build
   * the project, and toolkit.md has a test of its own below.
   */
  static Stream<String> pagesWithCommands() {
    List<String> others = List.of("docs/install.md", "docs/performance.md", "docs/toolkit.md");
    return Manual.pages().stream()
        .filter(page -> !others.contains(page) && !Manual.blocks(page, "sh").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("pagesWithCommands")
  void commandsRun(String page) {
    assertThat(Manual.runCommands(page, folder)).isNotEmpty();
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() {
    List<String> broken = new ArrayList<>();
    for (String page : Manual.pages()) {
      for (String link : Manual.localLinks(page)) {
        String[] fileAndAnchor = link.split("#", 2);
        Path source = Cli.ROOT.resolve(page);
        Path target = fileAndAnchor[0].isEmpty() ? source : source.resolveSibling(fileAndAnchor[0]);
        if (!Files.exists(target)
            || (fileAndAnchor.length == 2 && !Manual.anchors(target).contains(fileAndAnchor[1]))) {
          broken.add(page + " links to " + link);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void readmeLinksToEveryPage() {
    assertThat(Manual.localLinks("README.md"))
        .containsAll(Manual.pages().stream().filter(page -> !page.equals("README.md")).toList());
  }

  @Test
  void threeDepotsAddUpToTheTradersLoad() {
    List<Cli> runs = Manual.runCommands("docs/toolkit.md", folder);
    JsonNode traders =
        runs.stream()
            .filter(run -> run.out().contains("\"power_kw\""))
            .findFirst()
            .orElseThrow()
            .json()
            .get("power_kw");
    List<double[]> depots =
        Stream.of("north", "south", "works")
            .map(depot -> Cli.numbers(folder.resolve(depot + "-plan/aggregate.csv"), "power_kw"))
            .toList();
    assertThat(traders).hasSize(48);
    IntStream.range(0, 48)
        .forEach(
            t ->
                assertThat(depots.stream().mapToDouble(kw -> kw[t]).sum())
                    .isCloseTo(traders.get(t).asDouble(), within(3e-6)));
    assertThat(
            runs.stream()
                .flatMap(run -> run.err().lines())
                .filter(line -> line.contains("Warning")))
        .allMatch(line -> line.contains("as the limits hold at every second"));
  }

  private JsonNode hourlyAggregateOf(Path sessions) {
    Path file = folder.resolve("aggregate.json");
    Cli.run("aggregate", sessions, "--step 1h --out", file).exits(0);
    return Cli.json(Cli.read(file));
  }

  @Test
  void vansAggregateHasTheTablesThatTheManualShows() {
    Path van =
        Cli.write(
            folder.resolve("van.csv"),
            """
            id,arrival,departure,energy_kwh,min_energy_kwh,max_power_kw
            van,2026-01-15T18:00Z,2026-01-15T22:00Z,25,15,11
            """);
    JsonNode shown = Cli.json(Manual.blocks("docs/toolkit.md", "json").get(0));

    JsonNode aggregate = hourlyAggregateOf(van);

    for (String table : List.of("most", "least")) {
      assertThat(numbersOf(aggregate.get(table)))
          .containsExactly(numbersOf(shown.get(table)), within(1e-9));
    }
  }

  private static double[] numbersOf(JsonNode table) {
    return table
        .valueStream()
        .flatMap(JsonNode::valueStream)
        .mapToDouble(JsonNode::asDouble)
        .toArray();
  }

  /** The cars have ranges, and come and go within steps. Every set of the six steps is tried. */
  @Test
  void manualsRuleForReadingAnAggregateGivesTheBoundsOfItsCars() {
    Path sessions = ReleasesTest.RELEASES.resolve("0.1.0-ef4a494/sessions.csv");
    JsonNode aggregate = hourlyAggregateOf(sessions);
    Instant start = OffsetDateTime.parse(aggregate.get("start").asText()).toInstant();
    int steps = aggregate.get("steps").asInt();

    for (long bits = 0; bits < 1L << steps; bits++) {
      BitSet set = BitSet.valueOf(new long[] {bits});
      double mostKwh = 0;
      double leastKwh = 0;
      for (NamedCsvRecord car : Cli.rows(sessions)) {
        double energyKwh = Double.parseDouble(car.getField("energy_kwh"));
        String minimum = car.getField("min_energy_kwh");
        double neededKwh = minimum.isEmpty() ? energyKwh : Double.parseDouble(minimum);
        double insideKwh = set.stream().mapToDouble(step -> fullPowerKwh(car, start, step)).sum();
        double allKwh =
            IntStream.range(0, steps).mapToDouble(step -> fullPowerKwh(car, start, step)).sum();
        mostKwh += Math.min(energyKwh, insideKwh);
        leastKwh += Math.max(0, neededKwh - (allKwh - insideKwh));
      }

      assertThat(
              sumOf(
                  aggregate.get("most"), set, (count, inside, outside) -> Math.min(count, inside)))
          .as("The most in the steps " + set)
          .isCloseTo(mostKwh, within(1e-9));
      assertThat(
              sumOf(
                  aggregate.get("least"),
                  set,
                  (count, inside, outside) -> Math.max(0, count - outside)))
          .as("The least in the steps " + set)
          .isCloseTo(leastKwh, within(1e-9));
    }
  }

  /** How many times a row's kWh count towards a bound. */
  private interface RowRule {
    int times(int count, int inside, int outside);
  }

  private static double sumOf(JsonNode table, BitSet set, RowRule rule) {
    double kwh = 0;
    for (JsonNode row : table) {
      int first = row.get(0).asInt();
      int end = row.get(1).asInt() + 1;
      int inside = set.get(first, end).cardinality();
      kwh += row.get(3).asDouble() * rule.times(row.get(2).asInt(), inside, end - first - inside);
    }
    return kwh;
  }

  /** What a car takes in a step of an hour, if it charges for all the time that it is there. */
  private static double fullPowerKwh(NamedCsvRecord car, Instant start, int step) {
    long from = start.getEpochSecond() + 3600L * step;
    long arrival = OffsetDateTime.parse(car.getField("arrival")).toEpochSecond();
    long departure = OffsetDateTime.parse(car.getField("departure")).toEpochSecond();
    long seconds = Math.max(0, Math.min(departure, from + 3600) - Math.max(arrival, from));
    return Double.parseDouble(car.getField("max_power_kw")) * seconds / 3600;
  }

  @Test
  void javaExamplesPrintWhatTheGuideSays() throws Exception {
    List<String> programs = Manual.blocks("docs/java-api.md", "java");
    List<String> outputs = Manual.blocks("docs/java-api.md", "text");
    assertThat(programs).hasSameSizeAs(outputs).isNotEmpty();
    for (int index = 0; index < programs.size(); index++) {
      Path source = Cli.write(folder.resolve("Example.java"), programs.get(index));
      Process java =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-cp",
                  System.getProperty("java.class.path"),
                  source.toString())
              .redirectErrorStream(true)
              .start();
      assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .isEqualToNormalizingNewlines(outputs.get(index));
      assertThat(java.waitFor()).isZero();
    }
  }
}
