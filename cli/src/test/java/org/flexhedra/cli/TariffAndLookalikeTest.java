package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TariffAndLookalikeTest {
  private static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw\n";

  @TempDir Path folder;

  @Test
  void surchargeIsAddedToATariffBeforeTax() {
    Path tariff =
        Cli.write(
            folder.resolve("tariff.csv"),
            "from,to,price_per_kwh\n07:00,23:00,0.3\n23:00,07:00,0.1\n");
    String car = HEADER + "a,2026-10-24T18:00,2026-10-25T09:00,10,1\n";
    // The night of the clock change has nine cheap hours.
    Cli run =
        Cli.runWithInput(
                car,
                "plan - --zone Europe/Berlin --json --surcharge 0.05 --tax 20% --prices",
                tariff)
            .exits(0);
    assertThat(run.number("/cost")).isCloseTo((9 * 0.15 + 0.35) * 1.2, within(1e-6));
    Cli.runWithInput(car, "plan - --tax 21 --prices", tariff).isRefused("--tax", "21%");
    Cli.runWithInput(car, "plan - --surcharge 0.1").isRefused("--surcharge", "--prices");
  }

  @Test
  void lookalikesKeepALogsTimesOfDayStaysAndEnergies() {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            HEADER
                + "a,2019-07-01T18:00,2019-07-02T06:00,20,11\n"
                + "b,2019-01-05T08:00,2019-01-05T09:00,3,7\n");
    Cli run = Cli.run("generate --count 200 --zone Europe/Berlin --like", log).exits(0);
    var rows = Cli.rows(Cli.write(folder.resolve("like.csv"), run.out()));
    assertThat(rows)
        .hasSize(200)
        .allSatisfy(
            row -> {
              OffsetDateTime arrival = OffsetDateTime.parse(row.getField("arrival"));
              boolean night = row.getField("energy_kwh").equals("20");
              assertThat(arrival)
                  .isCloseTo(
                      OffsetDateTime.parse(
                          night ? "2026-01-15T18:00+01:00" : "2026-01-16T08:00+01:00"),
                      within(15, ChronoUnit.MINUTES));
              assertThat(OffsetDateTime.parse(row.getField("departure")))
                  .isEqualTo(arrival.plusHours(night ? 12 : 1));
            });
    assertThat(rows.stream().map(row -> row.getField("max_power_kw"))).containsOnly("11", "7");
    Cli.run("generate --max-power 50").isRefused("--max-power", "--like");
    Cli.run("generate --profile home --like", log).isRefused("--profile", "--like");
  }
}
