package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatedDeparturesTest {
  @TempDir Path folder;

  private Cli replay(String text, Object... options) {
    Path prices =
        Cli.write(
            folder.resolve("prices.csv"),
            "from,to,price_per_kwh\n00:00,13:00,0.3\n13:00,24:00,0.1\n");
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "simulate",
                    Cli.write(folder.resolve("log"), text),
                    "--prices",
                    prices,
                    "--zone UTC --max-power 10 --step 1h --departures stated --json"),
                Stream.of(options))
            .toArray());
  }

  /** The driver says 14:00 and leaves at 13:30, half way through the cheap hour. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "arrival,stated_departure,departure,energy_kwh/2026-06-15 10:00,2026-06-15 14:00,2026-06-15"
            + " 13:30,10",
        "arrival,departure,estimated_departure,energy_kwh/2026-06-15 10:00,2026-06-15"
            + " 13:30,2026-06-15 14:00,10",
        "start,Planned departure,end,kWh/2026-06-15 10:00,14:00,2026-06-15 13:30,10",
        "Ankunft;Geplante Abfahrt;Abfahrt;Energie (kWh)/15.06.2026 10:00;15.06.2026"
            + " 14:00;15.06.2026 13:30;10",
        """
        {"_items": [{"connectionTime": "Mon, 15 Jun 2026 10:00:00 GMT", "disconnectTime": "Mon, 15 Jun 2026 13:30:00 GMT", "kWhDelivered": 10,
          "userInputs": [{"requestedDeparture": "Mon, 15 Jun 2026 14:00:00 GMT"}, {"requestedDeparture": "Mon, 15 Jun 2026 12:00:00 GMT"}]}]}\
        """
      })
  void statementIsReadUnderItsUsualNames(String text) {
    Cli run = replay(text.replace('/', '\n') + "\n").exits(0);
    assertThat(
            List.of(
                run.number("/rolling/unserved_share"),
                run.number("/rolling/short_driver_share"),
                run.number("/rolling/cost_per_kwh")))
        .containsExactly(0.5, 1.0, 0.1);
  }

  @Test
  void planUsesAStatementOnlyWhereTheDepartureIsMissing() {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,stated_departure,energy_kwh
            gone,2026-06-15T10:00Z,2026-06-15T12:00Z,2026-06-15T15:00Z,5
            here,2026-06-15T10:00Z,,2026-06-15T14:00Z,5
            vague,2026-06-15T10:00Z,2026-06-15T11:00Z,soon,5
            """);
    assertThat(
            Cli.run("plan", log, "--zone UTC --max-power 10 --strict --out", folder.resolve("out"))
                .exits(0)
                .err())
        .contains("line 4", "\"soon\"");
    assertThat(Cli.column(folder.resolve("out/planned.csv"), "departure"))
        .containsExactly("2026-06-15T12:00:00Z", "2026-06-15T14:00:00Z", "2026-06-15T11:00:00Z");
  }

  @Test
  void logWithNoStatementsIsRefused() {
    replay(
            "arrival,departure,stated_departure,energy_kwh\n"
                + "2026-06-15 10:00,2026-06-15 13:30,2026-06-15 13:30,10\n")
        .isRefused("none of the 1 sessions", "stated_departure");
  }

  @Test
  void historyMayNameItsStatementsAsTheLogDoesNot() {
    Path history =
        Cli.write(
            folder.resolve("history.csv"),
            Cli.read(Cli.ROOT.resolve("examples/site/history.csv"))
                .replace("stated_departure", "word"));
    Cli run =
        Cli.run(
            "plan",
            Cli.ROOT.resolve("examples/sessions.csv"),
            "--prices 0.2 --column stated-departure=word --column id=id --json --history",
            history);
    assertThat(run.exits(0).number("/hedge/statements")).isEqualTo(280);
  }

  @Test
  void summarySaysWhatWasLearned() {
    Cli run =
        Cli.run(
                "plan",
                Cli.ROOT.resolve("examples/sessions.csv"),
                "--prices",
                Cli.ROOT.resolve("examples/prices.csv"),
                "--history",
                Cli.ROOT.resolve("examples/site/history.csv"),
                "--json")
            .exits(0);
    long early =
        Cli.rows(Cli.ROOT.resolve("examples/site/history.csv")).stream()
            .filter(
                row -> row.getField("departure").compareTo(row.getField("stated_departure")) < 0)
            .count();
    assertThat(run.number("/hedge/left_early")).isEqualTo((double) early);
    assertThat(run.number("/hedge/expected_missing_kwh"))
        .isLessThan(run.number("/hedge/unhedged_missing_kwh"));
  }
}
