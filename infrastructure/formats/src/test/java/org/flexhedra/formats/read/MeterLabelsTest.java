package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Meters' files that say little of what their rows are. */
class MeterLabelsTest {
  private static final String TEN = "2026-01-15T10:00Z";

  private static String hourly(String header, String... rows) {
    StringBuilder text = new StringBuilder("time," + header + "\n");
    for (int row = 0; row < rows.length; row++) {
      text.append("2026-01-15T").append(10 + row).append(":00Z,").append(rows[row]).append('\n');
    }
    return text.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "1.8.0,2.8.0",
    "1-0:1.29.0,1-0:2.29.0",
    "received,sent",
    "Energy delivered,Energy received",
    "IN,OUT"
  })
  void rowsOfOppositeWaysAreNotOneLoad(String drawn, String fed) {
    String inTurns = hourly("kind,kW", drawn + ",3", fed + ",9", drawn + ",2", fed + ",8");
    String together = inTurns.replace("T11", "T10").replace("T12", "T11").replace("T13", "T11");

    assertRefused(() -> series(inTurns, options(BASE_LOAD)), drawn, fed, "opposite ways");
    assertRefused(() -> series(together, options(BASE_LOAD)), drawn, fed, "opposite ways");
    assertThat(values(series(together, options(BASE_LOAD).column(drawn)), TEN, 2))
        .containsExactly(3, 2);
  }

  @ParameterizedTest
  @CsvSource({"sent,pending", "2.8.0,2.8.0", "actual,estimated"})
  void otherLabelsLeaveTheRowsTogether(String one, String other) {
    String text = hourly("kind,kW", one + ",3", other + ",9", one + ",2", other + ",8");

    assertThat(values(series(text, options(BASE_LOAD)), TEN, 4)).containsExactly(3, 9, 2, 8);
  }

  @Test
  void fewEnergiesThatNeverFallAreWarnedOf() {
    String text = hourly("Energy (kWh)", "0", "2", "5", "6", "6");

    assertThat(series(text, options(BASE_LOAD)).reading().warnings())
        .singleElement()
        .asString()
        .contains("never fall", "kWh meter");
    assertThat(values(series(text, options(BASE_LOAD).column("Energy (kWh):kWh meter")), TEN, 4))
        .containsExactly(2, 3, 1, 0);
    assertThat(series(text, options(BASE_LOAD).column(":kWh")).reading().warnings()).isEmpty();
  }

  @Test
  void letterPIsActiveEnergyInALoadAndPenceInAPrice() {
    String text = hourly("P (kWh),Q (kvarh)", "3,9", "2,8");

    assertThat(values(series(text, options(BASE_LOAD)), TEN, 2)).containsExactly(3, 2);
    assertThat(values(prices(hourly("P (kWh)", "30", "20")), TEN, 2)).containsExactly(0.3, 0.2);
  }
}
