package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.BERLIN;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.EXPORT_PRICE;
import static org.flexhedra.formats.read.SeriesKind.GENERATION;
import static org.flexhedra.formats.read.SeriesKind.PRICES;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What publishers fix without saying so: zones, units, signs and which end a time marks. */
class PublishersTest {
  private static final String NOON = "2026-07-20T12:00Z";
  private static final String BOUGHT = amber("general", 25, 40);
  private static final String SOLD = amber("feedIn", -6, 2);

  // Each file has 2 and then 3, in kW or in hundredths per kWh, from noon in UTC.
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          PV_Live # GENERATION # gsp_id,datetime_gmt,generation_mw,capacity_mwp|0,2026-07-20T13:00:00Z,0.003,9|0,2026-07-20T12:30:00Z,0.002,9
          Solcast # GENERATION # pv_estimate,pv_estimate10,pv_estimate90,period_end,period|2,1,4,2026-07-20T12:30:00.0000000Z,PT30M|3,1,5,2026-07-20T13:00:00.0000000Z,PT30M
          Enphase # GENERATION # end_at,devices_reporting,powr,enwh|1784549100,12,2000,167|1784549400,12,3000,250
          Enphase # BASE_LOAD # end_at,devices_reporting,enwh|1784549700,1,500|1784550600,1,750
          PVGIS # GENERATION # time,P,G(i),H_sun,T2m,WS10m,Int|20260720:1210,2000.0,610.5,55.1,21.0,2.0,0.0|20260720:1310,3000.0,790.5,52.0,22.0,2.0,0.0||P: PV system power (W)
          Renewables.ninja # GENERATION # time,local_time,electricity|2026-07-20 12:00,2026-07-20 05:00,2|2026-07-20 13:00,2026-07-20 06:00,3
          Enedis # BASE_LOAD # value,date,interval_length,measure_type|2000,2026-07-20 14:30:00,PT30M,B|3000,2026-07-20 15:00:00,PT30M,B
          ESB Networks # BASE_LOAD # MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time|10001,77,3,Active Import Interval (kW),20-07-2026 14:00|10001,77,2,Active Import Interval (kW),20-07-2026 13:30
          ComEd # PRICES # millisUTC,price|1784549100000,3.0|1784548800000,2.0
          PSE # PRICES # dtime,period,rce_pln,dtime_utc,period_utc,business_date|2026-07-20 14:15:00,14:00 - 14:15,20,2026-07-20 12:15:00,12:00 - 12:15,2026-07-20|2026-07-20 14:30:00,14:15 - 14:30,30,2026-07-20 12:30:00,12:15 - 12:30,2026-07-20
          PJM # PRICES # datetime_beginning_utc,datetime_beginning_ept,pnode_id,system_energy_price_da,total_lmp_da,congestion_price_da|7/20/2026 12:00:00 PM,7/20/2026 8:00:00 AM,1,18,20,2|7/20/2026 1:00:00 PM,7/20/2026 9:00:00 AM,1,25,30,5
          CAISO # PRICES # INTERVALSTARTTIME_GMT,INTERVALENDTIME_GMT,OPR_DT,OPR_HR,NODE,LMP_TYPE,POS,MW|2026-07-20T12:00:00-00:00,2026-07-20T13:00:00-00:00,2026-07-20,6,N,LMP,1,20|2026-07-20T13:00:00-00:00,2026-07-20T14:00:00-00:00,2026-07-20,7,N,LMP,1,30
          IESO # PRICES # Date,Hour,HOEP,Hour 1 Predispatch,OR 30 Min|2026-07-20,8,20,22,1|2026-07-20,9,30,31,1|2026-07-20,24,15,16,1
          """)
  void publisherIsReadWithNoOptionAndInAnyZone(String publisher, SeriesKind kind, String lines) {
    SeriesFile file = series(lines.replace('|', '\n'), options(kind).zone(BERLIN));

    assertThat(values(file, NOON, 2))
        .containsExactly(kind == PRICES ? new double[] {0.02, 0.03} : new double[] {2, 3});
    assertThat(file.reading().description()).contains("(" + publisher + ")");
  }

  @ParameterizedTest
  @CsvSource({
    ",0.25",
    "general perKwh,0.25",
    "general spotPerKwh,0.09",
    "general perKwh:AUD/MWh,0.025"
  })
  void amberIsInCentsUnlessTheUserSaysOtherwise(String column, double first) {
    SeriesFile file = series("[" + BOUGHT + "," + SOLD + "]", options(PRICES).column(column));

    assertThat(values(file, NOON, 1)).containsExactly(first);
    assertThat(file.currency()).hasValue("AUD");
  }

  @Test
  void amberPaysForFeedingInWithNegativeCosts() {
    for (String rows : new String[] {SOLD, BOUGHT + "," + SOLD}) {
      SeriesFile file = series("[" + rows + "]", options(EXPORT_PRICE));

      assertThat(values(file, NOON, 2)).containsExactly(0.06, -0.02);
      assertThat(file.reading().description()).contains("sign turned");
    }
    SeriesFile spot = series("[" + SOLD + "]", options(EXPORT_PRICE).column("spotPerKwh"));
    assertThat(values(spot, NOON, 1)).containsExactly(0.09);
  }

  @Test
  void channelIsNotTakenForTheOtherDirection() {
    assertRefused(() -> prices("[" + SOLD + "]"), "does not seem to be the price");
    assertRefused(
        () -> series("[" + BOUGHT + "]", options(EXPORT_PRICE)),
        "does not seem to be the export price");
  }

  @Test
  void userOverrulesWhichEndATimeMarks() {
    String text = "datetime_gmt,generation_mw\n2026-07-20T12:00Z,0.002\n2026-07-20T12:30Z,0.003\n";

    assertThat(values(series(text, options(GENERATION).time("datetime_gmt:start")), NOON, 2))
        .containsExactly(2, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"unit_rate_per_kwh", "Preis pro kWh"})
  void highPricesPerKwhAreReadAsTheyStandWithAWarning(String name) {
    String text = "time," + name + "\n2026-07-20T12:00Z,25\n2026-07-20T13:00Z,31\n";

    assertThat(values(prices(text), NOON, 1)).containsExactly(25);
    assertThat(prices(text).reading().warnings()).singleElement().asString().contains("cents/kWh");
  }

  @ParameterizedTest
  @ValueSource(strings = {"perKwh", "value per kWh"})
  void strangerWhosePricesLookLikeCentsIsAsked(String name) {
    String text = "time," + name + "\n2026-07-20T12:00Z,25\n2026-07-20T13:00Z,31\n";

    assertRefused(() -> prices(text), "cents");
    assertThat(values(series(text, options(PRICES).column(":cents/kWh")), NOON, 1))
        .containsExactly(0.25);
    assertThat(values(series(text, options(PRICES).column(":kWh")), NOON, 1)).containsExactly(25);
  }

  @ParameterizedTest
  @CsvSource({"EXPORT_PRICE,feed-in (EUR/kWh),a cost of feeding in", "BASE_LOAD,P_Load (W),fed in"})
  void strangerWhoseSignLooksTurnedIsWarnedOf(SeriesKind kind, String name, String words) {
    String text = "time," + name + "\n2026-07-20T12:00Z,-0.5\n2026-07-20T13:00Z,-0.25\n";

    assertThat(series(text, options(kind)).reading().warnings())
        .singleElement()
        .asString()
        .contains(words, "turn the sign");
  }

  @Test
  void zaptecWritesUtcWithNoMark() {
    SessionLog log =
        log(
            """
            {"Data": [{"Id": "x", "StartDateTime": "2026-07-20T12:00:00.25", "Energy": 0.1,
              "EndDateTime": "2026-07-20T15:00:00", "CommitMetadata": 5,
              "CommitEndDateTime": "2026-07-21T09:00:00"}]}
            """,
            options().zone(BERLIN).maxPowerKw(11));

    assertThat(log.fleet().session(0).departure()).isEqualTo(time("2026-07-20T15:00Z"));
    assertThat(log.fleet().session(0).energyKwh()).isEqualTo(0.1);
    assertThat(log.reading().description()).contains("(Zaptec)", "in UTC");
  }

  private static String amber(String channel, int first, int second) {
    String row =
        """
        {"type": "ActualInterval", "date": "2026-07-20", "duration": 30, "renewables": 41.5,
         "startTime": "2026-07-20T%s:01Z", "endTime": "2026-07-20T%s:00Z", "perKwh": %d,
         "nemTime": "2026-07-20T%s:00+10:00", "spotPerKwh": 9, "channelType": "%s"}
        """;
    return row.formatted("12:00", "12:30", first, "22:30", channel)
        + ","
        + row.formatted("12:30", "13:00", second, "23:00", channel);
  }
}
