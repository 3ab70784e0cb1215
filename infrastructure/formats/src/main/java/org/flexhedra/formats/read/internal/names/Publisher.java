package org.flexhedra.formats.read.internal.names;

import java.time.ZoneId;
import java.util.List;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.jspecify.annotations.Nullable;

/**
 * Publishers, told by their column names, and what they fix without saying so in the file. A sign
 * is the parts of names that must all be there; a comma stands for a name's edge.
 */
public enum Publisher {
  /** The German regulator's market data. */
  SMARD(
      "SMARD",
      "Europe/Berlin",
      "",
      "auflosungen, | originalresolutions, | calculatedresolutions, | ,deutschlandluxemburgmwh |"
          + " ,germanyluxembourgmwh"),
  /** The European transparency platform. */
  ENTSO_E("ENTSO-E", "", "", ",mtu"),
  /** Octopus Energy's API, and tables of its Agile tariff. */
  OCTOPUS(
      "Octopus", "Europe/London", "p/kWh", ",valueincvat, | ,valueexcvat, | ,agile ,periodfrom"),
  /** The aWATTar API. */
  AWATTAR("aWATTar", "", "EUR/MWh", ",marketprice, ,starttimestamp,"),
  /** Nord Pool's API and data portal. */
  NORD_POOL("Nord Pool", "CET", "MWh", ",entryperarea | ,deliverystartcet, | ,hours, ,sys,"),
  /** Energinet's data service. */
  ENERGINET(
      "Energinet",
      "Europe/Copenhagen",
      "MWh",
      ",pricearea, ,spotprice | ,pricearea, ,dayaheadprice"),
  /** Britain's system operator. */
  NESO("NESO", "Europe/London", "MW", ",settlementperiod, ,nd, | ,settlementperiod, ,tsd,"),
  /** Australia's market operator, whose clock is never put forward. */
  AEMO(
      "AEMO",
      "+10:00",
      "AUD/MWh | MW",
      ",settlementdate, ,rrp, | ,settlementdate, ,totaldemand, | ,settlementdate, ,regionid, |"
          + " ,intervaldatetime, ,regionid,"),
  /** The Texan market operator. */
  ERCOT("ERCOT", "America/Chicago", "USD/MWh", ",deliverydate, ,settlementpoint"),
  /** New York's market operator. */
  NYISO("NYISO", "America/New_York", "USD/MWh | MW", ",timestamp, ,name, ,ptid,"),
  /** Tibber's API. */
  TIBBER("Tibber", "", "kWh", ",startsat, ,total,"),
  /** SteVe, the OCPP back office. It stores a meter's readings as OCPP sends them. */
  STEVE(
      "SteVe",
      "",
      "Wh",
      ",startvalue, ,stopvalue, ,chargeboxid, | ,startvalue, ,stopvalue, idtag, | ,startvalue,"
          + " ,stopvalue, ,transaction"),
  /** Any other table by Britain's settlement periods. */
  SETTLEMENT("settlement periods", "Europe/London", "", ",settlementperiod,"),
  /** Caltech's charging data. */
  ACN("ACN-Data", "", "", ",connectiontime, ,kwhdelivered,"),
  /** Sessions and charge detail records of the roaming protocol. */
  OCPI(
      "OCPI",
      "Z",
      "kWh",
      ",startdatetime, ,lastupdated, | ,startdatetime, ,authmethod, | ,startdatetime, ,cdrtoken |"
          + " ,startdatetime, ,cdrlocation | ,startdatetime, ,evseuid,"),
  /** Anyone else. */
  UNKNOWN("", "", "", "");

  private final String title;
  private final String zone;
  private final String unit;
  private final String signs;

  Publisher(String title, String zone, String unit, String signs) {
    this.title = title;
    this.zone = zone;
    this.unit = unit;
    this.signs = signs;
  }

  /** The publisher of a table with these columns. */
  public static Publisher of(List<ColumnName> names) {
    StringBuilder keys = new StringBuilder(",");
    for (ColumnName name : names) {
      keys.append(ColumnName.key(name.text())).append(',');
    }
    String header = keys.toString();
    for (Publisher publisher : values()) {
      for (String sign : Cells.split(publisher.signs, "|")) {
        if (Cells.split(sign, " ").stream().allMatch(header::contains)) {
          return publisher;
        }
      }
    }
    return UNKNOWN;
  }

  /** Its name for people, which is empty if it is unknown. */
  public String title() {
    return title;
  }

  /** The zone of its times, where their column names none. */
  public @Nullable ZoneId zone() {
    return zone.isEmpty() ? null : ZoneId.of(zone);
  }

  /** The unit of its prices or energies, where their column names none. */
  public Unit unit() {
    return units().stream().filter(each -> !each.isPower()).findFirst().orElse(Unit.NONE);
  }

  /** The unit of its loads, where their column names none. */
  public Unit loadUnit() {
    return units().stream().filter(Unit::isPower).findFirst().orElse(Unit.NONE);
  }

  /** Whether it puts the day before the month, or null if that is not known. */
  public @Nullable Boolean writesDayFirst() {
    return switch (this) {
      case UNKNOWN, ACN, OCPI, STEVE, TIBBER -> null;
      case ERCOT, NYISO -> false;
      default -> true;
    };
  }

  private List<Unit> units() {
    return Cells.split(unit, "|").stream().map(each -> new ColumnName(each).unit()).toList();
  }
}
