package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The same three hours, written in many shapes: 0.3, 0.1 and 0.2 from ten o'clock. In the tables, a
 * tilde ends a line.
 */
class SeriesShapesTest {
  private static final String TEN = "2026-06-15T10:00Z";

  private static String lines(String text) {
    return text.replace("~", "\n").replace("@", "2026-06-15");
  }

  private static void assertThreeHours(SeriesFile file) {
    assertThat(hourly(file, TEN, 3))
        .as("%s", file.reading())
        .containsExactly(new double[] {0.3, 0.1, 0.2}, within(1e-12));
  }

  private static double[] hourly(SeriesFile file, String start, int hours) {
    return file.series()
        .meanPerStep(
            Horizon.of(
                time(start), time(start).plus(Duration.ofHours(hours)), Duration.ofHours(1)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Interval Ending,price~@ 11:00,0.3~@ 12:00,0.1~@ 13:00,0.2",
        "end_time,price~@ 13:00,0.2~@ 12:00,0.1~@ 11:00,0.3",
        "Date,Time (period ending),price~@,11:00,0.3~@,12:00,0.1~@,13:00,0.2",
        "Date,HE,price~@,11,0.3~@,12,0.1~@,13,0.2",
        "Datum;bis;Preis (ct/kWh)~15.06.2026;11:00;30~15.06.2026;12:00;10~15.06.2026;13:00;20",
        "valid_to,price~@T11:00Z,0.3~@T12:00Z,0.1~@T13:00Z,0.2",
        "Date,Hour beginning,price~@,10,0.3~@,11,0.1~@,12,0.2",
        "Year,Month,Day,Hour beginning,price~2026,6,15,10,0.3~2026,6,15,11,0.1~2026,6,15,12,0.2",
        "time,price~@ 10h00,0.3~@ 11h00,0.1~@ 12h00,0.2",
        "time,price~202606151000,0.3~202606151100,0.1~202606151200,0.2",
        "time,price~@ 06:00 EDT,0.3~@ 07:00 EDT,0.1~@ 08:00 EDT,0.2",
        "time,price~@ 12:00 Europe/Berlin,0.3~@ 13:00 Europe/Berlin,0.1~@ 14:00 Europe/Berlin,0.2",
        "time,price~15-Jun-26 10:00,0.3~15-Jun-26 11:00,0.1~15-Jun-26 12:00,0.2",
        "date,10:00,11:00,12:00~@,0.3,0.1,0.2",
        "date,10:00-11:00,11:00-12:00,12:00-13:00,Mean~@,0.3,0.1,0.2,0.2",
        "Average (EUR/kWh),date,10:00,11:00,12:00~0.2,@,0.3,0.1,0.2",
        "hour,2026-06-14,@~10:00,0.9,0.3~11:00,0.9,0.1~12:00,0.9,0.2",
        "time,Daily average price,price~@T10:00,0.2,0.3~@T11:00,0.2,0.1~@T12:00,0.2,0.2",
        "time,Congestion ($/MWh),LMP ($/MWh)~@T10:00,1,300~@T11:00,1,100~@T12:00,1,200",
        "time,price,unit~@T10:00,30,ct/kWh~@T11:00,10,ct/kWh~@T12:00,20,ct/kWh",
        "time,price,status~@T10:00,0.3,ok~@T11:00,0.9,invalid~@T11:00,0.1,ok~@T12:00,0.2,ok",
        "Zeit;Preis (EUR/kWh)~15.06.2026 10:00;0,300~15.06.2026 11:00;0,100~15.06.2026 12:00;0,200",
        "months,from,to,price~Oct-Mar,00:00,24:00,0.9~Apr-Sep,00:00,11:00,0.3~Apr-Sep,11:00,12:00,0.1~Apr-Sep,12:00,24:00,0.2",
        "valid_from,valid_to,from,to,price~2026-01-01,2026-05-31,00:00,24:00,0.9~2026-06-01,2026-12-31,00:00,11:00,0.3~2026-06-01,2026-12-31,11:00,12:00,0.1~2026-06-01,2026-12-31,12:00,24:00,0.2",
        "{'prices': {'@T10:00Z': 0.3, '@T11:00Z': 0.1, '@T12:00Z': 0.2}}",
        "{'@T10:00Z': {'price': 0.3}, '@T11:00Z': {'price': 0.1}, '@T12:00Z': {'price': 0.2}}",
        "[['@T10:00Z', 0.3], ['@T11:00Z', 0.1], ['@T12:00Z', 0.2]]",
        "{'unix_seconds': [1781517600, 1781521200, 1781524800], 'price': [300, 100, 200], 'unit':"
            + " 'EUR / MWh'}",
        "{'start': '@T10:00Z', 'resolution': 'PT1H', 'prices': [0.3, 0.1, 0.2]}",
        "{'columns': ['time', 'price'], 'data': [['@T10:00Z', 0.3], ['@T11:00Z', 0.1], ['@T12:00Z',"
            + " 0.2]]}",
        "{'days': [{'date': '@', 'hours': [{'time': '10:00', 'price': 0.3}, {'time': '11:00',"
            + " 'price': 0.1}, {'time': '12:00', 'price': 0.2}]}]}",
      })
  void isRead(String text) {
    assertThreeHours(prices(lines(text).replace('\'', '"')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,hub,price~@T10:00,EAST,0.5~@T10:00,WEST,0.3~@T11:00,EAST,0.5~@T11:00,WEST,0.1~@T12:00,EAST,0.5~@T12:00,WEST,0.2",
        "Settlement"
            + " Point,time,price~EAST,@T10:00,0.5~EAST,@T11:00,0.5~EAST,@T12:00,0.5~WEST,@T10:00,0.3~WEST,@T11:00,0.1~WEST,@T12:00,0.2",
        "date,area,10:00,11:00,12:00~@,EAST,0.5,0.5,0.5~@,WEST,0.3,0.1,0.2",
        "{'EAST': {'@T10:00Z': 0.5, '@T11:00Z': 0.5, '@T12:00Z': 0.5}, 'WEST': {'@T10:00Z': 0.3,"
            + " '@T11:00Z': 0.1, '@T12:00Z': 0.2}}",
      })
  void areaIsChosenByItsName(String shape) {
    String text = lines(shape).replace('\'', '"');
    assertRefused(() -> prices(text), "EAST", "WEST", "--prices-column");
    assertThreeHours(series(text, options(SeriesKind.PRICES).column("WEST")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,PV (kW),Load (kW)~@T10:00,5,0.3~@T11:00,5,0.1~@T12:00,5,0.2",
        "time,Reactive power (kvar),Active power (kW)~@T10:00,5,0.3~@T11:00,5,0.1~@T12:00,5,0.2",
        "time,Meter reading (kWh),Consumption"
            + " (kWh)~@T10:00,500,0.3~@T11:00,500.1,0.1~@T12:00,500.3,0.2",
        "time,Zählerstand (Wh)~@T10:00,91000~@T11:00,91300~@T12:00,91400~@T13:00,91600",
        "Interval end,Cumulative energy"
            + " (Wh)~@T10:00,91000~@T11:00,91300~@T12:00,91400~@T13:00,91600",
        "Interval end,Usage (kWh)~@T11:00,0.3~@T12:00,0.1~@T13:00,0.2",
      })
  void isReadAsLoad(String text) {
    assertThreeHours(series(lines(text), options(SeriesKind.BASE_LOAD)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Generation (kW)   | --generation
          Erzeugung (kWh)   | --generation
          Load (A)          | kW
          Load (kvar)       | kvar
          Load (% of peak)  | %
          Daily total (kWh) | Daily total
          """)
  void isRefusedAsLoad(String name, String word) {
    assertRefused(
        () ->
            series(
                lines("time," + name + "~@T10:00,3~@T11:00,1~@T12:00,2"),
                options(SeriesKind.BASE_LOAD)),
        word);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,Load (kVA)~@T10:00,0.3~@T11:00,0.1~@T12:00,0.2",
        "time,Site A (kW),Site B (kW)~@T10:00,0.3,7~@T11:00,0.1,7~@T12:00,0.2,7",
        "time,Hall~@T10:00,0.3~@T11:00,0.1~@T12:00,0.2",
        "time,Energy today (Wh)~@T10:00,1000~@T11:00,1300~@T12:00,1400~@T13:00,1600",
      })
  void firstHintLeadsToTheRightLoad(String text) {
    String message =
        catchThrowable(() -> series(lines(text), options(SeriesKind.BASE_LOAD))).getMessage();
    Matcher hint = Pattern.compile("--base-load-column (?:'([^']*)'|([^ ;.]*))").matcher(message);
    assertThat(hint.find()).as(message).isTrue();
    String column = hint.group(1) == null ? hint.group(2) : hint.group(1);
    assertThreeHours(series(lines(text), options(SeriesKind.BASE_LOAD).column(column)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Timestamp,Type,kWh~@T10:00,Generation,3~@T11:00,Generation,1",
        "Date,10:00,11:00,12:00,Total generation (kWh)~@,3,1,2,6",
        "Date,Channel,10:00 (kW),11:00 (kW),12:00 (kW)~@,Solar generation,3,1,2",
        "{'production': {'unit': 'kW', 'values': [{'time': '@T10:00', 'value': 3}, {'time':"
            + " '@T11:00', 'value': 1}]}}",
        "{'unit': 'W', 'meters': [{'type': 'Production', 'values': [{'date': '@ 10:00', 'value':"
            + " 3}, {'date': '@ 11:00', 'value': 1}]}]}",
      })
  void generationThatIsNamedBesideItsValuesIsNoLoad(String text) {
    assertRefused(
        () -> series(lines(text).replace('\'', '"'), options(SeriesKind.BASE_LOAD)),
        "--generation");
  }

  @Test
  void endsOfIntervalsSurviveBothClockChanges() {
    SeriesFile autumn =
        series(
            "Interval end,price\n"
                + "2026-10-25 01:00,0.1\n"
                + "2026-10-25 02:00,0.2\n"
                + "2026-10-25 02:00,0.3\n"
                + "2026-10-25 03:00,0.4\n"
                + "2026-10-25 04:00,0.5",
            options(SeriesKind.PRICES).zone(BERLIN));
    assertThat(hourly(autumn, "2026-10-24T22:00Z", 5)).containsExactly(0.1, 0.2, 0.3, 0.4, 0.5);
    for (String second : List.of("02:00", "03:00")) {
      SeriesFile spring =
          series(
              "Interval end,price\n2026-03-29 01:00,0.1\n2026-03-29 "
                  + second
                  + ",0.2\n2026-03-29 04:00,0.3",
              options(SeriesKind.PRICES).zone(BERLIN));
      assertThat(hourly(spring, "2026-03-28T23:00Z", 3)).containsExactly(0.1, 0.2, 0.3);
    }
  }

  @Test
  void ercotRepeatsTheHourThatEndsAtTwo() {
    SeriesFile file =
        prices(
            """
            DeliveryDate,HourEnding,SettlementPoint,SettlementPointPrice,DSTFlag
            11/01/2026,01:00,HB_NORTH,10,N
            11/01/2026,02:00,HB_NORTH,20,N
            11/01/2026,02:00,HB_NORTH,30,Y
            11/01/2026,03:00,HB_NORTH,40,N
            """);
    assertThat(hourly(file, "2026-11-01T05:00Z", 4)).containsExactly(0.01, 0.02, 0.03, 0.04);
  }

  @Test
  void renamedReorderedAndDecoyColumnsGiveThePlainPricesOrARefusal() {
    List<String> decoys =
        List.of(
            "Export price",
            "Tax (EUR/kWh)",
            "Load (kW)",
            "Volume (MWh)",
            "Daily average price",
            "CO2 (g/kWh)",
            "Temperature",
            "Row",
            "Loss component");
    Random random = new Random(13);
    int read = 0;
    for (int round = 0; round < 200; round++) {
      List<List<String>> columns = new ArrayList<>();
      columns.add(
          List.of(
              List.of("time", "Start", "Timestamp (UTC)", "von").get(random.nextInt(4)),
              "@T10:00",
              "@T11:00",
              "@T12:00"));
      columns.add(
          List.of(
              List.of("price_per_kwh", "price", "Preis (EUR/kWh)", "Rate ($/kWh)")
                  .get(random.nextInt(4)),
              "0.3",
              "0.1",
              "0.2"));
      for (int decoy = random.nextInt(4); decoy > 0; decoy--) {
        columns.add(List.of(decoys.get(random.nextInt(decoys.size())), "0.4", "0.5", "0.6"));
      }
      Collections.shuffle(columns, random);
      SeriesFile file;
      try {
        file =
            prices(
                lines(
                    rows(
                        4,
                        row ->
                            columns.stream()
                                .map(cells -> cells.get(row))
                                .collect(Collectors.joining(",")))));
      } catch (InvalidInputException refusal) {
        continue;
      }
      read++;
      assertThreeHours(file);
    }
    assertThat(read).as("files that were not refused").isGreaterThan(150);
  }
}
