package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.night;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContainerTest {
  static final String OBJECT =
      "{\"id\": \"a\", \"arrival\": \"2026-01-15T18:00Z\", \"departure\": 1768546800,"
          + " \"energy_kwh\": 14.5, \"max_power_kw\": \"7.4\"}";
  static final String SHEET =
      """
      Sessions
      Depot report

      |id|Arrival|Departure|Energy (Wh)|Pmax (kW)
      |#12.0|#46037.75|#46038.291666666664|=14500|7,4
      """;
  static final String OCPI_CDR =
      """
      {"data": [{"id": "a", "session_id": "s1", "start_date_time": "2026-01-15T18:00:00",
        "end_date_time": "2026-01-16T07:00:00", "auth_method": "WHITELIST", "total_energy": 14.5,
        "total_energy_cost": {"excl_vat": 4.0}, "total_time": 13, "cdr_location": {"id": "L1"},
        "charging_periods": [
          {"start_date_time": "2026-01-15T18:00:00", "dimensions": [
            {"type": "ENERGY", "volume": 14.5}, {"volume": 7.4, "type": "MAX_POWER"}]},
          {"start_date_time": "2026-01-15T20:00:00", "dimensions": [{"type": "MAX_POWER", "volume": 2}]}],
        "last_updated": "2026-01-16T08:00:00"},
        {"id": "a-C", "credit": true, "start_date_time": "2026-01-15T18:00:00",
        "end_date_time": "2026-01-16T07:00:00", "total_energy": 14.5}],
       "status_code": 1000, "timestamp": "2026-01-17T00:00:00Z"}
      """;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[@]",
        "@",
        "// mine\n[@,]",
        "{\"count\": 1, \"sessions\": [@]}",
        "{\"result\": {\"rows\": [@]}}",
        "{\"data\": @}"
      })
  void jsonSessionsAreFoundWhereverTheyAre(String frame) {
    assertThat(log(frame.replace("@", OBJECT)).fleet()).containsExactly(night("a").build());
  }

  @Test
  void keyOfTheLastJsonLineStillCounts() {
    String text =
        rows(500, row -> OBJECT.replace("\"a\"", "" + row))
            + OBJECT.replace("}", ", \"min_energy_kwh\": 3}");
    assertThat(log(text).fleet()).hasSize(501).endsWith(night("a").minEnergyKwh(3).build());
  }

  @Test
  void objectsOnOneLineAreCountedForTheirIds() {
    String nameless = OBJECT.replace("\"id\": \"a\",", "");
    assertThat(log("[" + nameless + "," + nameless + "]").fleet())
        .extracting(Session::id)
        .containsExactly("1", "2");
  }

  @Test
  void acnDataUsesWhatHappenedAndNotWhatWasAsked() {
    String text =
        """
        {"_meta": {"start": null, "end": null, "min_kWh": null}, "_links": {"next": {"href": "p2"}}, "_items": [
          {"_id": "5c", "sessionID": "a", "stationID": "1", "timezone": "America/Los_Angeles",
           "connectionTime": "Thu, 15 Jan 2026 18:00:00 GMT", "disconnectTime": "Fri, 16 Jan 2026 07:00:00 GMT",
           "doneChargingTime": "Thu, 15 Jan 2026 20:00:00 GMT", "kWhDelivered": 14.5,
           "userInputs": [{"kWhRequested": 60, "requestedDeparture": "Fri, 16 Jan 2026 01:00:00 GMT"}]}]}
        """;
    SessionLog log = log(text, options().maxPowerKw(7.4));
    assertThat(log.fleet()).containsExactly(night("a").build());
    assertThat(log.reading().warnings()).singleElement().asString().contains("one page");
  }

  @Test
  void ocpiRecordsAreInUtcAndACreditIsNoSession() {
    SessionLog log = log(OCPI_CDR, options().zone(BERLIN));
    assertThat(log.fleet()).containsExactly(night("a").build());
    assertThat(log.skipped()).extracting(Problem::id).containsExactly("a-C");
  }

  @Test
  void ocpiSessionOfTheOlderVersionIsRead() {
    String text =
        """
        {"data": {"id": "a", "start_datetime": "2026-01-15T18:00:00", "end_datetime": "2026-01-16T07:00:00",
          "kwh": 14.5, "auth_method": "WHITELIST", "location": {"id": "L1", "evses": [{"uid": "1", "status": "FREE"}]}}}
        """;
    assertThat(log(text, options().zone(BERLIN).maxPowerKw(7.4)).fleet())
        .containsExactly(night("a").build());
  }

  @Test
  void faultyJsonIsRefusedWithItsCause() {
    assertRefused(() -> log("[\n" + OBJECT + ","), "line 2", "stops before it is complete");
    assertRefused(() -> log("[\n" + OBJECT + "\n" + OBJECT + "]"), "line 3", "not valid JSON");
    assertRefused(() -> log("[".repeat(100)), "64 levels");
    assertRefused(() -> log("{\"sessions\": []}"), "no list of objects");
    assertRefused(
        () -> log(OBJECT.replace("}", ", \"energy_kwh\": 1}")), "two values for \"energy_kwh\"");
  }

  @Test
  void workbookIsReadPastNotesWithItsFormulasResults() {
    SessionLog log = log(Workbooks.of("Notes\nAuthor|Finance", SHEET), options());
    assertThat(log.fleet()).containsExactly(night("12").build());
    assertThat(log.reading().description()).startsWith("XLSX, sheet \"Sessions\"");
  }

  @Test
  void workbookMayCountFrom1904() {
    byte[] book =
        Workbooks.zip(
            Workbooks.parts(true, SHEET.replace("46037", "44575").replace("46038", "44576")));
    assertThat(log(book, options()).fleet()).containsExactly(night("12").build());
  }

  @Test
  void storedNumberIgnoresTheDecimalMarkOfText() {
    byte[] book = Workbooks.of(SHEET.replace("=14500", "#1.234"));
    assertThat(log(book, options().decimalMark(DecimalMark.COMMA)).fleet().energyKwh(0))
        .isEqualTo(0.001234);
  }

  @Test
  void twoSheetsOfSessionsAskForAChoice() {
    byte[] book = Workbooks.of(SHEET, SHEET.replace("Sessions", "Vans").replace("#12.0", "007"));
    assertRefused(() -> log(book, options()), "\"Vans\"", "--sheet Sessions");
    assertRefused(() -> log(book, options().sheet("Buses")), "no sheet \"Buses\"");
    assertThat(log(book, options().sheet("vans")).fleet().id(0)).isEqualTo("007");
    assertThat(log(book, options().sheet("2")).fleet().id(0)).isEqualTo("007");
  }

  @Test
  void archiveThatIsNoSoundWorkbookIsRefused() {
    assertRefused(() -> log(Workbooks.zip(Map.of("a.csv", "x")), options()), "Unpack it");
    assertRefused(
        () -> log(edited(xml -> xml + " ".repeat(33 << 20)), options()), "unpacks to more");
    assertRefused(
        () -> log(edited(xml -> xml.replace("\"F4\"", "\"ZZZZZZ4\"")), options()), "damaged");
  }

  @Test
  void workbookPackedByAnotherMethodIsRefused() {
    for (int method : new int[] {12, 20, 93, 95}) {
      byte[] book = Workbooks.of(SHEET);
      // The method is ten bytes into an entry of the zip's directory.
      book[new String(book, ISO_8859_1).indexOf("PK\1\2") + 10] = (byte) method;
      assertRefused(() -> log(book, options()), "zip method " + method, "Save it again");
    }
  }

  @Test
  void workbookResolvesNoEntity(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "7");
    String doctype = "<!DOCTYPE worksheet [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]>";
    assertRefused(
        () -> log(edited(xml -> doctype + xml.replace("7,4", "&e;")), options()), "damaged");
  }

  private static byte[] edited(UnaryOperator<String> edit) {
    Map<String, String> parts = Workbooks.parts(false, SHEET);
    parts.compute(Workbooks.SHEET, (name, xml) -> edit.apply(xml));
    return Workbooks.zip(parts);
  }
}
