package org.flexhedra.formats.read.internal.names;

import static org.flexhedra.formats.read.internal.names.Publisher.Habit.COUNTS_CONNECTORS_BY_EVSE;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.COUNTS_HOURS_FROM_ONE;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.CREDITS_RECORDS;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.DAY_FIRST;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.LEAVES_RATES_OPEN;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.MARKS_ENDS;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.MARKS_ENDS_WITHIN_HOURS;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.MONTH_FIRST;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.NUMBERS_PARKING_SPACES;
import static org.flexhedra.formats.read.internal.names.Publisher.Habit.SAMPLES_HOURS;

import java.util.List;

/** All that is known of each publisher. A table is of the first whose signs it shows. */
final class Publishers {
  static final List<Publisher> ALL =
      List.of(
          // Markets and system operators.
          new Publisher(
                  "SMARD",
                  "auflosungen, | originalresolutions, | calculatedresolutions, |"
                      + " ,deutschlandluxemburgmwh | ,germanyluxembourgmwh",
                  DAY_FIRST)
              .in("Europe/Berlin"),
          new Publisher("ENTSO-E", ",mtu", DAY_FIRST),
          new Publisher(
                  "Nord Pool", ",entryperarea | ,deliverystartcet, | ,hours, ,sys,", DAY_FIRST)
              .in("CET")
              .units("MWh"),
          new Publisher(
                  "Energinet", ",pricearea, ,spotprice | ,pricearea, ,dayaheadprice", DAY_FIRST)
              .in("Europe/Copenhagen")
              .units("MWh"),
          new Publisher("PSE", ",rcepln, ,dtimeutc,", MARKS_ENDS)
              .columns("rcepln", "price PLN/MWh")
              .columns("dtimeutc", "time UTC")
              .columns("dtime period periodutc businessdate publicationts publicationtsutc", ""),
          new Publisher("NESO", ",settlementperiod, ,nd, | ,settlementperiod, ,tsd,", DAY_FIRST)
              .in("Europe/London")
              .units("MW"),
          new Publisher("settlement periods", ",settlementperiod,", DAY_FIRST).in("Europe/London"),
          new Publisher(
                  "AEMO",
                  ",settlementdate, ,rrp, | ,settlementdate, ,totaldemand, | ,settlementdate,"
                      + " ,regionid, | ,intervaldatetime, ,regionid,",
                  DAY_FIRST,
                  MARKS_ENDS)
              .in("+10:00")
              .units("AUD/MWh", "MW"),
          new Publisher(
                  "ERCOT", ",deliverydate, ,settlementpoint", MONTH_FIRST, COUNTS_HOURS_FROM_ONE)
              .in("America/Chicago")
              .units("USD/MWh"),
          new Publisher("NYISO", ",timestamp, ,name, ,ptid,", MONTH_FIRST, MARKS_ENDS_WITHIN_HOURS)
              .in("America/New_York")
              .units("USD/MWh", "MW"),
          new Publisher("PJM", ",datetimebeginningutc, ,totallmp", MONTH_FIRST)
              .units("USD/MWh")
              .columns("totallmpda totallmprt", "price"),
          new Publisher("CAISO", ",intervalstarttimegmt, ,lmptype,")
              .columns("mw value prc lmpprc", "price USD/MWh"),
          new Publisher("IESO", ",date,hour,hoep,").in("-05:00").columns("hoep", "price CAD/MWh"),
          // Suppliers and their meters.
          new Publisher(
                  "Octopus",
                  ",valueincvat, | ,valueexcvat, | ,agile ,periodfrom",
                  DAY_FIRST,
                  LEAVES_RATES_OPEN)
              .in("Europe/London")
              .units("p/kWh"),
          new Publisher("aWATTar", ",marketprice, ,starttimestamp,", DAY_FIRST).units("EUR/MWh"),
          new Publisher("Tibber", ",startsat, ,total,").units("kWh"),
          new Publisher(
                  "Amber", ",perkwh, ,channeltype, | ,perkwh, ,spotperkwh, | ,perkwh, ,nemtime,")
              .units("AUD cents/kWh")
              .columns("perkwh", "import price")
              .columns("nemtime", "end time")
              .negates("perkwh", "feedin"),
          new Publisher("ComEd", ",millisutc, ,price,")
              .units("USD cents/kWh")
              .columns("millisutc", "time"),
          new Publisher("ESB Networks", ",mprn, ,readdateandendtime,", DAY_FIRST)
              .in("Europe/Dublin"),
          new Publisher(
                  "Enedis",
                  ",horodate, ,valeur, ;identifiantprm; | ,horodate, ,valeur, ,identifiantprm,",
                  DAY_FIRST,
                  MARKS_ENDS)
              .in("Europe/Paris"),
          new Publisher("Enedis", ",date, ,intervallength, ,measuretype,", MARKS_ENDS)
              .in("Europe/Paris")
              .units("W"),
          // Inverters, and models of the sun.
          new Publisher("Enphase", ",devicesreporting, ,powr,")
              .columns("powr", "generation W")
              .columns("enwh", "alternative generation Wh"),
          new Publisher("Enphase", ",devicesreporting, ,endat,").columns("enwh whdel", "energy Wh"),
          new Publisher("PV_Live", ",datetimegmt, ,generationmw,", DAY_FIRST, MARKS_ENDS),
          new Publisher("Solcast", ",pvestimate, ,period")
              .columns("pvestimate", "generation kW")
              .columns("pvestimate10 pvestimate90", "alternative generation kW"),
          new Publisher("PVWatts", ",acsystemoutputw,")
              .columns("hour", "hour start")
              .columns("acsystemoutputw", "generation W")
              .columns("dcarrayoutputw", "alternative generation W"),
          new Publisher("PVGIS", ",time, ,hsun, ,t2m,", SAMPLES_HOURS)
              .in("Z")
              .columns("p", "generation W")
              .columns("gi gbi gdi gri", "irradiance")
              .columns("hsun t2m ws10m int", "weather"),
          new Publisher("Renewables.ninja", ",time,localtime,electricity,")
              .columns("time", "time UTC")
              .columns("electricity", "generation kW"),
          // Logs of sessions.
          new Publisher(
                  "SteVe",
                  ",startvalue, ,stopvalue, ,chargeboxid, | ,startvalue, ,stopvalue, idtag, |"
                      + " ,startvalue, ,stopvalue, ,transaction")
              .columns("startvalue", "meter start Wh")
              .columns("stopvalue", "meter stop Wh"),
          new Publisher("ACN-Data", ",connectiontime, ,kwhdelivered,", NUMBERS_PARKING_SPACES),
          new Publisher(
                  "OCPI",
                  ",startdatetime, ,lastupdated, | ,startdatetime, ,authmethod, | ,startdatetime,"
                      + " ,cdrtoken | ,startdatetime, ,cdrlocation | ,startdatetime, ,evseuid,",
                  CREDITS_RECORDS,
                  COUNTS_CONNECTORS_BY_EVSE)
              .in("Z")
              .units("kWh"),
          new Publisher(
                  "Zaptec",
                  ",startdatetime, ,commitmetadata, | ,startdatetime, ,commitenddatetime, |"
                      + " ,startdatetime, ,externallyended,")
              .in("Z")
              .units("kWh")
              .columns("commitenddatetime", ""),
          new Publisher("ChargePoint", ",currentcharging, ,powerkw,")
              .columns("powerkw", "present power kW"));

  private Publishers() {}
}
