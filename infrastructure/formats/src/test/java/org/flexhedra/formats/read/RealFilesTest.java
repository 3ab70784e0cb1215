package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Publishers' own files, which are not part of the project and are read where they lie. */
class RealFilesTest {
  private static final Path DATA =
      Path.of(System.getProperty("flexhedra.root", "."), "..", "shared", "data");

  @ParameterizedTest
  @CsvSource({
    "elaad_2019.csv, Europe/Amsterdam, 9044, 0, 123309.49",
    "norway_residential.csv, Europe/Oslo, 6878, 51, 87107.30",
    "uk_dft_2017.csv, Europe/London, 5000, 0, 38276.93",
    "boulder.csv, America/Denver, 3000, 22, 20368.83",
    "acn_office.json, UTC, 1481, 0, 25099.70",
    "epfl_fast_charging.xlsx, Europe/Zurich, 1878, 0, 60441.94"
  })
  void logGivesItsCountsAndEnergy(String name, ZoneId zone, int rows, int unusable, double kwh) {
    SessionLog log = log(name, options().zone(zone).maxPowerKw(7));
    assertTotals(log, rows, unusable, kwh);
    assertThat(log.reading().warnings()).isEmpty();
  }

  @Test
  void logInWattHoursAsksForItsUnits() {
    String name = "dutch_public_2018.csv";
    Input input = input("sessions/" + name);
    assertRefused(
        () -> SessionReader.read(input, options().build()),
        "energy=TotalEnergy:Wh",
        "max-power=MaxPower:W");
    assertTotals(
        log(name, options().column("energy=TotalEnergy:Wh").column("max-power=MaxPower:W")),
        10_188,
        7,
        95_440.02);
  }

  @Test
  void logWithSwappedDaysAndMonthsWarnsOfLongStays() {
    SessionLog log = log("dundee_2018.csv", options().maxPowerKw(7));
    assertThat(log.rowsRead()).isEqualTo(1250);
    assertThat(log.reading().warnings()).singleElement().asString().contains("months");
  }

  // The counts and sums come from a separate script that ignores the files' times.
  @ParameterizedTest
  @CsvSource({
    "prices/smard_prices_2019_hour.csv, PRICES, Niederlande, 2019-01-01T00:00+01:00, 9504,"
        + " 388.47957",
    "prices/entsoe_tp_de_2024.csv, PRICES, , 2024-01-01T00:00+01:00, 6647, 468.5808",
    "prices/octopus_agile_2022_23.csv, PRICES, , 2022-11-01T00:00Z, 17378, 4482.5385",
    "prices/octopus_agile_negative_2020-05-23.json, PRICES, , 2020-05-23T00:00Z, 11, -0.598395",
    "prices/awattar_marketdata.json, PRICES, , 2025-08-02T05:00Z, 17, 0.94506",
    "signals/neso_demand_2024.csv, SIGNAL, ND, 2024-01-01T00:00Z, 4500, 133371276000.0",
    "signals/smard_load_2024.csv, BASE_LOAD, Netzlast, 2024-01-01T00:00+01:00, 9000,"
        + " 510718575000.0",
    "prices/entsoe_a44_be_60m_15m_mix.xml, PRICES, , 2024-10-05T22:00Z, 288, 17.52884",
    "prices/entsoe_a44_de_60m_15m_overlap.xml, PRICES, , 2024-10-05T22:00Z, 48, 3.32683",
    "prices/entsoe_a44_es.xml, PRICES, , 2025-09-28T22:00Z, 384, 30.25189"
  })
  void seriesCoversItsWholeSpan(
      String name, SeriesKind kind, String column, String start, int steps, double sum) {
    SeriesFile file = SeriesReader.read(input(name), options(kind).column(column).build());
    assertThat(Arrays.stream(values(file, start, steps)).sum())
        .isCloseTo(sum, within(1e-10 * Math.abs(sum)));
  }

  @Test
  void agileTableLacksTheRepeatedHour() {
    SeriesFile file =
        SeriesReader.read(
            input("prices/octopus_agile_2022_23.csv"), options(SeriesKind.PRICES).build());
    assertRefused(
        () -> values(file, "2023-10-28T12:00Z", 48), "from 2023-10-29T01:00Z to 2023-10-29T02:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "entsoe_ack_no_data.xml, No matching data found",
    "energinet_elspot_excel_mangled.csv, spreadsheet"
  })
  void fileWithNoUsablePricesIsRefused(String name, String cause) {
    Input input = input("prices/" + name);
    assertRefused(() -> SeriesReader.read(input, options(SeriesKind.PRICES).build()), cause);
  }

  private static void assertTotals(SessionLog log, int rows, int unusable, double kwh) {
    assertThat(log.rowsRead()).isEqualTo(rows);
    assertThat(log.skipped()).hasSize(unusable);
    assertThat(IntStream.range(0, log.fleet().size()).mapToDouble(log.fleet()::energyKwh).sum())
        .isCloseTo(kwh, within(0.005));
  }

  private static SessionLog log(String name, SessionOptions.Builder options) {
    return SessionReader.read(input("sessions/" + name), options.build());
  }

  private static Input input(String name) {
    assumeTrue(Files.isDirectory(DATA), "Skipped: the publishers' files are not at " + DATA);
    return Input.ofFile(DATA.resolve(name));
  }
}
