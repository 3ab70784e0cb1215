package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.time;

import java.time.Duration;
import org.flexhedra.domain.time.Horizon;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Finds a series' table, header, times and values. In a file, a tilde ends a line and an at sign is
 * the date. Unless a test says otherwise, the series is 3, 1 and 2 from 10:00 UTC.
 */
class SeriesLayoutsTest {
  private static final Horizon HOURS =
      Horizon.of(time("2026-06-15T10:00Z"), time("2026-06-15T13:00Z"), Duration.ofHours(1));

  private static SeriesFile read(SeriesKind kind, String column, String time, String text) {
    return series(
        text.replace('~', '\n').replace("@", "2026-06-15"),
        options(kind).column(column).time(time));
  }

  private static SeriesFile load(String column, String time, String text) {
    return read(SeriesKind.BASE_LOAD, column, time, text);
  }

  private static void assertHours(SeriesFile file, double scale) {
    assertThat(file.series().meanPerStep(HOURS))
        .as(file.reading().description())
        .containsExactly(new double[] {3 * scale, scale, 2 * scale}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          # Times under any name.
          state:W | | entity_id,state,last_changed~sensor.shop,3000,@T10:00:00.000Z~sensor.shop,1000,@T11:00:00.000Z~sensor.shop,2000,@T12:00:00.000Z
          sensor.b:W | | entity_id,state,last_changed~sensor.a,9,@T09:50:07Z~sensor.a,8,@T10:31:00Z~sensor.b,unavailable,@T08:00:03Z~sensor.b,3000,@T09:41:07Z~sensor.b,1000,@T11:00:00Z~sensor.b,2000,@T12:00:00Z~sensor.b,7,@T13:09:13Z
          | | id,created_at,power_kw~7,@T10:00,3~8,@T11:00,1~9,@T12:00,2
          | | power_kw,last_updated,last_changed~3,@T10:00,@T10:00~1,@T11:00,@T11:00~2,@T12:00,@T12:00
          | | Data;Ora;Potenza (kW)~15/06/2026;10:00;3~15/06/2026;11:00;1~15/06/2026;12:00;2
          | | Reading date,Reading time,kW~@,10:00,3~@,11:00,1~@,12:00,2
          # What stands still is no time.
          | | Contador;Data;Hora;Consumo registado, Ativa (kW)~001700000042;2026/06/15;10:00;3~001700000042;2026/06/15;11:00;1~001700000042;2026/06/15;12:00;2
          | | PPE;Czas;Moc (kW)~1700000042;@ 10:00;3~1700000042;@ 11:00;1~1700000042;@ 12:00;2
          | | Account,Dzien,Godzina,kW~45123,@,10:00,3~45123,@,11:00,1~45123,@,12:00,2
          | | Export time,Czas,kW~2026-07-01 08:12,@ 10:00,3~2026-07-01 08:12,@ 11:00,1~2026-07-01 08:12,@ 12:00,2
          | | Start date,End date,Timestamp,kW~2026-06-01,2026-06-30,@ 10:00,3~2026-06-01,2026-06-30,@ 11:00,1~2026-06-01,2026-06-30,@ 12:00,2
          1700000043 | | Contador;Data;Hora;kW~1700000042;@;10:00;9~1700000043;@;10:00;3~1700000042;@;11:00;8~1700000043;@;11:00;1~1700000042;@;12:00;7~1700000043;@;12:00;2
          # The user names the times.
          | time:end | time,kW~@T11:00,3~@T12:00,1~@T13:00,2
          | :end | time,kWh~@T11:00,3~@T12:00,1~@T13:00,2
          | end:start | end,kW~@T10:00,3~@T11:00,1~@T12:00,2
          | start | start,end,kW~@T10:00,@T11:00,3~@T11:00,@T12:00,1~@T12:00,@T13:00,2
          | end:end | start,end,kW~@T10:00,@T11:00,3~@T11:00,@T12:00,1~@T12:00,@T13:00,2
          | measured | time,measured,kW~@T10:07,@T10:00,3~@T11:09,@T11:00,1~@T12:02,@T12:00,2
          | q | kW,q~3,1781517600~1,1781521200~2,1781524800
          | d+t:end | kW,d,t,time~3,@,11:00,09:00~1,@,12:00,09:01~2,@,13:00,09:02
          | t | date,time,t,kW~@,09:00,10:00,3~@,09:01,11:00,1~@,09:02,12:00,2
          | a:end | a,a:end,kW~@T01:00,@T11:00,3~@T02:00,@T12:00,1~@T03:00,@T13:00,2
          | t:1:end | t:1,t:2,kW~@T11:00,@T01:00,3~@T12:00,@T02:00,1~@T13:00,@T03:00,2
          | time (UTC+1) | time (UTC),time (UTC+1),kW~@T01:00,@T11:00,3~@T02:00,@T12:00,1~@T03:00,@T13:00,2
          | time:end | time,kW~11:00,3~12:00,1~13:00,2
          # Sums.
          L1+L2+L3:W | | time,L1,L2,L3~@T10:00,1000,1500,500~@T11:00,0,400,600~@T12:00,700,700,600
          a:W+b | | time,a,b (kWh)~@T10:00,1000,2~@T11:00,500,0.5~@T12:00,0,2
          hall + shop | | time,site,kW~@T10:00,hall,1~@T10:00,shop,2~@T10:00,yard,9~@T11:00,hall,1~@T11:00,shop,0~@T11:00,yard,9~@T12:00,hall,1~@T12:00,shop,1~@T12:00,yard,9
          sensor.a+sensor.b:W | | entity_id,state,last_changed~sensor.a,1000,@T09:58:07Z~sensor.a,0,@T11:00:00Z~sensor.a,500,@T12:00:00Z~sensor.a,7,@T13:21:13Z~sensor.b,2000,@T09:41:07Z~sensor.b,1000,@T11:00:00Z~sensor.b,1500,@T12:00:00Z~sensor.b,7,@T13:09:13Z
          a+b:kWh meter | | time,a,b~@T10:00,10,20~@T11:00,11,22~@T12:00,12,22~@T13:00,13,23
          x+y | | time,x (kW),y (kW)~@T10:00,3,~@T11:00,,1~@T12:00,2,
          # A plus or a colon in a name.
          A+ | | time,A- (kWh),A+ (kWh)~@T10:00,9,3~@T11:00,9,1~@T12:00,9,2
          hall+shop | | time,hall (kW),shop (kW),hall+shop (kW)~@T10:00,9,9,3~@T11:00,9,9,1~@T12:00,9,9,2
          A+ T1+A+ T2 | | time,A+ T1 (kW),A+ T2 (kW),A- T1 (kW)~@T10:00,1,2,9~@T11:00,1,0,9~@T12:00,1,1,9
          A++B+:kW | | time,A+,A-,B+~@T10:00,1,9,2~@T11:00,1,9,0~@T12:00,1,9,1
          E+ x | | time,channel,kW~@T10:00,E+ x,3~@T10:00,E- x,9~@T11:00,E+ x,1~@T11:00,E- x,9~@T12:00,E+ x,2~@T12:00,E- x,9
          1-0:1.7.0+1-0:21.7.0:kW | | time,1-0:1.7.0,1-0:21.7.0~@T10:00,1,2~@T11:00,1,0~@T12:00,1,1
          # Registers that take turns.
          | | From (date);From (time);Until (date);Until (time);Register;Volume;Unit~15/06/2026;10:00;15/06/2026;11:00;Offtake Night;3,0;kWh~15/06/2026;10:00;15/06/2026;11:00;Injection Night;0,0;kWh~15/06/2026;11:00;15/06/2026;12:00;Offtake Day;1,0;kWh~15/06/2026;11:00;15/06/2026;12:00;Injection Day;0,5;kWh~15/06/2026;12:00;15/06/2026;13:00;Offtake Day;2,0;kWh~15/06/2026;12:00;15/06/2026;13:00;Injection Day;0,0;kWh
          | | Tijd;Register;Volume (kWh)~@ 09:00;Afname Nacht;1~@ 09:00;Injectie Nacht;0~@ 10:00;Afname Nacht;3~@ 10:00;Injectie Nacht;0~@ 11:00;Afname Dag;1~@ 11:00;Injectie Dag;4~@ 12:00;Afname Dag;2~@ 12:00;Injectie Dag;0
          | | time,Peak (kWh),Off-peak (kWh)~@T10:00,0,3~@T11:00,1,0~@T12:00,2,0
          | | Zeit;Bezug HT (kW);Bezug NT (kW)~@ 10:00;;3~@ 11:00;1;~@ 12:00;2;
          | | Date;Heures pleines (Wh);Heures creuses (Wh)~@ 10:00;3000;0~@ 11:00;0;1000~@ 12:00;2000;0
          | | time,Import T1 kWh,Import T2 kWh,Export T1 kWh,Export T2 kWh~@T08:00,4998,7000,10,20~@T09:00,4999,7000,10,20~@T10:00,5000,7000,10,20~@T11:00,5003,7000,10,20~@T12:00,5003,7001,10,20~@T13:00,5003,7003,10,20
          | | time,register,kWh~@T10:00,1.8.1,3~@T10:00,1.8.2,0~@T11:00,1.8.1,0~@T11:00,1.8.2,1~@T12:00,1.8.1,0~@T12:00,1.8.2,2
          | | Zeit;Tagesverbrauch (kWh);Nachtverbrauch (kWh)~@ 10:00;0;3~@ 11:00;1;0~@ 12:00;2;0
          | | time,register,value,unit~@T09:00,Odber VT,1,kWh~@T09:00,Jalova,9,kVArh~@T10:00,Odber VT,3,kWh~@T10:00,Jalova,9,kVArh~@T11:00,Odber NT,1,kWh~@T11:00,Jalova,9,kVArh~@T12:00,Odber NT,2,kWh~@T12:00,Jalova,9,kVArh
          # A table about the meter, above the data.
          | | Identifiant PRM;Date de debut;Date de fin;Grandeur physique;Unite~12345678901234;15/06/2026;16/06/2026;Energie active;W~Valeur;Horodate~3000;@T13:00:00+02:00~1000;@T14:00:00+02:00~2000;@T15:00:00+02:00
          | | Meter number,Start date,End date,Total energy (kWh),Max power (kW)~M7,@,2026-06-16,6,3~~time,kW~@T10:00,3~@T11:00,1~@T12:00,2
          | | Zählernummer;Datum von;Datum bis;Einheit~77;15.06.2026;16.06.2026;kWh~Datum;Uhrzeit;Wert~15.06.2026;10:00;3~15.06.2026;11:00;1~15.06.2026;12:00;2
          | | Month start,Month end,Energy (kWh)~2026-05-01,2026-05-31,900~2026-06-01,2026-06-30,800~Czas,Moc (kW)~@T10:00,3~@T11:00,1~@T12:00,2
          # Headers of many rows.
          P_Avg | | TOA5,Yard,CR1000,1234567~TIMESTAMP,RECORD,P_Avg,U_Avg~TS,RN,kW,V~,,Avg,Avg~@ 10:00:00,0,3,230~@ 11:00:00,1,1,231~@ 12:00:00,2,2,229
          hall+shop | | site,hall,shop,yard~variable,load,load,load~unit,kW,kW,kW~timestamp,,,~@T10:00,1,2,9~@T11:00,1,0,9~@T12:00,1,1,9
          # A legend beside the rows.
          | | {"meta":{"variables":{"u":{"units":"V"},"load":{"description":"Power","units":"W"}},"start time":"noon","end time":"evening"},"rows":[{"t":"@T10:00Z","load":3000,"u":230},{"t":"@T11:00Z","load":1000,"u":230},{"t":"@T12:00Z","load":2000,"u":230}]}
          b | | {"hourly_units":{"time":"iso8601","a":"MW","b":"W"},"hourly":{"time":["@T10:00","@T11:00","@T12:00"],"a":[9,9,9],"b":[3000,1000,2000]}}
          b | | {"data":[{"name":"a","unit":"MW","value type":"mean power"},{"name":"b","unit":"W","value type":"mean power"}],"points":[{"time":"@T10:00","a":9,"b":3000},{"time":"@T11:00","a":9,"b":1000},{"time":"@T12:00","a":9,"b":2000}]}
          """)
  void findsTheLoad(String column, String time, String text) {
    assertHours(load(column, time, text), 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GridMs.TotW | sep=,~Version 3~~,WR 1,WR 1,WR 1~,Barn,Barn,Barn~,2100123456,2100123456,2100123456~,Metering.TotWhOut,GridMs.Hz (Avg),GridMs.TotW (Avg)~,Counter,Analog,Analog~DD.MM.YYYY hh:mm:ss,[Wh],[Hz],[W]~15.06.2026 10:00:00,7000,50,3000~15.06.2026 11:00:00,10000,50,1000~15.06.2026 12:00:00,11000,50,2000
          Pac | ;SN: 21001;SN: 21001~;Pac;Uac~;Analog;Analog~dd.MM.yyyy HH:mm;kW;V~15.06.2026 10:00;3;230~15.06.2026 11:00;1;230~15.06.2026 12:00;2;230
          East / Pac+West / Pac | ;East;;West;~;Pac;Udc;Pac;Udc~Time;W;V;W;V~@ 10:00;1000;400;2000;400~@ 11:00;500;400;500;400~@ 12:00;0;400;2000;400
          Pac | ;Roof~;Pac~;Analog~dd.MM.yyyy HH:mm;[W]~15.06.2026 10:00;3000~15.06.2026 11:00;1000~15.06.2026 12:00;2000
          | time,Pac (kW)~@T10:00,3~@T11:00,1~@T12:00,2
          Pac | WR 1,WR 1,~Pac,Uac,~Analog,Analog,~[W],[V],DD.MM.YYYY hh:mm~3000,230,15.06.2026 10:00~1000,230,15.06.2026 11:00~2000,230,15.06.2026 12:00
          east+west | time,east (kW),west (kW)~@T10:00,1,2~@T11:00,1,0~@T12:00,1,1
          | {"inputs":{"pv_module":{"peak_power":4}},"outputs":{"hourly":[{"time":"20260615:1010","P":3000,"G(i)":600,"H_sun":50,"T2m":20},{"time":"20260615:1110","P":1000,"G(i)":600,"H_sun":50,"T2m":20},{"time":"20260615:1210","P":2000,"G(i)":600,"H_sun":50,"T2m":20}]},"meta":{"outputs":{"hourly":{"type":"time series","timestamp":"hourly means","variables":{"G(i)":{"units":"W/m2"},"P":{"description":"PV power","units":"W"},"T2m":{"units":"degree Celsius"}}}}}}
          """)
  void findsTheGeneration(String column, String text) {
    assertHours(read(SeriesKind.GENERATION, column, null, text), 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | INTERVALSTARTTIME_GMT,NODE,LMP_TYPE,POS,MW,GROUP~@T10:00Z,N,MCC,0,1,2~@T11:00Z,N,MCC,0,2,2~@T12:00Z,N,MCC,0,3,2~@T10:00Z,N,LMP,0,300,1~@T11:00Z,N,LMP,0,100,1~@T12:00Z,N,LMP,0,200,1
          x:USD/MWh | time,code,item,POS,x~@T10:00Z,C_PRC,MCC,0,1~@T11:00Z,C_PRC,MCC,0,2~@T12:00Z,C_PRC,MCC,0,3~@T10:00Z,L_PRC,LMP,0,300~@T11:00Z,L_PRC,LMP,0,100~@T12:00Z,L_PRC,LMP,0,200
          | time,version,seq,cena~@T10:00,1,7,0.3~@T11:00,1,8,0.1~@T12:00,1,9,0.2
          spot+fee | time,spot (EUR/MWh),fee (ct/kWh)~@T10:00,250,5~@T11:00,50,5~@T12:00,150,5
          energy+grid | from,to,energy (EUR/kWh),grid (EUR/kWh)~10:00,11:00,0.2,0.1~11:00,12:00,0.05,0.05~12:00,10:00,0.1,0.1
          """)
  void findsThePrices(String column, String text) {
    assertHours(read(SeriesKind.PRICES, column, null, text), 0.1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          | when | time,kW~@T10:00,3 | has no column "when", which --base-load-time asks for
          | kW | time,kW~@T10:00,3 | has no times in "kW", which --base-load-time asks for: line 2 has "3"
          | :end | start,end,kW~@T10:00,@T11:00,3 | Leave :end out of --base-load-time
          | | created,updated,kW~@T10:00,@T10:05,3~@T11:00,@T11:07,3 | Choose one with --base-load-time COLUMN
          a+c | | time,a (kW),b (kW)~@T10:00,1,2 | has no column "c"
          hall+h | | time,hall (kW),b (kW)~@T10:00,1,2 | names twice
          a+b | | time,a (kW),b (kW)~@T10:00,1,2~@T11:00,1,~@T12:00,1,1 | line 3 has none
          hall+solar | | time,hall (kW),solar (kW)~@T10:00,1,2 | power that is made
          | | time,High (kW),Low (kW)~@T10:00,4,2~@T11:00,3,1 | Choose one, as with --base-load-column High.
          | | serial,q,kW~1500000007,1781517600,3~1500000007,1781521200,1 | Name it with --base-load-time COLUMN
          | | time,L1 (kW),L2 (kW),L3 (kW)~@T10:00,1,1,1 | add them up with --base-load-column L1+L2+L3.
          | | time,L1 (kW),L2 (kW),Total (kW)~@T10:00,1,1,2 | as with --base-load-column Total.
          :W | | time,power a,power b~@T10:00,1,2 | as with --base-load-column 'power a:W'.
          a+b | | time,a (kW),b~@T10:00,1,2~@T11:00,1,2 | --base-load-column b:kW+a or
          | | time,flow,kWh~@T09:00,Import,3~@T10:00,Import,3~@T11:00,Export,1~@T13:00,Import,2~@T12:00,Import,2 | has no value from
          state:W | | entity_id,state,last_changed~sensor.a,9,@T09:50:07Z~sensor.b,8,@T10:31:00Z | has several series
          | | time,kW~noon,4~@T11:00,1~@T12:00,2 | line 2
          """)
  void refusesTheLoad(String column, String time, String text, String words) {
    assertRefused(() -> load(column, time, text).series().meanPerStep(HOURS), words);
  }

  @Test
  void saysWhatItAddedAndWhatItLeftOut() {
    Reading reading =
        load(
                null,
                null,
                "time,register,kWh~@T10:00,Import day,3~@T10:00,Export day,1~@T11:00,Import"
                    + " day,3~@T11:00,Export day,1~@T12:00,Import night,1~@T12:00,Export"
                    + " night,0~@T13:00,Import night,1~@T13:00,Export night,0")
            .reading();
    assertThat(reading.description())
        .contains("\"Import day kWh\"", " plus ", "\"Import night kWh\"");
    assertThat(reading.warnings())
        .singleElement()
        .asString()
        .contains("\"Export day kWh\"", "--generation");
  }

  @Test
  void whatIsDrawnOrFedInIsNotProposedAsGeneration() {
    String text =
        "time,register,kWh~@T10:00,Import day,3~@T10:00,Export day,1~@T11:00,Import"
            + " night,3~@T11:00,Export night,1";
    assertRefused(
        () -> read(SeriesKind.GENERATION, null, null, text),
        "none seems to be the generation",
        "--generation-column NAME.");
  }

  @Test
  void eachQuantityOfAMarketTakesItsOwnColumn() {
    String powers = "time,Position (MW),Reserve (kW)~@T10:00,3,6~@T11:00,1,2~@T12:00,2,4";
    String prices =
        "time,Reserve price (EUR/MW),Buy price (EUR/kWh),Sell price"
            + " (ct/kWh)~@T10:00,3,6,9~@T11:00,1,2,3~@T12:00,2,4,6";
    assertHours(read(SeriesKind.POSITION, null, null, powers), 1000);
    assertHours(read(SeriesKind.RESERVE, null, null, powers), 2);
    assertHours(read(SeriesKind.RESERVE_PRICE, null, null, prices), 0.001);
    assertHours(read(SeriesKind.BUY_PRICE, null, null, prices), 2);
    assertHours(read(SeriesKind.SELL_PRICE, null, null, prices), 0.03);
  }

  @Test
  void aPositionDoesNotStandInForReserveUnlessTheUserSaysSo() {
    String noReserve = "time,position_kw,reserve_kw~@T10:00,3,~@T11:00,1,~@T12:00,2,";
    String noPosition = "time,reserve_kw~@T10:00,3~@T11:00,1~@T12:00,2";
    assertRefused(
        () -> read(SeriesKind.RESERVE, null, null, noReserve),
        "position_kw",
        "does not seem to be the reserve");
    assertRefused(
        () -> read(SeriesKind.POSITION, null, null, noPosition),
        "reserve_kw",
        "does not seem to be the position");
    assertHours(read(SeriesKind.RESERVE, "position_kw", null, noReserve), 1);
  }

  @Test
  void entsoeHasASeriesForEachKindOfPlant() {
    String text = document(plant("B19", 7, 8, 9) + plant("B16", 3, 1, 2));
    assertHours(read(SeriesKind.GENERATION, "B16", null, text), 1000);
    assertHours(read(SeriesKind.GENERATION, "solar", null, text), 1000);
    assertHours(
        read(
            SeriesKind.GENERATION,
            "B18+B19",
            null,
            document(plant("B18", 1, 1, 1) + plant("B19", 2, 0, 1))),
        1000);
    assertRefused(
        () -> read(SeriesKind.GENERATION, null, null, text), "several series", "B16", "B19");
  }

  @Test
  void entsoeHasASeriesForEachDirection() {
    String mark = "<flowDirection.direction>%s</flowDirection.direction>";
    String text =
        document(
            timeSeries(mark.formatted("A01"), 7, 8, 9)
                + timeSeries(mark.formatted("A02"), 3, 1, 2));
    assertHours(read(SeriesKind.SIGNAL, "A02", null, text), 1000);
  }

  private static String document(String series) {
    return "<?xml version=\"1.0\"?><GL_MarketDocument>" + series + "</GL_MarketDocument>";
  }

  private static String plant(String code, int... megawatts) {
    return timeSeries("<MktPSRType><psrType>" + code + "</psrType></MktPSRType>", megawatts);
  }

  private static String timeSeries(String mark, int... megawatts) {
    return "<TimeSeries><quantity_Measure_Unit.name>MAW</quantity_Measure_Unit.name>"
        + mark
        + "<Period><timeInterval><start>@T10:00Z</start><end>@T13:00Z</end></timeInterval><resolution>PT60M</resolution>"
        + Fixtures.rows(
            3,
            at ->
                "<Point><position>%d</position><quantity>%d</quantity></Point>"
                    .formatted(at + 1, megawatts[at]))
        + "</Period></TimeSeries>";
  }
}
