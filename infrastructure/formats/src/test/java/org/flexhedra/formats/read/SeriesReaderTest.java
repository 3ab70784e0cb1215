package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.BASE_LOAD;
import static org.flexhedra.formats.read.SeriesKind.LIMIT;
import static org.flexhedra.formats.read.SeriesKind.PRICES;
import static org.flexhedra.formats.read.SeriesKind.PRICE_SLOPE;
import static org.flexhedra.formats.read.SeriesKind.SIGNAL;

import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesReaderTest {
  private static final String HEADER = "time,price_per_kwh\n";
  private static final String SIX = "2026-01-15T18:00Z";

  @ParameterizedTest
  @CsvSource({
    "price_per_kwh, 0.06892, ''",
    "Price [EUR/MWh], 68.92, EUR",
    "Strompreis (ct/kWh), 6.892, EUR",
    "Unit rate (p/kWh), 6.892, GBP",
    "Elpris SEK öre/kWh, 6.892, SEK",
    "price_per_mwh, 68.92, ''",
    "price, £0.06892, GBP",
    "value, 0.06892, ''"
  })
  void priceIsConvertedToTheMainUnitPerKwh(String name, String price, String currency) {
    SeriesFile file = prices("time," + name + "\n" + SIX + "," + price);
    assertThat(values(file, SIX, 1)).containsExactly(0.06892);
    assertThat(file.currency().orElse("")).isEqualTo(currency);
  }

  @Test
  void largePriceWithNoUnitAsksForIt() {
    String text = "time,price\n" + SIX + ",68.92";
    assertRefused(() -> prices(text), "--prices-column price:EUR/MWh");
    assertThat(values(series(text, options(PRICES).column("price:EUR/MWh")), SIX, 1))
        .containsExactly(0.06892);
    assertThat(values(prices("Spot prices in EUR/MWh\n" + text), SIX, 1)).containsExactly(0.06892);
  }

  @Test
  void loadWithNoUnitIsAssumedOnlyIfItIsCalledAPower() {
    SeriesFile load = series("time,load\n" + SIX + ",40", options(BASE_LOAD));
    assertThat(values(load, SIX, 1)).containsExactly(40);
    assertThat(load.reading().warnings()).singleElement().asString().contains("in kW");
    assertRefused(
        () -> series("time,consumption\n" + SIX + ",40", options(BASE_LOAD)),
        "--base-load-column consumption:kWh");
  }

  @Test
  void energyPerIntervalBecomesPowerAndKeepsItsGaps() {
    SeriesFile load =
        series(
            "time,kWh\n"
                + "2026-01-15T18:00,1\n"
                + "2026-01-15T18:15,-2\n"
                + "2026-01-15T19:00,3\n"
                + "2026-01-15T19:15,3",
            options(BASE_LOAD));
    assertThat(values(load, SIX, 2)).containsExactly(4, -8);
    assertRefused(() -> values(load, SIX, 5), "no value from 2026-01-15T18:30Z");
  }

  @Test
  void eachKindFindsItsOwnColumn() {
    String text =
        "time,price_per_kwh,price_slope,base_load_kw,signal_kw,limit_mw\n"
            + SIX
            + ",0.1,0.2,3,4,0.5";
    assertThat(values(series(text, options(PRICES)), SIX, 1)).containsExactly(0.1);
    assertThat(values(series(text, options(PRICE_SLOPE)), SIX, 1)).containsExactly(0.2);
    assertThat(values(series(text, options(BASE_LOAD)), SIX, 1)).containsExactly(3);
    assertThat(values(series(text, options(SIGNAL)), SIX, 1)).containsExactly(4);
    assertThat(values(series(text, options(LIMIT)), SIX, 1)).containsExactly(500);
  }

  @Test
  void planOfOurOwnIsASignal() {
    String text =
        "start,end,power_kw,min_kw,max_kw\n"
            + "2026-01-15T19:00+01:00,2026-01-15T19:30+01:00,7.333,0,22";
    assertThat(values(series(text, options(SIGNAL)), SIX, 1)).containsExactly(7.333);
  }

  @Test
  void fileOfTheWrongKindIsRefused() {
    assertRefused(
        () -> prices("time,power_kw\n" + SIX + ",1"), "could be the price", "--prices-column");
    assertRefused(() -> series(HEADER + SIX + ",1", options(LIMIT)), "--limit-column");
    assertRefused(
        () -> series("time,Meter reading (kWh)\n" + SIX + ",46000", options(BASE_LOAD)),
        "could be the base load");
    assertRefused(() -> prices("area,price\nNL,1"), "no column of times");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",price_per_kwh~2026-01-15 18:00:00+00:00,1~2026-01-15 19:00:00+00:00,2",
        "czas,price_per_kwh~2026-01-15T19:00,2~2026-01-15T18:00,1~Total,3",
        "date,time,price_per_kwh~2026-01-15,18:00,1~2026-01-15,19:00,2",
        "date,hour,price_per_kwh~2026-01-15,0,9~2026-01-15,18,1~2026-01-15,19,2",
        "date,hour,price_per_kwh~2026-01-15,19,1~2026-01-15,20,2~2026-01-15,24,9",
        "date,hours,price_per_kwh~2026-01-15,18 - 19,1~2026-01-15,19 - 20,2",
        "period,price_per_kwh~2026-01-15 18:00-19:00,1~2026-01-15 19:00-20:00,2",
        "from,to,price_per_kwh~2026-01-15 18:00,2026-01-15 18:59,1~2026-01-15 19:00,2026-01-15"
            + " 19:59:59,2",
        "[{\"time\": \"2026-01-15T18:00Z\", \"value\": 1}, {\"time\": \"2026-01-15T19:00Z\","
            + " \"value\": 2}]"
      })
  void everyLayoutGivesTheSameHours(String text) {
    assertThat(values(prices(text.replace('~', '\n')), SIX, 2)).containsExactly(1, 2);
  }

  @Test
  void hourThatLooksLikeAnOffsetIsAnInterval() {
    assertThat(
            values(
                prices("period,price_per_kwh\n2026-01-15 04:00-05:00,1\n2026-01-15 05:00-06:00,2"),
                "2026-01-15T04:00Z",
                2))
        .containsExactly(1, 2);
    assertThat(
            values(
                prices(HEADER + "2026-01-15 04:00-05:00,1\n2026-01-15 05:00-05:00,2"),
                "2026-01-15T09:00Z",
                2))
        .containsExactly(1, 2);
  }

  @Test
  void hoursThatMayCountFromZeroOrOneAreRefused() {
    assertRefused(
        () -> prices("date,hour,price_per_kwh\n2026-01-15,18,1\n2026-01-15,19,2"), "from 18 to 19");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void repeatedHourIsReadByItsOrder(boolean newestFirst) {
    String[] clocks = {"01:30", "02:00", "02:30", "02:00", "02:30", "03:00"};
    IntFunction<String> row = at -> "2026-10-25T" + clocks[at] + "," + at;
    String text = HEADER + rows(6, at -> row.apply(newestFirst ? 5 - at : at));
    assertThat(values(series(text, options(PRICES).zone(BERLIN)), "2026-10-24T23:30Z", 6))
        .containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void repeatedHourThatIsGivenOnceLeavesAGap() {
    SeriesFile file =
        series(
            HEADER + rows(5, hour -> "2026-10-25T0" + hour + ":00,1"),
            options(PRICES).zone(BERLIN));
    assertRefused(
        () -> values(file, "2026-10-24T22:00Z", 6), "from 2026-10-25T01:00Z to 2026-10-25T02:00Z");
  }

  @Test
  void valueInTheSkippedHourShowsThatTheZoneIsWrong() {
    assertRefused(
        () ->
            series(
                HEADER + rows(5, hour -> "2026-03-29T0" + hour + ":00,1"),
                options(PRICES).zone(BERLIN)),
        "line 4",
        "--zone");
  }

  @Test
  void dateOrderOfASeriesFollowsFromItsNextDay() {
    assertThat(
            values(
                prices(HEADER + "01/02/2026 23:00,1\n01/03/2026 00:00,2"), "2026-01-02T23:00Z", 2))
        .containsExactly(1, 2);
    assertRefused(() -> prices(HEADER + "01/02/2026,1\n01/03/2026,2"), "--date-order");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-", "NaN", "n/e"})
  void missingValueMattersOnlyInsideTheHorizon(String missing) {
    SeriesFile file =
        prices(HEADER + SIX + ",1\n2026-01-15T19:00," + missing + "\n2026-01-15T20:00,3");
    assertThat(values(file, SIX, 1)).containsExactly(1);
    assertRefused(() -> values(file, SIX, 2), "line 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-01-15T19:00,cheap",
        "2026-01-15T19:00,0,25",
        "seven,0.25",
        "2026-01-35T19:00,1"
      })
  void faultyRowIsRefusedAndNotBridged(String row) {
    assertRefused(
        () -> prices(HEADER + SIX + ",1\n" + row + "\n2026-01-15T20:00,3"), "file, line 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,to,price_per_kwh~07:00,23:00,2~23:00,07:00,1",
        "from,to,price_per_kwh~0,7,1~7,23,2~23,24,1",
        "from,to,price_per_kwh~7:00 AM,10:59 PM,2~11:00 PM,6:59 AM,1",
        "time,price_per_kwh~07:00,2~23:00,1",
        "Name;Zeit;Preis (ct/kWh)~HT;07:00-23:00;200~NT;23:00-07:00;100",
        "from,to,days,price_per_kwh~07:00,23:00,Mon-Fri,2~23:00,07:00,Mon-Fri,1~00:00,24:00,\"Sat,Sun\",9",
        "Début;Fin;Jours;Prix (€/kWh)~7h;23h;lu-ve;2~23h;7h;lu-ve;1~0h;24h;sa-di;9",
        "from,to,days,price_per_kwh~07:00,23:00,weekdays,2~07:00,23:00,weekend,9~23:00,07:00,,1"
      })
  void timeOfUseTableRepeatsEachDay(String text) {
    SeriesFile tariff = prices(text.replace('~', '\n'));
    assertThat(values(tariff, "2026-01-15T22:00Z", 10))
        .containsExactly(2, 1, 1, 1, 1, 1, 1, 1, 1, 2);
    assertThat(values(tariff, "2026-01-18T12:00Z", 1))
        .containsExactly(text.contains("days") || text.contains("Jours") ? 9 : 2);
  }

  @Test
  void faultyBandIsRefusedWithItsLine() {
    assertRefused(
        () -> prices("from,to,days,price_per_kwh\n00:00,24:00,holidays,1"),
        "line 2",
        "\"holidays\"");
    assertRefused(
        () -> prices("from,to,price_per_kwh\n00:00,07:00,1\n07:00,25:00,1"), "line 3", "\"25:00\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "c€/kWh",
        "cEUR/kWh",
        "centimes €/kWh",
        "cts €/kWh",
        "céntimos €/kWh",
        "Rappen/kWh"
      })
  void everySpellingOfCentsIsAHundredth(String unit) {
    SeriesFile file =
        series("Date;Prix (" + unit + ")\n2026-01-15T18:00Z;80", options(SeriesKind.PRICES));
    assertThat(values(file, "2026-01-15T18:00Z", 1)).containsExactly(0.8);
  }
}
