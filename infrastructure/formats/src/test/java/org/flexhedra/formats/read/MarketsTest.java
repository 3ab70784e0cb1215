package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.options;
import static org.flexhedra.formats.read.Fixtures.prices;
import static org.flexhedra.formats.read.Fixtures.rows;
import static org.flexhedra.formats.read.Fixtures.series;
import static org.flexhedra.formats.read.Fixtures.values;
import static org.flexhedra.formats.read.SeriesKind.PRICES;
import static org.flexhedra.formats.read.SeriesKind.SIGNAL;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarketsTest {
  private static final String SIX = "2026-01-15T18:00Z";
  static final String ENTSO_E =
      document(curve(2, "PT15M", 1, 99) + curve(1, "PT60M", 1, 10, 3, -30));
  static final String SMARD =
      """
      Datum;Anfang;Ende;Belgien [€/MWh] Originalauflösungen;Dänemark 1 [€/MWh] Originalauflösungen;Polen [€/MWh] Originalauflösungen
      25.10.2026;01:00;02:00;1;10;-
      25.10.2026;02:00;03:00;2;20,5;-
      25.10.2026;02:00;03:00;3;1.030;-
      25.10.2026;03:00;04:00;4;-40;-
      25.10.2026;23:00;00:00;5;50;-
      """;
  static final String NORD_POOL =
      """
      {"deliveryDateCET": "2026-01-15", "updatedAt": "2026-01-14T12:00:00Z", "deliveryAreas": ["NO1", "SE3"],
       "multiAreaEntries": [
        {"deliveryStart": "2026-01-15T18:00:00Z", "deliveryEnd": "2026-01-15T18:15:00Z", "entryPerArea": {"NO1": 1.125, "SE3": 2}}],
       "blockPriceAggregates": [{"blockName": "Peak", "deliveryStart": "2026-01-15T07:00:00Z",
         "deliveryEnd": "2026-01-15T19:00:00Z", "averagePricePerArea": {"NO1": {"average": 9, "min": 1, "max": 20}}}],
       "currency": "NOK", "exchangeRate": 11.7}
      """;

  @Test
  void smardIsInBerlinWithBothAutumnHours() {
    assertRefused(() -> prices(SMARD), "\"Dänemark 1", "--prices-column Belgien");
    SeriesFile denmark = series(SMARD, options(PRICES).column("danemark"));
    assertThat(values(denmark, "2026-10-24T23:00Z", 4)).containsExactly(0.01, 0.0205, 1.03, -0.04);
    assertThat(values(denmark, "2026-10-25T22:00Z", 1)).containsExactly(0.05);
    assertRefused(() -> series(SMARD, options(PRICES).column("Polen")), "has no values");
    assertRefused(
        () -> series(SMARD, options(PRICES).column("Spanien")), "no column \"Spanien\"", "Belgien");
  }

  @Test
  void smardLoadSurvivesItsMisdatedEndBeforeSummerTime() {
    String text =
        """
        Datum von;Datum bis;Netzlast [MWh] Berechnete Auflösungen;Netzlast inkl. Pumpspeicher [MWh] Berechnete Auflösungen
        29.03.2026 01:30;29.03.2026 01:45;1.000,25;1
        29.03.2026 01:45;28.03.2026 02:00;2.000,00;1
        29.03.2026 03:00;29.03.2026 03:15;3.000,00;1
        """;
    assertThat(values(series(text, options(SIGNAL).column("Netzlast")), "2026-03-29T00:30Z", 3))
        .containsExactly(4_001_000, 8e6, 12e6);
  }

  @Test
  void smardInEnglishIsRead() {
    String text =
        "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions\n"
            + "Jan 15, 2026 7:00 PM;Jan 15, 2026 8:00 PM;1,068.92";
    assertThat(values(prices(text), SIX, 1)).containsExactly(1.06892);
  }

  @Test
  void entsoeTableMayHaveAnEmptySpringHourAndShortRows() {
    String text =
        """
        "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|NL"
        "29.03.2026 01:00 - 29.03.2026 02:00","10.00","EUR"
        "29.03.2026 02:00 - 29.03.2026 03:00","",""
        "29.03.2026 03:00 - 29.03.2026 04:00","20.00","EUR"
        "29.03.2026 04:00 - 29.03.2026 05:00","-",""
        """;
    assertThat(values(prices(text), "2026-03-29T00:00Z", 2)).containsExactly(0.01, 0.02);
    assertRefused(() -> values(prices(text), "2026-03-29T00:00Z", 3), "ends at 2026-03-29T02:00Z");
  }

  @Test
  void entsoeTableWithSequencesGivesTheDayAheadAuction() {
    String text =
        """
        "MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)","Intraday Period (CET/CEST)","Intraday Price (EUR/MWh)"
        "25/10/2026 02:45:00 (CEST) - 25/10/2026 02:00:00 (CET)","BZN|AT","Sequence Sequence 2","99","",""
        "25/10/2026 02:45:00 (CEST) - 25/10/2026 02:00:00 (CET)","BZN|AT","Sequence Sequence 1","10","",""
        "25/10/2026 02:00:00 (CET) - 25/10/2026 02:15:00 (CET)","BZN|AT","Without Sequence","20","",""
        """;
    assertThat(values(prices(text), "2026-10-25T00:45Z", 2)).containsExactly(0.01, 0.02);
  }

  @Test
  void entsoeDocumentFillsOmittedPointsOfItsFirstSequence() {
    assertThat(values(prices(ENTSO_E), SIX, 4)).containsExactly(0.01, 0.01, -0.03, -0.03);
    assertThat(prices(ENTSO_E).currency()).contains("EUR");
    assertThat(values(series(ENTSO_E, options(PRICES).column("sequence 2")), SIX, 16))
        .containsOnly(0.099);
  }

  @Test
  void omittedPointOfAnotherCurveTypeIsAGap() {
    assertRefused(
        () -> values(prices(ENTSO_E.replace("A03", "A01")), SIX, 3),
        "no value from 2026-01-15T19:00Z");
  }

  @Test
  void dayInTwoResolutionsTakesTheOneThatTheAuctionHad() {
    String both = document(curve(1, "PT15M", 1, 15) + curve(1, "PT60M", 1, 60));
    assertThat(values(prices(both), SIX, 1)).containsExactly(0.015);
    assertThat(values(prices(both.replace("2026", "2024")), "2024-01-15T18:00Z", 1))
        .containsExactly(0.06);
  }

  @Test
  void faultyDocumentIsRefusedWithItsCause(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "EUR");
    String doctype = "<!DOCTYPE a [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]>";
    assertRefused(() -> prices(doctype + ENTSO_E.replace("EUR", "&e;")), "DOCTYPE");
    assertRefused(
        () -> prices("<!--" + " ".repeat(70_000) + "-->" + doctype + ENTSO_E.replace("EUR", "&e;")),
        "DOCTYPE");
    assertRefused(
        () ->
            prices(
                "<Acknowledgement_MarketDocument><Reason><text>No matching"
                    + " data</text></Reason></Acknowledgement_MarketDocument>"),
        "No matching data");
    assertRefused(() -> prices(ENTSO_E.substring(0, 300)), "cut short");
    assertRefused(() -> prices(document(curve(1, "PT60M", 5, 1))), "position \"5\"");
    assertRefused(() -> prices("<?xml version=\"1.0\"?><rss/>"), "\"rss\"");
    assertRefused(() -> prices(document("<a>".repeat(70))), "64 levels");
  }

  @Test
  void octopusRatesAreInPenceWithVatAndMayNeverEnd() {
    String rate =
        "{\"value_exc_vat\": 20, \"value_inc_vat\": %s, \"valid_from\": \"2026-01-01T00:00:00Z\","
            + " \"valid_to\": null, \"payment_method\": \"%s\"}";
    String text =
        "{\"results\": ["
            + rate.formatted(21, "DIRECT_DEBIT")
            + ","
            + rate.formatted(22, "NON_DIRECT_DEBIT")
            + "]}";
    assertRefused(() -> prices(text), "DIRECT_DEBIT value_inc_vat");
    SeriesFile file = series(text, options(PRICES).column("DIRECT_DEBIT"));
    assertThat(values(file, SIX, 2)).containsExactly(0.21, 0.21);
    assertThat(file.currency()).contains("GBP");
  }

  @Test
  void agileTableIsInLondonAndGivesTheImportPrice() {
    String text =
        "Period from,Period to,Agile Export price (p/kWh),Agile Import price (p/kWh)\n"
            + "01/07/2026 00:00,01/07/2026 00:30,5,12.5";
    assertThat(values(prices(text), "2026-06-30T23:00Z", 1)).containsExactly(0.125);
  }

  @Test
  void awattarGivesItsUnitInEachRow() {
    String row =
        "{\"start_timestamp\": 1768500000000, \"end_timestamp\": 1768503600000, \"marketprice\":"
            + " 84.7, \"unit\": \"Eur/MWh\"}";
    assertThat(values(prices("{\"data\": [" + row + "]}"), SIX, 1)).containsExactly(0.0847);
    assertRefused(
        () -> prices("[" + row + "," + row.replace("Eur/MWh", "ct/kWh") + "]"),
        "\"ct/kWh\" differs");
  }

  @Test
  void nordPoolAsksForTheAreaAndIsPerMwh() {
    assertRefused(() -> prices(NORD_POOL), "SE3", "--prices-column");
    SeriesFile oslo = series(NORD_POOL, options(PRICES).column("NO1"));
    assertThat(values(oslo, SIX, 1)).containsExactly(0.001125);
    assertThat(oslo.currency()).contains("NOK");
    String portal =
        "Delivery Start (CET);Delivery End (CET);SE3 Price (EUR)\n"
            + "15.01.2026 19:00:00;15.01.2026 20:00:00;1.5";
    assertThat(values(prices(portal), SIX, 1)).containsExactly(0.0015);
  }

  @Test
  void energinetAsksForTheAreaAndTheCurrency() {
    String text =
        """
        HourUTC;HourDK;PriceArea;SpotPriceDKK;SpotPriceEUR
        2026-01-15 19:00;2026-01-15 20:00;DK1;149,2;20
        2026-01-15 19:00;2026-01-15 20:00;DK2;298,4;40
        2026-01-15 18:00;2026-01-15 19:00;DK1;74,6;10
        2026-01-15 18:00;2026-01-15 19:00;DK2;223,8;30
        """;
    assertRefused(() -> prices(text), "\"DK2 SpotPriceEUR\"", "--prices-column 'DK1 SpotPriceDKK'");
    assertThat(values(series(text, options(PRICES).column("DK1 SpotPriceDKK")), SIX, 2))
        .containsExactly(0.0746, 0.1492);
    assertThat(values(series(text, options(PRICES).column("DK2 EUR")), SIX, 2))
        .containsExactly(0.03, 0.04);
  }

  @Test
  void pricesWhoseTimesASpreadsheetDroppedAreRefused() {
    String text =
        "HourUTC;PriceArea;SpotPriceEUR\n"
            + rows(24, hour -> "30/04/2023;DK1;108.709.99" + hour % 10);
    assertRefused(() -> prices(text), "no time of day", "spreadsheet");
  }

  @Test
  void settlementPeriodsCountFromLondonsMidnight() {
    String text =
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,WALES_DEMAND\n"
            + "29-Mar-26,46,1,0\n"
            + "30-Mar-26,1,2,0\n"
            + "25-Oct-26,50,3,0\n";
    assertRefused(() -> series(text, options(SIGNAL)), "--signal-column ND");
    SeriesFile demand = series(text, options(SIGNAL).column("ND"));
    assertThat(values(demand, "2026-03-29T22:30Z", 2)).containsExactly(1000, 2000);
    assertThat(values(demand, "2026-10-25T23:30Z", 1)).containsExactly(3000);
    assertRefused(
        () -> series(text.replace(",46,", ",47,"), options(SIGNAL).column("ND")),
        "line 2",
        "1 to 46");
  }

  private static String document(String content) {
    return "<Publication_MarketDocument xmlns=\"urn:example\">\n"
        + content
        + "</Publication_MarketDocument>";
  }

  /** Four hours of prices, given as pairs of a position and a price. */
  private static String curve(int sequence, String resolution, int... points) {
    return """
    <TimeSeries><in_Domain.mRID>10YAT</in_Domain.mRID><curveType>A03</curveType>
    <currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
    <classificationSequence_AttributeInstanceComponent.position>%d</classificationSequence_AttributeInstanceComponent.position>
    <Period><timeInterval><start>2026-01-15T18:00Z</start><end>2026-01-15T22:00Z</end></timeInterval>
    <resolution>%s</resolution>%s</Period></TimeSeries>
    """
        .formatted(
            sequence,
            resolution,
            rows(
                points.length / 2,
                at ->
                    "<Point><position>%d</position><price.amount>%d</price.amount></Point>"
                        .formatted(points[2 * at], points[2 * at + 1])));
  }
}
