package org.flexhedra.domain.fleet;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;

/** Kinds of made-up fleet, for trials and benchmarks. Each runs from one noon to the next. */
public enum FleetProfile {
  /**
   * Cars arrive at about 18:30 and leave at about 07:30, but one stay in five is a visit of one to
   * four hours at any time. They draw 3.7 to 22 kW, and need about 10 kWh.
   */
  HOME,
  /**
   * Cars arrive at about 08:30 and leave at about 17:00. From noon to noon that shows as the first
   * day's afternoon and the second day's morning, each with half the cars and their part of the
   * energy. One stay in five is a visit of one to four hours in office time.
   */
  WORKPLACE,
  /**
   * Section VI-B of Mukhi and Abate: arrival and departure are uniform, power is uniform from 0.5
   * to 3 kW, and energy is uniform in what fits.
   */
  PAPER,

  /**
   * The stays and energies of {@link #HOME}, with batteries of 40 to 100 kWh that arrive 30 to 70%
   * full. Each car can give back as much power as it draws, up to 11 kW.
   */
  V2G;

  private static final double[] HOME_POWERS_KW = {3.7, 7.4, 7.4, 11, 22};
  private static final double[] WORKPLACE_POWERS_KW = {7.4, 11, 11, 22};
  private static final double[] BATTERIES_KWH = {40, 58, 64, 77, 100};
  private static final double SHORTEST_STAY_HOURS = 0.25;
  private static final int MOST_DAYS = 10_000;

  /** The time that fleets of a date cover: from its noon to the next. */
  public static Interval day(LocalDate date, ZoneId zone) {
    if (date.getYear() <= 1900 || date.getYear() >= 9998) {
      throw new InvalidInputException(
          Option.DATE + " " + date + " is out of range. Give one in the years 1901 to 9997.");
    }
    return new Interval(noon(date, zone), noon(date.plusDays(1), zone));
  }

  private static Instant noon(LocalDate date, ZoneId zone) {
    return date.atTime(LocalTime.NOON).atZone(zone).toInstant();
  }

  /** Draws sessions one at a time. The same arguments give the same sessions on every machine. */
  public Iterable<Session> sessions(int count, long seed, LocalDate date, ZoneId zone) {
    requireCount(count);
    Interval day = day(date, zone);
    return () -> draw(count, new Random(seed), day);
  }

  /**
   * The made-up fleets of some days in a row, as one log. The first day is drawn with the seed
   * itself. With several days, each id starts with its date.
   *
   * @param draw makes the fleet of a date from a seed
   */
  @Internal
  public static Iterable<Session> history(
      LocalDate first, int days, long seed, BiFunction<LocalDate, Long, Iterable<Session>> draw) {
    if (days < 1 || days > MOST_DAYS) {
      throw new InvalidInputException(
          Option.DAYS
              + " "
              + days
              + " is out of range. Give a number of days from 1 to "
              + Numbers.count(MOST_DAYS)
              + ".");
    }
    // Seeds that lie close together would start their days with like cars.
    List<Iterable<Session>> fleets =
        IntStream.range(0, days)
            .mapToObj(day -> draw.apply(first.plusDays(day), seed + day * 0x9E3779B97F4A7C15L))
            .toList();
    return days == 1
        ? fleets.get(0)
        : () ->
            IntStream.range(0, days)
                .boxed()
                .flatMap(
                    day ->
                        StreamSupport.stream(fleets.get(day).spliterator(), false)
                            .map(
                                car ->
                                    car.toBuilder()
                                        .id(first.plusDays(day) + "-" + car.id())
                                        .build()))
                .iterator();
  }

  static void requireCount(int count) {
    if (count < 0) {
      throw new InvalidInputException(
          Option.COUNT + " " + count + " is negative. Give a number of cars.");
    }
  }

  private Iterator<Session> draw(int count, Random random, Interval day) {
    long noon = day.start().getEpochSecond();
    double dayHours = (day.end().getEpochSecond() - noon) / 3600.0;
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            number -> {
              Session session = stay(random, dayHours).session("car-" + number, noon, dayHours);
              return this == V2G ? withBattery(session, random) : session;
            })
        .iterator();
  }

  private static Session withBattery(Session session, Random random) {
    double capacityKwh = BATTERIES_KWH[random.nextInt(BATTERIES_KWH.length)];
    double soc = 30 + random.nextInt(41);
    // Rounded down, so that it fits in the stay at any efficiency from 90% up.
    double target = Math.min(100, soc + Math.floor(900 * session.energyKwh() / capacityKwh) / 10);
    return Session.builder(session.id())
        .arrival(session.arrival())
        .departure(session.departure())
        .maxPowerKw(session.maxPowerKw())
        .battery(
            Battery.builder(capacityKwh, soc)
                .targetSoc(Math.rint(10 * target) / 10)
                .maxDischargeKw(Math.min(11, session.maxPowerKw()))
                .build())
        .build();
  }

  private Stay stay(Random random, double dayHours) {
    return switch (this) {
      case HOME, V2G -> home(random, dayHours);
      case WORKPLACE -> workplace(random, dayHours);
      case PAPER -> paper(random, dayHours);
    };
  }

  private static Stay home(Random random, double dayHours) {
    double powerKw = HOME_POWERS_KW[random.nextInt(HOME_POWERS_KW.length)];
    double energyKwh = StrictMath.exp(normal(random, 2.3, 0.7));
    if (random.nextInt(5) == 0) {
      double hours = uniform(random, 1, 4);
      double arrival = uniform(random, 0, dayHours - hours);
      return new Stay(arrival, arrival + hours, powerKw, energyKwh, 0.95);
    }
    // Mornings count back from the second noon, so they keep their clock time when clocks change.
    return new Stay(
        normal(random, 6.5, 2.2), dayHours - normal(random, 4.5, 1.5), powerKw, energyKwh, 0.95);
  }

  private static Stay workplace(Random random, double dayHours) {
    double powerKw = WORKPLACE_POWERS_KW[random.nextInt(WORKPLACE_POWERS_KW.length)];
    double energyKwh = StrictMath.exp(normal(random, 2.1, 0.6));
    boolean afternoon = random.nextBoolean();
    if (random.nextInt(5) == 0) {
      double hours = uniform(random, 1, 4);
      double arrival =
          afternoon ? uniform(random, 0, 6 - hours) : dayHours - uniform(random, hours, 5);
      return new Stay(arrival, arrival + hours, powerKw, energyKwh, 0.95);
    }
    return afternoon
        ? new Stay(0, normal(random, 5, 1.2), powerKw, 0.6 * energyKwh, 0.95)
        : new Stay(dayHours - normal(random, 3.5, 1), dayHours, powerKw, 0.4 * energyKwh, 0.95);
  }

  private static Stay paper(Random random, double dayHours) {
    double one = uniform(random, 0, dayHours);
    double other = uniform(random, 0, dayHours);
    double powerKw = Math.round(uniform(random, 0.5, 3) * 1000) / 1000.0;
    return new Stay(
        Math.min(one, other), Math.max(one, other), powerKw, Double.MAX_VALUE, random.nextDouble());
  }

  private static double normal(Random random, double mean, double deviation) {
    return mean + deviation * random.nextGaussian();
  }

  private static double uniform(Random random, double from, double to) {
    return from + (to - from) * random.nextDouble();
  }

  /** Times are hours after the first noon. The energy is cut to a share of what fits. */
  private record Stay(
      double arrival, double departure, double powerKw, double energyKwh, double greatestShare) {
    Session session(String id, long noon, double dayHours) {
      double from = Math.max(0, Math.min(dayHours - SHORTEST_STAY_HOURS, arrival));
      double to = Math.min(dayHours, Math.max(from + SHORTEST_STAY_HOURS, departure));
      long fromSecond = Math.round(from * 3600);
      long toSecond = Math.round(to * 3600);
      double fitsKwh = powerKw * (toSecond - fromSecond) / 3600;
      return Session.builder(id)
          .arrival(Instant.ofEpochSecond(noon + fromSecond))
          .departure(Instant.ofEpochSecond(noon + toSecond))
          .maxPowerKw(powerKw)
          .energyKwh(Math.floor(Math.min(energyKwh, greatestShare * fitsKwh) * 1000) / 1000)
          .build();
    }
  }
}
