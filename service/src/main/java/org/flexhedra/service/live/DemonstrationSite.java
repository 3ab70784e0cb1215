package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;

/**
 * The data of the made-up depot that {@link Demonstration} runs: its limits, prices, solar power
 * and battery, and an endless series of cars. The cars follow from the time alone, so every running
 * instance of the service makes up the same ones.
 */
final class DemonstrationSite {
  /** No car stays longer. */
  static final Duration LONGEST_STAY = Duration.ofHours(14);

  private static final int SECONDS_BETWEEN_CARS = 480;
  private static final List<String> CIRCUITS = List.of("Row A", "Row B", "Row C", "Carport");
  private static final List<String> KINDS = List.of("Van", "Van", "Pool car", "Staff car");
  private static final double[] PRICES = {
    0.19, 0.17, 0.16, 0.15, 0.16, 0.19, 0.27, 0.34, 0.33, 0.28, 0.24, 0.21, 0.19, 0.18, 0.2, 0.24,
    0.3, 0.38, 0.42, 0.4, 0.33, 0.28, 0.24, 0.21
  };

  private DemonstrationSite() {}

  static OptionValues policy(ZoneId zone) {
    return OptionValues.of(Map.of(), List.of())
        .with(Option.ZONE, Names.ofZone(zone))
        .with(Option.STEP, "30m")
        .with(Option.HORIZON, "36h")
        .with(Option.LIMIT, "200")
        .with(Option.HARD_LIMIT, true)
        .with(Option.PRICES, daily("price (EUR/kWh)", hour -> PRICES[(int) hour]))
        .with(Option.EXPORT_PRICE, "0.07")
        .with(
            Option.GENERATION,
            daily(
                "power_kw",
                hour -> 110 * Math.pow(Math.max(0, Math.sin(Math.PI * (hour - 6) / 13)), 1.5)))
        .with(Option.BASE_LOAD, daily("power_kw", hour -> hour >= 7 && hour < 18 ? 40 : 18))
        .with(
            Option.CIRCUITS,
            Map.of(
                "text",
                "circuit,parent,limit_kw\n"
                    + "Garage,,150\n"
                    + "Row A,Garage,70\n"
                    + "Row B,Garage,70\n"
                    + "Row C,Garage,55\n"
                    + "Carport,,55\n"))
        .with(
            Option.BATTERIES,
            Map.of(
                "text",
                "id,battery_kwh,soc,max_power_kw,min_soc,wear_per_kwh\n"
                    + "Site battery,150,50,50,15,0.03\n"));
  }

  /** A table with a value for each half hour of the day. */
  private static Map<String, String> daily(String column, DoubleUnaryOperator atHour) {
    return Map.of(
        "text",
        IntStream.range(0, 48)
            .mapToObj(
                half ->
                    String.format(
                        Locale.ROOT,
                        "%s,%s,%.2f\n",
                        LocalTime.MIN.plusMinutes(30L * half),
                        LocalTime.MIN.plusMinutes(30L * half + 30),
                        atHour.applyAsDouble(half / 2.0 + 0.25)))
            .collect(Collectors.joining("", "from,to," + column + "\n", "")));
  }

  /** The cars whose stay overlaps the time from {@code from} to {@code to}. */
  static List<Session> cars(Instant from, Instant to) {
    return LongStream.rangeClosed(
            from.minus(LONGEST_STAY).getEpochSecond() / SECONDS_BETWEEN_CARS,
            to.getEpochSecond() / SECONDS_BETWEEN_CARS)
        .mapToObj(DemonstrationSite::car)
        .filter(car -> !car.arrival().isAfter(to) && car.departure().isAfter(from))
        .toList();
  }

  private static Session car(long number) {
    SplittableRandom random = new SplittableRandom(number);
    Instant arrival =
        Instant.ofEpochSecond(number * SECONDS_BETWEEN_CARS + random.nextInt(SECONDS_BETWEEN_CARS));
    // Now and then a driver asks for more than the stay allows, so that there is a car at risk to
    // help.
    boolean isHurried = number % 18 == 0;
    long minutes = isHurried ? 150 : 240 + random.nextLong(LONGEST_STAY.toMinutes() - 240);
    double kw = isHurried || random.nextInt(4) == 0 ? 7.4 : 11;
    return Session.builder(KINDS.get(random.nextInt(KINDS.size())) + " " + (1000 + number % 9000))
        .arrival(arrival)
        .departure(arrival.plusSeconds(60 * minutes).truncatedTo(ChronoUnit.MINUTES))
        .maxPowerKw(kw)
        .energyKwh(isHurried ? 24 : 5 + random.nextInt(13))
        .circuit(CIRCUITS.get(random.nextInt(CIRCUITS.size())))
        .build();
  }
}
