package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.file;
import static org.flexhedra.formats.read.Fixtures.first;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionRowsTest {
  private static final String REST = "," + STAY + ",14.5,7.4";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2026-01-15T18:00,,1,1 | there is no departure",
        "2026-01-15T18:00,NA,1,1 | there is no departure, only \"NA\"",
        ",,1,1 | there is no arrival",
        "2026-01-15T18:00 | there is no departure",
        "2026-01-15T18:00,soon,1,1 | departure \"soon\" is not a date and time",
        "2026-02-29T18:00,2026-03-01T07:00,1,1 | arrival \"2026-02-29T18:00\" is not a real date",
        "2026-01-15T18:00,2026-01-15T25:00,1,1 | departure \"2026-01-15T25:00\"",
        "2026-01-15T18:00,2026-01-15T06:10,1,1 | departure 2026-01-15T06:10Z is before arrival",
        STAY + ",NaN,1 | energy \"NaN\" is not a number",
        STAY + ",Infinity,1 | energy \"Infinity\" is not a number",
        STAY + ",1e999,1 | energy \"1e999\" is not a number",
        STAY + ",about 5,1 | energy \"about 5\" is not a number",
        STAY + ",<5,1 | energy \"<5\" is not a number",
        STAY + ",5 kW,1 | energy \"5 kW\" is not a number in the column's unit",
        STAY + ",,1 | there is no energy",
        STAY + ",-3,1 | energy -3 kWh is negative",
        STAY + ",1,-7 | maximum power -7 kW is negative",
        STAY + ",1, | there is no maximum power; give one with --max-power"
      })
  void rowThatCannotBeASessionIsSkippedWithItsValue(String rest, String reason) {
    SessionLog log = log(HEADER + "a" + REST + "\nb," + rest);
    assertThat(log.rowsRead()).isEqualTo(2);
    assertThat(log.skipped()).extracting(Problem::line, Problem::id).containsExactly(tuple(3, "b"));
    assertThat(log.skipped().get(0).reason()).startsWith(reason);
  }

  @Test
  void noteBetweenRowsIsSkippedInItsPlace() {
    SessionLog log = log(HEADER + "a" + REST + "\nvan is late\nb,,,1,1\nc" + REST);
    assertThat(log.skipped()).extracting(Problem::line).containsExactly(3, 4);
  }

  @Test
  void logWithNoUsableRowIsRefused() {
    assertRefused(() -> log(HEADER + "a," + STAY + ",NaN,1"), "no usable row", "line 2", "\"NaN\"");
    assertRefused(() -> log(HEADER + "a,evening,morning,1,1"), "line 2", "\"evening\"");
  }

  @Test
  void powerOfZeroIsUsableAndTakesTheOption() {
    String text = HEADER + "a," + STAY + ",1,0";
    assertThat(first(text).maxPowerKw()).isZero();
    assertThat(log(text, options().maxPowerKw(11)).fleet().maxPowerKw(0)).isEqualTo(11);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "007 | 007",
        "=1+1 | =1+1",
        "'=1+1 | =1+1",
        "''@a | '@a",
        "'t Hart | 't Hart",
        "<b>van</b> | <b>van</b>",
        "#12 | #12",
        "NA | NA",
        "Total | Total",
        "\"J, \"\"2\"\"\" | J, \"2\""
      })
  void idStaysText(String written, String id) {
    assertThat(first(HEADER + written + REST).id()).isEqualTo(id);
  }

  @Test
  void rowWithNoIdIsNamedByItsLine() {
    assertThat(log(HEADER + "a" + REST + "\n" + REST).fleet())
        .extracting(Session::id)
        .containsExactly("a", "line-3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "Session ID"})
  void repeatedIdIsRefusedWithBothLines(String name) {
    String text = HEADER.replace("id,", name + ",") + rows(500, row -> "car" + row % 499 + REST);
    List<Session> seen = new ArrayList<>();
    assertRefused(() -> log(text), "file", "\"car0\"", "lines 2 and 501");
    assertRefused(
        () -> SessionReader.stream(file(text), options().build(), seen::add),
        "\"car0\"",
        "lines 2 and 501");
    assertThat(seen).isEmpty();
  }

  @Test
  void otherColumnThatRepeatsLateIsAStation() {
    String text = HEADER.replace("id,", "ChargerId,") + rows(500, row -> "c" + row % 499 + REST);
    List<Session> seen = new ArrayList<>();
    SessionReader.stream(file(text), options().build(), seen::add);
    assertThat(seen).extracting(Session::id).startsWith("2", "3").hasSize(500);
    assertThat(log(text).fleet()).containsExactlyElementsOf(seen);
    assertRefused(() -> log(text, options().column("id=Charger")), "\"c0\" is used twice");
  }

  @Test
  void streamGivesWhatReadGivesWithRisingProgress() {
    String text = HEADER + rows(5000, row -> row + "," + STAY + (row % 100 == 0 ? ",x,1" : ",1,1"));
    List<Session> seen = new ArrayList<>();
    List<Double> progress = new ArrayList<>();
    StreamedLog streamed =
        SessionReader.stream(file(text), options().onProgress(progress::add).build(), seen::add);
    SessionLog read = log(text);
    assertThat(read.fleet()).containsExactlyElementsOf(seen).hasSize(4950);
    assertThat(streamed).isEqualTo(new StreamedLog(read.skipped(), 5000, read.reading(), true));
    assertThat(progress).isSorted().endsWith(1.0).hasSizeGreaterThan(4);
  }
}
