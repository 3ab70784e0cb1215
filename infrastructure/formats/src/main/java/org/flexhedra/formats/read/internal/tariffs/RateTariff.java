package org.flexhedra.formats.read.internal.tariffs;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Month;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.TimeOfUseTariff;
import org.flexhedra.formats.read.internal.source.Source;

/**
 * Makes a tariff of a record of the US Utility Rate Database. Whatever would be billed wrongly is
 * refused.
 */
public final class RateTariff {
  private static final String ENERGY = "energyratestructure";
  private static final String BY_TIME = "demandratestructure";
  private static final String FLAT = "flatdemandstructure";
  private static final Map<String, Set<DayOfWeek>> DAYS =
      new TreeMap<>(
          Map.of(
              "weekday",
              EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY),
              "weekend",
              EnumSet.range(DayOfWeek.SATURDAY, DayOfWeek.SUNDAY)));
  // How the database writes that a tier has no end.
  private static final double ENDLESS = 1e37;

  private final Source source;
  private final RateRecord record;
  private final Tariff.Builder tariff = Tariff.builder();

  /** Some hours of some days that are in one period. */
  private record Band(int period, int fromHour, int toHour, Set<DayOfWeek> days) {
    LocalTime from() {
      return LocalTime.of(fromHour, 0);
    }

    LocalTime to() {
      return LocalTime.of(toHour % RateRecord.HOURS, 0);
    }
  }

  public RateTariff(Source source) {
    this.source = source;
    record = new RateRecord(source);
  }

  /** Whether a file looks like such a record. */
  public static boolean isIn(Source source) {
    String head =
        new String(source.head(1 << 16), StandardCharsets.ISO_8859_1).toLowerCase(Locale.ROOT);
    return Stream.of(ENERGY, BY_TIME, FLAT).anyMatch(key -> head.contains('"' + key + '"'));
  }

  /** The refusal of such a record where another kind of file is wanted. */
  public static InvalidInputException misplaced(Source source) {
    return source.refusal(
        "is a utility's whole tariff. Give it with "
            + Option.TARIFF
            + ", which bills both its energy prices and its demand charges.");
  }

  public Tariff read() {
    UnbillableParts.refuse(record);
    if (Stream.of(ENERGY, BY_TIME, FLAT).allMatch(key -> record.list(key).isEmpty())) {
      throw source.refusal(
          "has no "
              + ENERGY
              + " and no demand charge. Give a record of the US Utility Rate Database, with all its"
              + " details.");
    }
    addEnergy();
    addFlatDemand();
    addDemandByTime();
    addFixed();
    if (record.states("demandwindow")) {
      double minutes = record.number("demandwindow");
      if (minutes < 1 || minutes > 1440) {
        throw record.fault("demandwindow", Numbers.plain(minutes), "the minutes, from 1 to 1440");
      }
      tariff.demandWindow(Duration.ofSeconds(Math.round(60 * minutes)));
    }
    return tariff.build();
  }

  private void addEnergy() {
    double[] prices = pricesOf(ENERGY, "rate", "adj");
    double[] sellPrices = pricesOf(ENERGY, "sell");
    if (prices.length > 0) {
      tariff.prices(seriesOf(prices));
    }
    if (Vectors.maxAbs(sellPrices) > 0) {
      tariff.exportPrice(seriesOf(sellPrices));
    }
  }

  private Series seriesOf(double[] byPeriod) {
    TimeOfUseTariff.Builder series = TimeOfUseTariff.builder(source.name());
    bandsOf("energy", byPeriod.length)
        .forEach(
            (band, months) ->
                series.add(
                    band.from(),
                    band.to(),
                    band.days,
                    date -> months.contains(date.getMonth()),
                    byPeriod[band.period],
                    0));
    return series.build();
  }

  private void addFlatDemand() {
    double[] prices = demandPricesOf(FLAT);
    if (Vectors.maxAbs(prices) > 0) {
      int[] periods = record.months("flatdemandmonths", prices.length);
      DemandCharge.Builder charge = DemandCharge.builder("demand-flat");
      for (Month month : Month.values()) {
        charge.add(
            LocalTime.MIDNIGHT,
            LocalTime.MIDNIGHT,
            EnumSet.allOf(DayOfWeek.class),
            Set.of(month),
            prices[periods[month.getValue() - 1]]);
      }
      tariff.add(charge.build());
    }
  }

  private void addDemandByTime() {
    double[] prices = demandPricesOf(BY_TIME);
    if (Vectors.maxAbs(prices) > 0) {
      Map<Integer, DemandCharge.Builder> charges = new TreeMap<>();
      bandsOf("demand", prices.length)
          .forEach(
              (band, months) -> {
                if (prices[band.period] > 0) {
                  charges
                      .computeIfAbsent(
                          band.period, period -> DemandCharge.builder("demand-period-" + period))
                      .add(band.from(), band.to(), band.days, months, prices[band.period]);
                }
              });
      charges.values().forEach(charge -> tariff.add(charge.build()));
    }
  }

  private void addFixed() {
    double fixed =
        record.number(
            record.keys().contains("fixedchargefirstmeter")
                ? "fixedchargefirstmeter"
                : "fixedmonthlycharge");
    double fixedDays =
        record.keys().contains("fixedchargefirstmeter") && fixed != 0
            ? daysOf("fixedchargeunits")
            : 365.0 / 12;
    if (fixedDays == 1) {
      tariff.fixedPerDay(fixed);
    } else {
      tariff.fixedPerMonth(fixedDays == 365 ? fixed / 12 : fixed);
    }
    // A minimum that the fixed charge already meets changes no bill.
    for (String key : List.of("mincharge", "minmonthlycharge", "annualmincharge")) {
      if (record.states(key)
          && record.number(key)
                  / (key.equals("mincharge")
                      ? daysOf("minchargeunits")
                      : key.startsWith("annual") ? 365 : 365.0 / 12)
              > fixed / fixedDays) {
        throw record.cannotBill("a minimum charge", key);
      }
    }
  }

  /** The usual days of the time for which an amount is due. */
  private double daysOf(String unitKey) {
    String unit = record.text(unitKey).orElse("$/month");
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "$/day" -> 1;
      case "$/month" -> 365.0 / 12;
      case "$/year" -> 365;
      default -> throw record.fault(unitKey, unit, "$/day, $/month or $/year");
    };
  }

  private double[] demandPricesOf(String structure) {
    double[] prices = pricesOf(structure, "rate", "adj");
    if (Arrays.stream(prices).anyMatch(price -> price < 0)) {
      throw record.cannotBill("a credit on demand", structure);
    }
    return prices;
  }

  /** By period, the sum of some fields, in which its tiers must not differ. */
  private double[] pricesOf(String structure, String... parts) {
    List<?> periods = record.list(structure);
    return IntStream.range(0, periods.size())
        .mapToDouble(
            period ->
                priceOf(periods.get(period), structure, structure + "[" + period + "]", parts))
        .toArray();
  }

  private double priceOf(Object period, String structure, String place, String... parts) {
    List<Map<String, Object>> tiers =
        record.list(period, place).stream().map(tier -> record.fieldsOf(tier, place)).toList();
    if (tiers.isEmpty()
        || tiers.stream().anyMatch(tier -> !tier.containsKey("rate") && !tier.containsKey("adj"))) {
      throw source.refusal("has no rate in " + place + ". Give that period one, which may be 0.");
    }
    double[] prices =
        tiers.stream()
            .mapToDouble(
                tier ->
                    Stream.of(parts)
                        .mapToDouble(
                            part -> record.number(tier.getOrDefault(part, 0), place + "." + part))
                        .sum())
            .distinct()
            .toArray();
    if (prices.length > 1
        || record.number(tiers.get(tiers.size() - 1).getOrDefault("max", ENDLESS), place + ".max")
            < ENDLESS) {
      throw record.cannotBill("tiers", place);
    }
    String unit = tiers.get(0).getOrDefault("unit", "kW").toString();
    if (!structure.equals(ENERGY) && !unit.equalsIgnoreCase("kW")) {
      throw record.cannotBill("demand in " + UserText.shown(unit, 20), place);
    }
    if (!(Math.abs(prices[0]) <= 1e15)) {
      throw record.fault(place, prices[0], "a price within 1e15");
    }
    // Without the rounding of the sum, which would show in a bill.
    return BigDecimal.valueOf(prices[0]).round(new MathContext(14)).doubleValue();
  }

  /** The bands of a pair of schedules, each with the months that have it. */
  private Map<Band, Set<Month>> bandsOf(String kind, int periods) {
    Map<Band, Set<Month>> bands = new LinkedHashMap<>();
    DAYS.forEach(
        (name, days) -> {
          int[][] schedule = record.schedule(kind + name + "schedule", periods);
          for (Month month : Month.values()) {
            int[] hours = schedule[month.getValue() - 1];
            for (int from = 0, to = 1; to <= hours.length; to++) {
              if (to == hours.length || hours[to] != hours[from]) {
                bands
                    .computeIfAbsent(
                        new Band(hours[from], from, to, days), band -> EnumSet.noneOf(Month.class))
                    .add(month);
                from = to;
              }
            }
          }
        });
    return bands;
  }

  /** The tariff's own name and its utility's. */
  public String title() {
    return "the tariff"
        + record.text("name").map(name -> " " + UserText.shown(name, 120)).orElse("")
        + record.text("utility").map(name -> " of " + UserText.shown(name, 80)).orElse("");
  }

  /** The ISO code of the currency, or an empty text for a record from another country. */
  public String currency() {
    return record.text("country").orElse("USA").equalsIgnoreCase("USA") ? "USD" : "";
  }

  public List<String> warnings() {
    return UnbillableParts.remarks(record).stream()
        .map(remark -> source.name() + " " + remark)
        .toList();
  }
}
