package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;
import static org.flexhedra.formats.read.SeriesKind.GENERATION;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a series' file says outside its column's name, and the guesses that must not be silent. */
class SeriesDoubtsTest {
  private static final String TEN = "2026-01-15T10:00Z";
  private static final String ONE_COLUMN = "2026-01-15 10:00,1500\n2026-01-15 11:00,2500\n";
  private static final String TWO_COLUMNS = "2026-01-15 10:00,50,1.5\n2026-01-15 11:00,50,2.5\n";

  @Test
  void ratingAboveTheHeaderIsNotTheUnitOfTheRows() {
    String text = "Plant,Roof\nSize,9.8,kW\n\nTime,Yield\n" + ONE_COLUMN;

    assertThat(series(text, options(GENERATION)).reading().warnings())
        .anyMatch(warning -> warning.contains("gives no unit for \"Yield\""));
    assertRefused(
        () -> series(text.replace("Yield", "Consumption"), options(BASE_LOAD)),
        "does not say the unit");
  }

  @Test
  void meterThatIsCalledGasAboveTheHeaderIsRefusedUntilItsColumnIsNamed() {
    String text = "Service,Gas\nUnit,kWh\n\nTime,Usage\n" + ONE_COLUMN;

    assertRefused(() -> series(text, options(BASE_LOAD)), "\"Gas\"", "--base-load-column NAME");
    assertThat(values(series(text, options(BASE_LOAD).column("Usage")), TEN, 1))
        .containsExactly(1500);
  }

  @ParameterizedTest
  @CsvSource({
    "BASE_LOAD,Water heating (kW)",
    "GENERATION,Gas engine output (kW)",
    "PRICES,Eau Claire price (USD/kWh)"
  })
  void nameThatOnlyMentionsAUtilityIsReadWithAWarning(SeriesKind kind, String name) {
    for (String text :
        List.of(
            "time," + name + "\n" + TWO_COLUMNS.replace(",50", ""),
            "time,Voltage," + name + "\n" + TWO_COLUMNS)) {
      SeriesFile file = series(text, options(kind));

      assertThat(values(file, TEN, 2)).containsExactly(1.5, 2.5);
      assertThat(file.reading().warnings())
          .singleElement()
          .asString()
          .contains(name, "read as electricity");
      assertThat(series(text, options(kind).column(name)).reading().warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Gas usage (kWh)", "Heat demand (kW)", "Fernwärme [kWh]"})
  void nameThatIsPlainlyAUtilityIsRefused(String name) {
    assertRefused(
        () -> series("time," + name + "\n" + ONE_COLUMN, options(BASE_LOAD)), "not the base load");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Address,Water Lane", "Supplier,Gas and Electricity"})
  void otherMentionsAboveTheHeaderDoNotCount(String line) {
    String text = line + "\n\nTime,Usage (Wh)\n" + ONE_COLUMN;

    assertThat(values(series(text, options(BASE_LOAD)), TEN, 1)).containsExactly(1.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "kvar", "MJ"})
  void rowOfUnitsThatCannotBeConvertedIsRefusedByTheColumnsName(String unit) {
    assertRefused(
        () -> series("Time,Load\n-," + unit + "\n" + ONE_COLUMN, options(BASE_LOAD)),
        "\"Load (" + unit + ")\"",
        "cannot be turned into kW");
  }

  @ParameterizedTest
  @CsvSource({"Water Lane (kW),Hill Road (kW)", "Depot,Office"})
  void columnThatIsPassedOverOnAGuessIsNamed(String passed, String taken) {
    String text = "time," + passed + "," + taken + "\n" + TWO_COLUMNS;

    assertThat(series(text, options(BASE_LOAD).column(":kW")).reading().warnings())
        .singleElement()
        .asString()
        .contains("also has \"" + passed + "\"");
    assertThat(series(text, options(BASE_LOAD).column(taken + ":kW")).reading().warnings())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Gas (kWh),Electricity (kWh)", "Site,Load (kW)"})
  void columnThatIsPlainlySomethingElseIsNot(String header) {
    assertThat(
            series("time," + header + "\n" + TWO_COLUMNS, options(BASE_LOAD)).reading().warnings())
        .isEmpty();
  }

  @Test
  void surplusIsNoPartOfALoad() {
    String text = "time,surplusEnergyKWh,consumptionKWh\n" + TWO_COLUMNS;

    assertThat(values(series(text, options(BASE_LOAD)), TEN, 2)).containsExactly(1.5, 2.5);
  }

  @Test
  void phasesThatAreLetteredAreAdvisedAsASum() {
    String text = "time,a_power_w,b_power_w\n" + TWO_COLUMNS;

    assertRefused(() -> series(text, options(BASE_LOAD)), "a_power_w+b_power_w");
  }

  @Test
  void nightWithoutRowsOfWindStaysAGap() {
    String text =
        "time,type,kW\n"
            + rows(
                22,
                at ->
                    "2026-01-%d %02d:00,Wind,%d"
                        .formatted(15 + at / 11, 7 + at % 11, 6 - Math.abs(at % 11 - 5)));
    String midnight = "2026-01-16T00:00Z";

    assertThat(values(series(text.replace("Wind", "Solar"), options(GENERATION)), midnight, 1))
        .containsExactly(0);
    assertRefused(() -> values(series(text, options(GENERATION)), midnight, 1), "gap");
  }
}
