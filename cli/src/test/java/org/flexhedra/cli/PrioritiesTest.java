package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The column priority, from a log to the files, the page, the audit and a replay. */
class PrioritiesTest {
  private static final String LOG =
      """
      id,arrival,departure,energy_kwh,max_power_kw,priority,driver
      van,2026-01-15T18:00,2026-01-15T19:00,10,10,2,Ada
      taxi,2026-01-15T18:00,2026-01-15T20:00,10,10,2,
      guest,2026-01-15T19:00,2026-01-15T20:00,10,10,-1,Bo
      """;

  @TempDir Path folder;

  private Path plan(String log) {
    Path plan = folder.resolve("plan");
    Cli.runWithInput(log, "plan - --prices 0.2 --step 1h --limit 12 --out", plan).exits(3);
    return plan;
  }

  @Test
  void shortCarIsNamedWithItsPriority() {
    Path plan = plan(LOG);

    assertThat(Cli.column(plan.resolve("problems.csv"), "id")).containsExactly("guest");
    assertThat(Cli.read(plan.resolve("report.html")))
        .contains("it needs 10 kWh, but at priority -1 the limit leaves it 4 kWh");
    assertThat(Cli.column(plan.resolve("planned.csv"), "driver")).containsExactly("Ada", "", "Bo");
    Cli.run("verify", plan).exits(0);
  }

  /** The van never meets the guest. It could only gain if the taxi took the guest's hour. */
  @Test
  void auditFindsEnergyThatWentToALowerPriorityThroughAThirdCar() {
    Path plan = plan(LOG.replace(",2,Ada", ",-5,Ada").replace(",-1,Bo", ",1,Bo"));
    Cli.run("verify", plan).exits(0);
    Path planned = plan.resolve("planned.csv");
    Cli.write(planned, Cli.read(planned).replaceFirst("'?-5,Ada", "2,Ada"));

    assertThat(Cli.run("verify", plan).exits(3).out().replaceAll("\\s+", " "))
        .contains("\"van\" of priority 2 is short of energy that goes to \"guest\" of priority 1.");
  }

  @Test
  void replayServesTheHigherPriorityFirst() {
    String log =
        """
        id,arrival,departure,energy_kwh,max_power_kw,priority
        pool,2026-01-15T18:00,2026-01-15T20:00,20,10,%d
        staff,2026-01-15T18:00,2026-01-15T20:00,5,10,0
        """;
    // Of 20 kWh, the pool car takes all and one driver is short, or equals both get four fifths.
    for (int priority = 0; priority < 2; priority++) {
      Cli replay =
          Cli.runWithInput(log.formatted(priority), "simulate - --prices 0.2 --limit 10 --json");

      assertThat(replay.number("/rolling/short_driver_share")).isEqualTo(priority == 0 ? 1 : 0.5);
    }
  }
}
