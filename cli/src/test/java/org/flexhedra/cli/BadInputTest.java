package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw\n";
  private static final String STAY = ",2026-01-15T18:00Z,2026-01-15T20:00Z,";
  private static final String GOOD = HEADER + "a" + STAY + "4,7\n";

  @TempDir Path folder;

  private Path sessions(String text) {
    return Cli.write(folder.resolve("sessions.csv"), text);
  }

  @Test
  void missingAndEmptyFilesAreNamed() {
    Cli.run("plan", folder.resolve("nowhere.csv")).isRefused("nowhere.csv");
    Cli.run("plan", sessions("")).isRefused("sessions.csv", "empty");
  }

  @Test
  void duplicateIdNamesBothLines() {
    Cli.run("plan", sessions(GOOD + "b" + STAY + "4,7\na" + STAY + "1,7\n"))
        .isRefused("sessions.csv", "\"a\"", "2", "4");
  }

  @ParameterizedTest
  @CsvSource({"'NaN,7',NaN", "'4,-7',-7", "'-4,7',-4"})
  void rowThatCannotBeASessionIsSkippedWithItsLineAndValue(String numbers, String value) {
    Path file = sessions(GOOD + "b" + STAY + numbers + "\n");

    Cli run = Cli.run("plan", file, "--json --out", folder.resolve("out")).exits(0);

    assertThat(run.number("/sessions/read")).isEqualTo(2);
    assertThat(run.number("/sessions/skipped")).isEqualTo(1);
    assertThat(run.err()).contains("1 row skipped", "line 3", value);
    assertThat(Cli.read(folder.resolve("out/problems.csv"))).contains("3,b,skipped,", value);
    Cli.run("plan", file, "--strict").isRefused("ine 3", value);
  }

  @ParameterizedTest
  @CsvSource({
    "--limit NaN,--limit NaN",
    "--limit -5,--limit -5",
    "--limit 40kW,40kW",
    "--price-slope -1,--price-slope is -1",
    "--energy-value 10d,10d",
    "--max-power NaN,NaN",
    "--norm 0.5,--norm 0.5",
    "--objective track,--signal",
    "--objective cost,--prices",
    "--method simplex,'Available: auto, split, flow'",
    "--zone Mars/Olympus,Europe/Berlin",
    "--step 0m,--step",
    "--step 1s --end 2027-01-01,'110,000'",
    "--start tomorrow,--start",
    "--prices-column x,--prices FILE",
    "--limt 5,--limit"
  })
  void badOptionIsRefusedWithTheWayOut(String options, String words) {
    Cli.run("plan", sessions(GOOD), options, "--out", folder.resolve("out")).isRefused(words);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void outputNeverReplacesAnInput() {
    Path planned = Cli.write(folder.resolve("planned.csv"), GOOD);

    Cli.run("plan", planned, "--out", folder).isRefused("planned.csv", "input");
    assertThat(planned).hasContent(GOOD);
  }

  @Test
  void controlCharactersOfAFileNeverReachTheTerminal() {
    String id = "\033[2Jx";

    Cli run = Cli.run("plan", sessions(GOOD + id + STAY + "4,7\n" + id + STAY + "4,7\n"));

    assertThat(run.exits(2).err()).doesNotContain("\033").contains("[2Jx");
  }
}
