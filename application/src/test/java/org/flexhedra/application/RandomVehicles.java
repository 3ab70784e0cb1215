package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A random depot whose vehicles make trips and have concave curves. It plans and audits them by the
 * manual's rules alone, in kWh stored.
 */
final class RandomVehicles {
  static final Instant START = Instant.parse("2026-03-02T00:00:00Z");
  private static final List<String> CIRCUITS = List.of("", "hall", "left", "right");
  private static final List<String> CURVES =
      List.of("0:50 100:50", "0:50 60:50 100:8", "0:20 25:60 55:45 100:5", "0:40 100:2");

  final Random random;
  final Horizon horizon;
  final List<List<Session>> vehicles = new ArrayList<>();
  final Map<String, Double> limitKw = new HashMap<>();
  final double[] prices;
  final double demandCharge;

  RandomVehicles(int seed, int steps, double tightness, boolean discharges, double minKw) {
    random = new Random(new SplittableRandom(seed).nextLong());
    horizon = Horizon.of(START, START.plusSeconds(1800L * steps), Duration.ofMinutes(30));
    prices =
        random
            .doubles(steps, 0.05, 0.5)
            .map(price -> seed % 2 == 0 ? price : Math.ceil(5 * price) / 5)
            .toArray();
    demandCharge = random.nextInt(3) * 0.4;
    int count = 1 + random.nextInt(5);
    for (int vehicle = 0; vehicle < count; vehicle++) {
      vehicles.add(staysOf("bus " + vehicle, discharges && random.nextBoolean(), minKw));
    }
    CIRCUITS.forEach(
        circuit ->
            limitKw.put(
                circuit,
                random.nextInt(3) == 0
                    ? 1e4
                    : (5 + 20 * random.nextDouble())
                        * (circuit.isEmpty() ? count : 2)
                        / tightness));
  }

  private List<Session> staysOf(String name, boolean discharges, double minKw) {
    List<Session> stays = new ArrayList<>();
    String curve = CURVES.get(random.nextInt(CURVES.size()));
    int priority = random.nextInt(2);
    long end = 1800L * horizon.steps();
    for (long from = random.nextInt(5000); from + 600 < end; ) {
      long to = Math.min(end, from + 2000 + random.nextInt(16_000));
      Battery.Builder battery =
          stays.isEmpty()
              ? Battery.builder(80, 20 + 70 * random.nextDouble())
              : Battery.builder(80);
      battery
          .curve(curve)
          .efficiencyPercent(random.nextBoolean() ? 100 : 90)
          .maxSoc(95)
          .maxDischargeKw(discharges ? 15 : 0)
          .wearPerKwh(0.02);
      if (random.nextInt(4) == 0) {
        battery.targetSoc(80 * random.nextDouble());
      }
      stays.add(
          Session.builder(name + "/" + stays.size())
              .arrival(START.plusSeconds(from))
              .departure(START.plusSeconds(to))
              .maxPowerKw(random.nextBoolean() ? 44 : 22)
              .minPowerKw(minKw)
              .priority(priority)
              .circuit(CIRCUITS.get(random.nextInt(CIRCUITS.size())))
              .battery(battery.build())
              .vehicle(name, (random.nextInt(60) == 0 ? 75 : 30) * random.nextDouble())
              .build());
      from = to + random.nextInt(random.nextBoolean() ? 600 : 9000);
    }
    return stays;
  }

  PlanRequest.Builder request() {
    List<Session> sessions = new ArrayList<>(vehicles.stream().flatMap(List::stream).toList());
    Collections.shuffle(sessions, new Random(1));
    Circuits wiring =
        Circuits.builder()
            .add("hall", null, limitKw.get("hall"))
            .add("left", "hall", limitKw.get("left"))
            .add("right", null, limitKw.get("right"))
            .build();
    return PlanRequest.builder(Fleet.of(sessions), horizon)
        .goal(
            Goal.builder()
                .minimiseCost(Series.perStep(prices))
                .demandCharge(demandCharge)
                .limit(limitKw.get(""))
                .circuits(wiring)
                .build());
  }

  private static boolean isUnder(Session stay, String circuit) {
    String own = stay.circuit().orElse("");
    return circuit.isEmpty()
        || circuit.equals(own)
        || (circuit.equals("hall") && own.equals("left"));
  }

  private static double[][] pointsOf(Battery battery) {
    return Arrays.stream(battery.curve().orElseThrow().split(" "))
        .map(point -> point.split(":"))
        .map(
            point ->
                new double[] {
                  Double.parseDouble(point[0]) * battery.capacityKwh() / 100,
                  Double.parseDouble(point[1])
                })
        .toArray(double[][]::new);
  }

  private static double neededKwh(Session stay) {
    Battery battery = stay.battery().orElseThrow();
    return Math.max(0.8 * battery.targetSoc().orElse(0), 16 + stay.tripKwh().orElseThrow());
  }

  private double hoursIn(Instant from, Instant to, int step) {
    return Math.max(
            0,
            Math.min(to.getEpochSecond(), horizon.startSecondOf(step + 1))
                - Math.max(from.getEpochSecond(), horizon.startSecondOf(step)))
        / 3600.0;
  }

  /**
   * The least cost, or with {@code shortfall} the least kWh missing, by a program with a level for
   * each step.
   */
  double best(boolean shortfall) {
    Program.Builder program = Program.builder();
    double weight = shortfall ? 0 : 1;
    Map<String, List<Integer>> flows = new HashMap<>();
    for (List<Session> stays : vehicles) {
      double firstKwh = stays.isEmpty() ? 0 : 0.8 * stays.get(0).battery().orElseThrow().soc();
      int level = program.variable(firstKwh, firstKwh, 0);
      for (Session stay : stays) {
        Battery battery = stay.battery().orElseThrow();
        double share = battery.efficiencyPercent() / 100;
        double[][] points = pointsOf(battery);
        for (int step = 0; step < horizon.steps(); step++) {
          double hours = hoursIn(stay.arrival(), stay.departure(), step);
          if (hours > 0) {
            int in = program.variable(0, stay.maxPowerKw() * hours, weight * prices[step]);
            int out =
                program.variable(
                    0, battery.maxDischargeKw() * hours, weight * (0.02 - prices[step]));
            int after = program.variable(16, 76, 0);
            program.row(0, 0, new int[] {after, level, in, out}, 1, -1, -share, 1 / share);
            for (int point = 1; point < points.length; point++) {
              double slope =
                  (points[point][1] - points[point - 1][1])
                      / (points[point][0] - points[point - 1][0]);
              for (int end : new int[] {level, after}) {
                program.row(
                    Double.NEGATIVE_INFINITY,
                    points[point][1] - slope * points[point][0],
                    new int[] {in, end},
                    1 / hours,
                    -slope);
              }
            }
            for (String circuit : CIRCUITS) {
              if (isUnder(stay, circuit)) {
                flows
                    .computeIfAbsent(circuit + step, key -> new ArrayList<>())
                    .addAll(List.of(in, out));
              }
            }
            level = after;
          }
        }
        int missing = program.variable(0, shortfall ? 1e3 : 0, 1);
        int arrival = program.variable(neededKwh(stay) - stay.tripKwh().orElseThrow(), 1e3, 0);
        program.row(
            stay.tripKwh().orElseThrow(),
            stay.tripKwh().orElseThrow(),
            new int[] {level, missing, arrival},
            1,
            share,
            -1);
        level = arrival;
      }
    }
    int peak = program.variable(0, 1e4, weight * demandCharge);
    for (int step = 0; step < horizon.steps(); step++) {
      for (String circuit : CIRCUITS) {
        int load = program.variable(-limitKw.get(circuit), limitKw.get(circuit), 0);
        int[] terms =
            IntStream.concat(
                    flows.getOrDefault(circuit + step, List.of()).stream()
                        .mapToInt(Integer::intValue),
                    IntStream.of(load))
                .toArray();
        program.row(
            0,
            0,
            terms,
            IntStream.range(0, terms.length)
                .mapToDouble(place -> place == terms.length - 1 ? -0.5 : place % 2 == 0 ? 1 : -1)
                .toArray());
        if (circuit.isEmpty()) {
          program.row(Double.NEGATIVE_INFINITY, 0, new int[] {load, peak}, 1, -1);
        }
      }
    }
    Program built = program.build();
    return built.objective(Backends.solve(built).values());
  }

  /**
   * Takes each vehicle through its runs and trips, checks the limits on each step's mean or at
   * every second, and returns the kWh missing.
   */
  double audit(Plan plan, boolean fuse, double slackKwh) {
    double missingKwh = 0;
    Map<String, TreeMap<Long, Double>> changes = new HashMap<>();
    Map<String, double[]> meansKw = new HashMap<>();
    for (List<Session> stays : vehicles) {
      double level = stays.isEmpty() ? 0 : 0.8 * stays.get(0).battery().orElseThrow().soc();
      for (Session stay : stays) {
        Battery battery = stay.battery().orElseThrow();
        double share = battery.efficiencyPercent() / 100;
        for (Run run : plan.schedules().runs(plan.schedules().indexOf(stay.id()).orElseThrow())) {
          double after = level + run.energyKwh() * (run.powerKw() > 0 ? share : 1 / share);
          assertThat(run.powerKw())
              .as(stay.id())
              .isLessThanOrEqualTo(
                  Math.min(stay.maxPowerKw(), Math.min(kwAt(battery, level), kwAt(battery, after)))
                      + 0.01);
          assertThat(after).as(stay.id()).isBetween(16 - slackKwh, 76 + slackKwh);
          level = after;
          for (String circuit :
              CIRCUITS.stream().filter(circuit -> isUnder(stay, circuit)).toList()) {
            changes
                .computeIfAbsent(circuit, key -> new TreeMap<>())
                .merge(run.start().getEpochSecond(), run.powerKw(), Double::sum);
            changes.get(circuit).merge(run.end().getEpochSecond(), -run.powerKw(), Double::sum);
            double[] kw = meansKw.computeIfAbsent(circuit, key -> new double[horizon.steps()]);
            Arrays.setAll(
                kw, step -> kw[step] + 2 * run.powerKw() * hoursIn(run.start(), run.end(), step));
          }
        }
        missingKwh += Math.max(0, neededKwh(stay) - level) / share;
        level = Math.max(level, neededKwh(stay)) - stay.tripKwh().orElseThrow();
      }
    }
    changes.forEach(
        (circuit, byTime) -> {
          double[] kw = byTime.values().stream().mapToDouble(Double::doubleValue).toArray();
          Arrays.parallelPrefix(kw, Double::sum);
          assertThat(Arrays.stream(fuse ? kw : meansKw.get(circuit)).map(Math::abs).max().orElse(0))
              .as(circuit)
              .isLessThanOrEqualTo(limitKw.get(circuit) + 1e-4 + (fuse ? 0 : slackKwh));
        });
    return missingKwh;
  }

  private static double kwAt(Battery battery, double levelKwh) {
    double[][] points = pointsOf(battery);
    return IntStream.range(1, points.length)
        .mapToDouble(
            point ->
                points[point][1]
                    + (levelKwh - points[point][0])
                        * (points[point][1] - points[point - 1][1])
                        / (points[point][0] - points[point - 1][0]))
        .min()
        .orElseThrow();
  }
}
