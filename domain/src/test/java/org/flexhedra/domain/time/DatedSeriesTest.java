package org.flexhedra.domain.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.flexhedra.domain.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatedSeriesTest {
  private static final Instant MIDNIGHT = Instant.parse("2026-01-15T00:00:00Z");

  @Test
  void valueHoldsUntilTheNextRowAndTheLastForOneMoreInterval() {
    assertThat(rowsAt("18 19").meanPerStep(hours(18, 20, 30))).containsExactly(1, 1, 2, 2);
  }

  @Test
  void meansThatAreEqualOnPaperAreEqualHere() {
    double[] quarters = {0.1, 0.2, 0.3, 0.6, 0.6, 0.3, 0.2, 0.1, 0.1, 0.2, -0.3, 0};
    DatedSeries.Builder series = DatedSeries.builder("prices");
    for (int quarter = 0; quarter < quarters.length; quarter++) {
      series.add(at(quarter / 4.0), quarters[quarter]);
    }
    assertThat(series.build().meanPerStep(hours(0, 3, 60))).containsExactly(0.3, 0.3, 0);
  }

  @Test
  void stepOfEqualValuesKeepsEveryDigit() {
    DatedSeries series =
        DatedSeries.builder("prices").add(at(0), Math.PI).add(at(0.5), Math.PI).build();
    assertThat(series.meanPerStep(hours(0, 1, 60))).containsExactly(Math.PI);
  }

  @Test
  void shuffledRowsGiveTheMeanOfTheirMinutes() {
    Random random = new Random(7);
    for (int round = 0; round < 100; round++) {
      double[] byMinute = new double[800];
      List<int[]> rows = new ArrayList<>();
      for (int from = 0, to; from < 700; from = to) {
        to = from + 1 + random.nextInt(90);
        rows.add(new int[] {from, to});
        Arrays.fill(byMinute, from, to, random.nextGaussian());
      }
      Collections.shuffle(rows, random);
      DatedSeries.Builder series = DatedSeries.builder("load");
      rows.forEach(row -> series.add(at(row[0] / 60.0), at(row[1] / 60.0), byMinute[row[0]]));
      double[] means = series.build().meanPerStep(hours(1, 11, 20));
      for (int step = 0; step < means.length; step++) {
        double sum = Arrays.stream(byMinute, 60 + 20 * step, 80 + 20 * step).sum();
        assertThat(means[step]).isCloseTo(sum / 20, within(1e-12));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "18 19 21 22, 20:00, 21:00",
    "18 20 21 22, 19:00, 20:00",
    "18 19 20 22, 21:00, 22:00",
    "10 11 12 13 15 17 18 19 20, 14:00, 15:00",
    "18 19 19.5 20 20.5, 18:30, 19:00",
    "15 16 17 18 18.25 18.5 18.75 19.25 19.5 19.75 20, 19:00, 19:15"
  })
  void missedBeatOfARegularSeriesIsAGap(String rows, String from, String to) {
    assertThatThrownBy(
            () -> rowsAt(rows).meanPerStep(hours(Double.parseDouble(rows.substring(0, 2)), 22, 15)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("no value from 2026-01-15T" + from + "Z to 2026-01-15T" + to + "Z");
  }

  @ParameterizedTest
  @CsvSource({
    "0 17 21, 25",
    "17 21 41 45, 49",
    "17 18 41 42, 43",
    "0 17 18 19 20 31, 42",
    "18 19 19.25 19.5 19.75, 20",
    "16 17 18 18.25 18.5 18.75, 19",
    "18 18.25 18.5 18.75 19 20 21, 22"
  })
  void irregularRowsHoldUntilTheNext(String rows, double end) {
    double[] means =
        rowsAt(rows).meanPerStep(hours(Double.parseDouble(rows.substring(0, 2).strip()), end, 15));
    assertThat(means)
        .isSorted()
        .startsWith(1)
        .endsWith(rows.chars().filter(c -> c == ' ').count() + 1.0);
  }

  @Test
  void faultsOutsideTheHorizonDoNotMatter() {
    DatedSeries series =
        DatedSeries.builder("prices")
            .add(at(0), at(1), 1)
            .add(at(0), at(1), 2)
            .add(at(3), at(4), 3)
            .add(at(5), at(6), 4)
            .add(at(5), at(6), 5)
            .build();
    assertThat(series.meanPerStep(hours(3, 4, 60))).containsExactly(3);
  }

  @Test
  void conflictNamesItsTimeAndBothLines() {
    DatedSeries series =
        DatedSeries.builder("prices.csv")
            .add(at(18), 0.3, 2)
            .add(at(19), 0.28, 3)
            .add(at(19), 0.1, 4)
            .build();
    assertThatThrownBy(() -> series.meanPerStep(hours(18, 20, 60)))
        .hasMessage(
            "prices.csv has two values at 2026-01-15T19:00Z: 0.28 and 0.1, on lines 3 and 4. Keep"
                + " one of them.");
  }

  @Test
  void conflictInsideALongRowIsFound() {
    DatedSeries series =
        DatedSeries.builder("limit").add(at(0), at(24), 40).add(at(17), at(18), 10).build();
    assertThatThrownBy(() -> series.meanPerStep(hours(12, 20, 60)))
        .hasMessageContaining("two values at 2026-01-15T17:00Z");
  }

  @Test
  void equalDuplicatesAreOneValue() {
    DatedSeries series =
        DatedSeries.builder("prices").add(at(0), 1).add(at(1), 2).add(at(1), 2).build();
    assertThat(series.meanPerStep(hours(0, 2, 60))).containsExactly(1, 2);
  }

  @Test
  void missingValueIsAGapThatNamesItsLine() {
    DatedSeries series =
        DatedSeries.builder("prices")
            .add(at(0), 1, 2)
            .addMissing(at(1), 3)
            .add(at(2), 1, 4)
            .build();
    assertThatThrownBy(() -> series.meanPerStep(hours(0, 3, 60)))
        .hasMessageContaining("from 2026-01-15T01:00Z to 2026-01-15T02:00Z (line 3 has none)");
  }

  @Test
  void shortCoverIsShownInTheHorizonsZone() {
    Horizon.Builder berlin = Horizon.builder().zone(ZoneId.of("Europe/Berlin"));
    assertThatThrownBy(() -> rowsAt("18 19").meanPerStep(berlin.start(at(18)).end(at(22)).build()))
        .hasMessageStartingWith(
            "series ends at 2026-01-15T21:00+01:00 but the horizon runs to"
                + " 2026-01-15T23:00+01:00.");
    assertThatThrownBy(() -> rowsAt("18 19").meanPerStep(berlin.start(at(17)).end(at(19)).build()))
        .hasMessageStartingWith(
            "series starts at 2026-01-15T19:00+01:00 but the horizon starts at"
                + " 2026-01-15T18:00+01:00.");
  }

  @ParameterizedTest
  @CsvSource({
    "0 0.5 1, 30",
    "0 1 2 4 5, 60",
    "0 17 21, 60",
    "17.5 21.5, 30",
    "0 1 2 2.25 2.5, 15",
    "0 2 4 6, 120",
    "0 0.2501 0.5, 15"
  })
  void resolutionPutsEveryChangeOnABoundary(String rows, int minutes) {
    assertThat(rowsAt(rows).resolution()).contains(Duration.ofMinutes(minutes));
  }

  @Test
  void rowsThatCannotBeValuesAreRefused() {
    DatedSeries.Builder series = DatedSeries.builder("prices");
    assertThatThrownBy(() -> series.add(at(0), Double.NaN, 5)).hasMessageContaining("line 5");
    assertThatThrownBy(() -> series.add(at(1), at(1), 1)).hasMessageContaining("is not after");
    assertThatThrownBy(series::build).hasMessageContaining("has no values");
  }

  /** Rows at these hours, with the values 1, 2, 3 and so on. */
  private static DatedSeries rowsAt(String hours) {
    DatedSeries.Builder series = DatedSeries.builder("series");
    String[] each = hours.split(" ", -1);
    for (int row = 0; row < each.length; row++) {
      series.add(at(Double.parseDouble(each[row])), row + 1);
    }
    return series.build();
  }

  private static Horizon hours(double from, double to, int stepMinutes) {
    return Horizon.of(at(from), at(to), Duration.ofMinutes(stepMinutes));
  }

  private static Instant at(double hours) {
    return MIDNIGHT.plusSeconds((long) Math.ceil(hours * 3600 - 1e-6));
  }
}
