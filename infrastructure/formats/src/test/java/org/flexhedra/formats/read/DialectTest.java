package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.HEADER;
import static org.flexhedra.formats.read.Fixtures.STAY;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.first;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.util.Random;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DialectTest {
  private static final String ROW = "Müller," + STAY + ",14.5,7.4\n";
  private static final String LOG = HEADER + ROW;

  static Stream<String> savings() {
    return Stream.of(
        LOG.replace(',', '\t'),
        LOG.replace(',', '|'),
        LOG.replace(',', ' '),
        LOG.replace(',', ';').replace('.', ','),
        LOG.replace(",", " , "),
        LOG.replace("\n", "\r"),
        LOG.replace("\n", ",,\r\n,,,,,,\r\n"),
        LOG.replaceAll("([^,\n]+)", "\"$1\""),
        LOG.replaceAll("([^,\n]+)", " \"$1\" "),
        LOG.replaceAll("([^\n]+)", "\"$1\""),
        LOG.replace("14.5", "\"14,5\"").replace("7.4", "\"7,4\""),
        LOG.replace("14.5", "14500 Wh").replace("7.4", "7.4kW"),
        LOG.replace("14.5", "1.45E+01").replace("7.4", "７.４"),
        "sep=;\n" + LOG.replace(',', ';'),
        "```csv\n" + LOG + "```\n",
        "Charging report, January\n\nFrom,2026-01-01,To,2026-01-31\nSite,Depot\n\n" + LOG,
        HEADER + ",,,kWh,kW\n" + ROW,
        "id,arrival,departure,energy,power\n-,-,-,Wh,W\nMüller," + STAY + ",14500,7400\n",
        LOG + "Total,,,14.5,\n\nExported by the back office\n",
        LOG + ",,,14.5,7.4\n",
        HEADER + "# first week\n" + HEADER + ROW,
        "MAX POWER KW,Energy (kWh),DEPARTURE,Arrival,ID\n"
            + "7.4,14.5,2026-01-16T07:00,2026-01-15T18:00,Müller",
        ",Start,,End,,,\n"
            + "id,Date,Time,Date,Time,kWh,kW\n"
            + "Müller,2026-01-15,18:00,2026-01-16,07:00,14.5,7.4");
  }

  @ParameterizedTest
  @MethodSource("savings")
  void everyWayOfSavingGivesTheSameSession(String text) {
    SessionLog log = log(text);
    assertThat(log.fleet()).containsExactly(night("Müller").build());
    assertThat(log.rowsRead()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void byteOrderMarkDecidesTheEncoding(String name) {
    SessionLog log = log(("\uFEFF" + LOG).getBytes(Charset.forName(name)), options());
    assertThat(log.fleet().id(0)).isEqualTo("Müller");
    assertThat(log.reading().description()).contains(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16NeedsNoMark(String name) {
    assertThat(log(LOG.getBytes(Charset.forName(name)), options()).fleet().id(0))
        .isEqualTo("Müller");
  }

  @Test
  void windowsAccentIsReadHoweverLateItComes() {
    String text = HEADER + rows(3000, row -> row + "," + STAY + ",1,1") + ROW;
    SessionLog log = log(text.getBytes(Charset.forName("windows-1252")), options());
    assertThat(log.fleet().id(3000)).isEqualTo("Müller");
    assertThat(log.reading().warnings()).singleElement().asString().contains("--encoding");
  }

  @Test
  void characterAcrossTwoBuffersStaysWhole() {
    SessionLog log = log(HEADER + rows(3000, row -> "€".repeat(30) + row + "," + STAY + ",1,1"));
    assertThat(log.fleet()).allMatch(session -> session.id().startsWith("€".repeat(30)));
    assertThat(log.reading().warnings()).isEmpty();
  }

  @Test
  void statedEncodingIsUsedAndChecked() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] bytes = LOG.replace("Müller", "Иван").getBytes(cyrillic);
    assertThat(log(bytes, options().encoding(cyrillic)).fleet().id(0)).isEqualTo("Иван");
    assertRefused(() -> log(bytes, options().encoding(UTF_8)), "not valid UTF-8", "--encoding");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"1.234,5", "1,234.5", "1 234,5", "1\u00a0234,5", "1'234.5"})
  void thousandsMarksAreRead(String number) {
    assertThat(first(semicolons("a", number)).energyKwh()).isEqualTo(1234.5);
  }

  @Test
  void markThatCanBeEitherIsAskedFor() {
    String text = semicolons("a", "1,234");
    assertRefused(() -> log(text), "line 2", "\"1,234\"", "--decimal");
    assertThat(log(text, options().decimalMark(DecimalMark.COMMA)).fleet().energyKwh(0))
        .isEqualTo(1.234);
    assertThat(log(text, options().decimalMark(DecimalMark.POINT)).fleet().energyKwh(0))
        .isEqualTo(1234);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"2,5 | 1234", "2.5 | 1.234"})
  void lastRowCanSettleTheDecimalMark(String last, double expected) {
    String stay = STAY.replace(',', ';');
    String text =
        semicolons("a", "1.234")
            + rows(500, row -> row + ";" + stay + ";5;11")
            + "z;"
            + stay
            + ";"
            + last
            + ";11";
    assertThat(first(text).energyKwh()).isEqualTo(expected);
  }

  @Test
  void lateCommaAfterPointsWereAssumedIsRefused() {
    String text =
        HEADER + rows(500, row -> row + "," + STAY + ",1.234,11") + "z," + STAY + ",\"2,5\",11";
    assertRefused(() -> log(text), "\"2,5\" on line 502", "--decimal");
  }

  @Test
  void decimalsAreReadToTheLastBit() {
    Random random = new Random(3);
    String[] numbers =
        Stream.generate(
                () ->
                    BigDecimal.valueOf(
                            random.nextLong(1L << random.nextInt(1, 30)), random.nextInt(20))
                        .toPlainString())
            .limit(2000)
            .toArray(String[]::new);
    Fleet fleet =
        log(HEADER + rows(numbers.length, row -> row + "," + STAY + "," + numbers[row] + ",1"))
            .fleet();
    for (int row = 0; row < numbers.length; row++) {
      assertThat(fleet.energyKwh(row)).isEqualTo(Double.parseDouble(numbers[row]));
    }
  }

  @Test
  void unquotedDecimalCommaIsNotReadAsTwoFields() {
    assertThat(log(LOG + "b," + STAY + ",14,5,7,4").skipped())
        .singleElement()
        .extracting(Problem::reason)
        .asString()
        .contains("7 fields", "header has 5");
  }

  @Test
  void linesAreCountedThroughTitlesAndQuotedBreaks() {
    SessionLog log =
        log("Report\n\n" + HEADER + "\"a\nb\"," + STAY + ",1,1\n\nc," + STAY + ",x,1\n");
    assertThat(log.skipped()).extracting(Problem::line).containsExactly(7);
  }

  @Test
  void rowThatWasLeftOutIsNamedInAWarning() {
    assertThat(log(LOG + "Summe,,,14.5,").reading().warnings())
        .singleElement()
        .asString()
        .contains("\"Summe 14.5\" on line 3");
  }

  @Test
  void brokenTextIsRefusedWithItsLine() {
    assertRefused(() -> log(LOG + "\"b," + STAY + ",1,1\n" + ROW), "line 3", "quote");
    assertRefused(() -> log(LOG + "x".repeat(1_100_000)), "line 3", "1,000,000 characters");
    assertRefused(() -> log(LOG + ",".repeat(20_000)), "line 3", "16,384 fields");
    assertRefused(() -> log(ROW + ROW), "no header", HEADER.strip());
    assertRefused(() -> log(HEADER), "header but no rows");
  }

  private static String semicolons(String id, String energy) {
    return (HEADER + id + "," + STAY + ",").replace(',', ';') + energy + ";11\n";
  }
}
