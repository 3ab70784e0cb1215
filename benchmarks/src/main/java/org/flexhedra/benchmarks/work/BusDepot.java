package org.flexhedra.benchmarks.work;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.Month;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.goal.Tariff;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A made-up depot of buses on chargers of 150 kW with two outlets each, under a tariff with three
 * demand charges. It starts on a Monday, and has steps of 15 minutes.
 */
public final class BusDepot {
  public static final double BATTERY_KWH = 400;
  public static final double CHARGER_KW = 150;

  /**
   * The curve has full power up to this state of charge, and then falls evenly to its last power.
   */
  public static final double KNEE_SOC = 80;

  public static final double LAST_KW = 15;

  /** A demand charge on the load between two hours of each day. */
  public record Peak(String name, int fromHour, int toHour, double pricePerKw) {}

  public static final List<Peak> PEAKS =
      List.of(
          new Peak("all hours", 0, 24, 3),
          new Peak("day", 8, 16, 1),
          new Peak("evening", 16, 21, 5));

  private static final Instant START = Instant.parse("2026-07-06T00:00:00Z");
  private static final int MINUTES_A_DAY = 1440;

  private BusDepot() {}

  static Horizon horizon(int steps) {
    return Horizon.of(START, START.plusSeconds(900L * steps), Duration.ofMinutes(15));
  }

  static double[] prices(int steps) {
    return IntStream.range(0, steps)
        .map(step -> step / 4 % 24)
        .mapToDouble(hour -> hour < 8 ? 0.1 : hour < 16 ? 0.14 : hour < 21 ? 0.3 : 0.12)
        .toArray();
  }

  /**
   * The stays that end within the horizon, bus by bus in the order of time. Every second bus also
   * comes back for some hours at noon.
   */
  static List<Session> stays(int buses, int steps, boolean changesChargers) {
    Random random = new Random(1);
    List<List<Integer>> outletsByDay =
        Stream.generate(
                () -> {
                  List<Integer> outlets =
                      new ArrayList<>(IntStream.range(0, buses).boxed().toList());
                  if (changesChargers) {
                    Collections.shuffle(outlets, random);
                  }
                  return outlets;
                })
            .limit(steps / 96 + 1L)
            .toList();
    List<Session> stays = new ArrayList<>();
    for (int bus = 0; bus < buses; bus++) {
      boolean comesAtNoon = bus % 2 == 0;
      int out = 300 + random.nextInt(110);
      int back = (comesAtNoon ? 1200 : 1000) + random.nextInt(60);
      for (int day = 0; day < outletsByDay.size(); day++) {
        int midnight = day * MINUTES_A_DAY;
        Session.Builder night =
            stay(
                bus,
                day + " night",
                outletsByDay.get(day).get(bus),
                Math.max(0, midnight - MINUTES_A_DAY + back),
                midnight + out,
                comesAtNoon ? 105 + random.nextInt(30) : 195 + random.nextInt(50));
        stays.add(
            (day == 0
                    ? night.battery(battery(Battery.builder(BATTERY_KWH, 70 + random.nextInt(20))))
                    : night)
                .build());
        if (comesAtNoon) {
          stays.add(
              stay(
                      bus,
                      day + " noon",
                      outletsByDay.get(day).get(bus),
                      midnight + out + 250,
                      midnight + out + 540,
                      190 + random.nextInt(35))
                  .build());
        }
      }
    }
    return stays.stream().filter(stay -> !stay.departure().isAfter(horizon(steps).end())).toList();
  }

  private static Session.Builder stay(
      int bus, String name, int outlet, int fromMinute, int toMinute, double tripKwh) {
    return Session.builder(bus + "/" + name)
        .arrival(START.plusSeconds(60L * fromMinute))
        .departure(START.plusSeconds(60L * toMinute))
        .maxPowerKw(CHARGER_KW)
        .circuit("charger " + outlet / 2)
        .vehicle("bus " + bus, tripKwh)
        .battery(battery(Battery.builder(BATTERY_KWH)));
  }

  private static Battery battery(Battery.Builder battery) {
    return battery
        .curve("0:" + CHARGER_KW + " " + KNEE_SOC + ":" + CHARGER_KW + " 100:" + LAST_KW)
        .build();
  }

  static PlanRequest.Builder request(Fleet fleet, Horizon horizon, Series prices) {
    Circuits.Builder wiring = Circuits.builder();
    StreamSupport.stream(fleet.spliterator(), false)
        .flatMap(stay -> stay.circuit().stream())
        .distinct()
        .forEach(charger -> wiring.add(charger, null, CHARGER_KW));
    Tariff.Builder tariff = Tariff.builder().prices(prices);
    PEAKS.forEach(
        peak ->
            tariff.add(
                DemandCharge.builder(peak.name)
                    .add(
                        LocalTime.of(peak.fromHour, 0),
                        LocalTime.of(peak.toHour % 24, 0),
                        EnumSet.allOf(DayOfWeek.class),
                        EnumSet.allOf(Month.class),
                        peak.pricePerKw)
                    .build()));
    return PlanRequest.builder(fleet, horizon)
        .objective(Objective.COST)
        .tariff(tariff.build())
        .circuits(wiring.build());
  }
}
