package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;
import static org.flexhedra.formats.read.SeriesKind.GENERATION;

import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meters and inverters: what they list beside electricity, their nights and their counters. */
class MeteredSeriesTest {
  private static final String NOON = "2026-07-20T12:00Z";
  private static final String EVENING = "2026-07-20T20:00Z";

  @ParameterizedTest
  @CsvSource({
    "Electricity,Gas (kWh)",
    "Strom,Fernwärme [kWh]",
    "Électricité,Gaz (kWh)",
    "Stroom (kWh),Gasverbruik (kWh)",
    "Main (kW),Heat load (kW)",
    "Hall (kWh),Water consumption (m3)",
    "Wärmepumpe (kWh),Warmwasser (kWh)",
    "Heat pump (kW),Steam (kW)",
    "Wirkleistung (kW),Blindleistung",
    "Active (kWh),Reactive energy (kWh)",
    "Site (kW),Reactive (kvarh)",
    "Low voltage load (kW),Voltage (V)",
    "Feeder (kW),Temperature value"
  })
  void electricityIsTakenBeforeWhatIsListedBesideIt(String wanted, String other) {
    String text = hourly(other + "," + wanted, NOON, "70,2 90,3");

    assertThat(values(series(text, options(BASE_LOAD)), NOON, 2)).containsExactly(2, 3);
  }

  @Test
  void unitThatIsBorrowedFromGasIsWarnedOf() {
    String text = hourly("Electricity,Gas (kWh)", NOON, "2,70 3,90");

    assertThat(series(text, options(BASE_LOAD)).reading().warnings())
        .singleElement()
        .asString()
        .contains("no unit", "in kWh");
    assertRefused(
        () -> series(text.replace("kWh", "MWh"), options(BASE_LOAD)), "Electricity", "unit");
  }

  @Test
  void gasIsToldByItsRowsAndAmongPrices() {
    String gas = "2026-07-20T12:00Z,Natural gas usage,70\n2026-07-20T13:00Z,Natural gas usage,90\n";
    String power = "2026-07-20T12:00Z,Electric usage,2\n2026-07-20T13:00Z,Electric usage,3\n";
    String header = "time,type,kWh\n";

    assertThat(values(series(header + gas + power, options(BASE_LOAD)), NOON, 2))
        .containsExactly(2, 3);
    assertRefused(
        () -> series(header + gas, options(BASE_LOAD)), "Natural gas usage", "not the base load");
    assertThat(
            values(prices(hourly("Gaspreis (ct/kWh),Strom (ct/kWh)", NOON, "9,30 9,20")), NOON, 2))
        .containsExactly(0.3, 0.2);
  }

  @ParameterizedTest
  @CsvSource({
    "BASE_LOAD,Gas (kWh),gas",
    "BASE_LOAD,Chaleur (kWh),heat",
    "BASE_LOAD,Reactive power,reactive",
    "BASE_LOAD,Spannung,voltage",
    "GENERATION,solar_radiation,irradiance",
    "GENERATION,GHI,irradiance",
    "GENERATION,solar_w_m2,irradiance",
    "GENERATION,Globalstrahlung (W/m²),irradiance",
    "GENERATION,Rayonnement solaire,irradiance",
    "GENERATION,wind_speed,something else",
    "GENERATION,PV temperature,something else",
    "GENERATION,solar capacity factor,something else"
  })
  void somethingElseAloneIsRefusedUntilTheUserInsists(SeriesKind kind, String name, String what) {
    String text = hourly(name, NOON, "2 3");

    assertRefused(() -> series(text, options(kind)), name, what);
    assertThat(values(series(text, options(kind).column(name + ":kW")), NOON, 2))
        .containsExactly(2, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"V", "°C", "m³", "L", "Hz", "kvarh", "W/m²"})
  void columnOfUnitsMaySayThatItIsSomethingElse(String unit) {
    String text = hourly("value,unit", NOON, "2," + unit + " 3," + unit);

    assertRefused(() -> series(text, options(BASE_LOAD)), unit);
  }

  @Test
  void namingIrradianceDoesNotMakeItAPower() {
    String text =
        hourly("solar_radiation,DC power (W),AC power (W)", NOON, "600,2100,2000 700,3100,3000");

    assertRefused(() -> series(text, options(GENERATION).column("solar")), "irradiance");
    assertThat(values(series(text, options(GENERATION)), NOON, 2)).containsExactly(2, 3);
  }

  // An x is a row that is left out.
  @ParameterizedTest
  @CsvSource({
    "PV (kW), 2026-07-20T02:00Z, 0 null null 0 1 4, 5",
    "PV (kWh), 2026-07-20T02:00Z, - - - 1 2 4, 7",
    "Ertrag (kWh), 2026-07-20T16:00Z, 4 2 1 n/a n/a n/a, 7",
    "PV (kW), 2026-07-20T16:00Z, 4 3 2 1 x x x x x x x x x x 1 2 3 4, 20",
    "PV (kWh), 2026-07-20T17:00Z, 3 2 x x x x x x x x x x x 2 3, 10",
    // In Australia, and in UTC.
    "PV (kW), 2026-07-20T00:00Z, 7 8 9 8 7 4 2 1 x x x x x x x x x x x x x 1 2 4 7 8, 68"
  })
  void inverterSleepsAtNight(String name, String start, String cells, double kwh) {
    SeriesFile file = series(hourly(name, start, cells), options(GENERATION));

    assertThat(Arrays.stream(values(file, start, cells.split(" ", -1).length)).sum())
        .isEqualTo(kwh);
    assertThat(file.reading().warnings()).singleElement().asString().contains("at night", "as 0");
  }

  @ParameterizedTest
  @CsvSource({
    "GENERATION, PV (kW), 2026-07-20T08:00Z, 1 3 null 4 5",
    "GENERATION, PV (kW), 2026-07-20T08:00Z, 0 0 - - - - - - - - - - 0 0",
    "GENERATION, PV (kW), 2026-07-20T13:00Z, 5 5 - - - - - - - - - - - - - - - 1 2",
    "GENERATION, PV (kW), 2026-07-20T13:00Z, 5 2 - - - - - - - - - - - - - - - 1 2",
    "GENERATION, Wind (kW), 2026-07-20T01:00Z, 0 null 0 4",
    "GENERATION, Generation (kW), 2026-07-20T23:00Z, 9 8 1 null 1 7",
    "BASE_LOAD, Load (kW), 2026-07-20T01:00Z, 0 null 0 4"
  })
  void outageStaysAGap(SeriesKind kind, String name, String start, String cells) {
    SeriesFile file = series(hourly(name, start, cells), options(kind));

    assertRefused(() -> values(file, start, cells.split(" ", -1).length), "has no value from");
  }

  @ParameterizedTest
  @CsvSource({
    "GENERATION, Daily Yield, 5 7 8 8 0 0 1 3, 2 1 0 0 0 1 2",
    "GENERATION, Tagesertrag, 5 7 0 0 0 0 0 9, 2 0 0 0 0 0 9",
    "GENERATION, Yield, 5 7 8 8 8 8 0 3, 2 1 0 0 0 0 3",
    // The reading at midnight closes the day, or opens the next and hides an hour.
    "BASE_LOAD, Energy today, 20 22 23 25 28 1 3, 2 1 2 3 1 2",
    "BASE_LOAD, Verbruik, 20 22 23 25 0 1 3, 2 1 2 2 1 2",
    "BASE_LOAD, Monthly energy, 900 902 903 905 908 1 3, 2 1 2 3 1 2",
    "BASE_LOAD, E-Today, 20 22 1 3 4, 2 1 2 1"
  })
  void counterStartsAgain(SeriesKind kind, String name, String readings, String powers) {
    double[] expected =
        Arrays.stream(powers.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    SeriesFile file = series(hourly(name, EVENING, readings), options(kind).column(":kWh meter"));

    assertThat(values(file, EVENING, expected.length)).containsExactly(expected);
    assertThat(file.reading().description()).contains("counter");
    assertThat(file.reading().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"5 7 8 10 0 1 3", "5 7 8 8 8 8 0 1 3", "5 7 8 0 0 0 0 1 3"})
  void counterOfDaysIsNotTakenForEachHoursEnergy(String readings) {
    String text = hourly("Energy (kWh)", EVENING, readings);

    assertRefused(() -> series(text, options(BASE_LOAD)), "may be a meter's readings");
  }

  @ParameterizedTest
  @CsvSource({
    "Total, 2026-07-20T20:00Z, 5000 5002 5003 5005 2 4",
    "Total, 2026-07-20T20:00Z, 5000 5002 0 0 5009 5011",
    "Energy today, 2026-07-20T10:00Z, 8 10 0 14 16 18"
  })
  void newMeterOrFailedReadingIsNoReset(String name, String start, String readings) {
    SeriesFile file =
        series(hourly(name, start, readings), options(BASE_LOAD).column(":kWh meter"));

    assertRefused(() -> values(file, start, 5), "has no value from");
    assertThat(file.reading().warnings()).singleElement().asString().contains("falls");
  }

  @Test
  void lifetimeCounterThatShowsZeroAtNightMakesNoSpikeAtDawn() {
    String text =
        hourly("Total yield", "2026-07-20T17:00Z", "5000 5004 5005 0 0 0 0 0 0 0 0 0 0 5006 5008");
    SeriesFile file = series(text, options(GENERATION).column(":kWh meter"));

    assertThat(values(file, "2026-07-20T17:00Z", 14))
        .containsExactly(4, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2);
  }

  private static String hourly(String names, String start, String cells) {
    String[] each = cells.split(" ", -1);
    return "time,"
        + names
        + "\n"
        + rows(
            each.length,
            hour ->
                each[hour].equals("x")
                    ? ""
                    : time(start).plus(Duration.ofHours(hour)) + "," + each[hour]);
  }
}
