package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A random case on a random tree, with what the tests need to know of it apart from the product.
 */
final class RandomSite {
  final RandomCase sample;
  final Map<String, String> parents = new LinkedHashMap<>();
  final Map<String, double[]> limitKw = new HashMap<>();
  final Map<String, double[]> loadKw = new HashMap<>();

  /** Each limit is about {@code tightness} times the mean load under it. */
  RandomSite(int seed, int mostSteps, int mostCars, double tightness) {
    sample = new RandomCase(seed, mostSteps, mostCars, false);
    Random random = sample.random;
    List<String> names = new ArrayList<>(List.of(""));
    for (int count = 1 + random.nextInt(6); count > 0; count--) {
      parents.put("c" + count, names.get(random.nextInt(names.size())));
      names.add("c" + count);
    }
    sample.sessions.replaceAll(
        session -> session.toBuilder().circuit(names.get(random.nextInt(names.size()))).build());
    int steps = sample.horizon.steps();
    for (String name : parents.keySet()) {
      double meanKw =
          0.1
              + sample.cars().stream()
                      .filter(car -> isUnder(car.session, name))
                      .mapToDouble(car -> car.mostKwh)
                      .sum()
                  / steps
                  / sample.horizon.stepHours();
      double constant = tightness * meanKw * (0.6 + random.nextDouble());
      int kind = random.nextInt(5);
      if (kind > 0) {
        limitKw.put(
            name,
            DoubleStream.generate(
                    () ->
                        kind == 1
                            ? tightness * meanKw * (0.3 + 1.6 * random.nextDouble())
                            : constant)
                .limit(steps)
                .toArray());
      }
      if (random.nextInt(4) == 0) {
        loadKw.put(
            name,
            DoubleStream.generate(() -> meanKw * (random.nextDouble() - 0.4))
                .limit(steps)
                .toArray());
      }
    }
  }

  private boolean isUnder(String own, String circuit) {
    return own.equals(circuit) || (!own.isEmpty() && isUnder(parents.get(own), circuit));
  }

  boolean isUnder(Session session, String circuit) {
    return isUnder(session.circuit().orElse(""), circuit);
  }

  Goal.Builder wired(Goal.Builder goal) {
    Circuits.Builder tree = Circuits.builder();
    parents.forEach(
        (name, parent) -> {
          double[] kw = limitKw.get(name);
          boolean isConstant = kw != null && Arrays.stream(kw).distinct().count() == 1;
          tree.add(name, parent, isConstant ? kw[0] : Double.POSITIVE_INFINITY);
          if (kw != null && !isConstant) {
            goal.circuitLimit(name, Series.perStep(kw));
          }
        });
    loadKw.forEach((name, kw) -> goal.circuitLoad(name, Series.perStep(kw)));
    return goal.circuits(tree.build());
  }

  /** Prices, sun, and an export price that is no higher. */
  Goal.Builder sunnyGoal() {
    double meanKw = sample.meanKw();
    double[] prices =
        DoubleStream.generate(() -> sample.random.nextInt(8) / 10.0 - 0.1)
            .limit(sample.horizon.steps())
            .toArray();
    return Goal.builder()
        .minimiseCost(Series.perStep(prices))
        .exportPrice(
            Series.perStep(
                Arrays.stream(prices)
                    .map(price -> price - sample.random.nextInt(4) / 10.0)
                    .toArray()))
        .generation(
            sample.series(() -> sample.random.nextInt(3) * meanKw * sample.random.nextDouble()))
        .energyValue(sample.random.nextInt(2) / 5.0);
  }

  private double at(Optional<Series> series, int step, double otherwise) {
    return series.map(own -> own.meanPerStep(sample.horizon)[step]).orElse(otherwise);
  }

  double baseKw(Goal goal, String circuit, int step) {
    return loadKw.entrySet().stream()
            .filter(load -> isUnder(load.getKey(), circuit))
            .mapToDouble(load -> load.getValue()[step])
            .sum()
        + (circuit.isEmpty()
            ? at(goal.baseLoadKw(), step, 0) - at(goal.generationKw(), step, 0)
            : 0);
  }

  double roomKw(Goal goal, String circuit, int step) {
    return Math.max(
        0,
        (circuit.isEmpty()
                ? at(goal.limitKw(), step, 1e6)
                : limitKw.containsKey(circuit) ? limitKw.get(circuit)[step] : 1e6)
            - baseKw(goal, circuit, step));
  }

  List<String> circuits() {
    return Stream.concat(Stream.of(""), parents.keySet().stream()).toList();
  }

  /** The seconds at which the steps meet, and for a fuse those at which a car comes or goes. */
  long[] moments(boolean fuse) {
    Horizon horizon = sample.horizon;
    return LongStream.concat(
            IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::startSecondOf),
            sample.sessions.stream()
                .filter(session -> fuse)
                .flatMap(session -> Stream.of(session.arrival(), session.departure()))
                .mapToLong(Instant::getEpochSecond))
        .filter(
            second ->
                second >= horizon.startSecondOf(0)
                    && second <= horizon.startSecondOf(horizon.steps()))
        .sorted()
        .distinct()
        .toArray();
  }

  private int stepAt(long second) {
    return (int) ((second - sample.horizon.startSecondOf(0)) / sample.horizon.stepSeconds());
  }

  /**
   * The least cost by a per-car program, or with {@code keptKwh} the most that the favoured cars
   * can get while each keeps that.
   */
  double best(Goal goal, boolean fuse, double[] keptKwh, IntPredicate favoured) {
    List<ReferenceCar> cars = sample.cars();
    long[] moments = moments(fuse);
    int pieces = moments.length - 1;
    double hours = sample.horizon.stepHours();
    Program.Builder program = Program.builder();
    double constant = 0;
    for (int car = 0; car < cars.size(); car++) {
      ReferenceCar own = cars.get(car);
      int[] variables = new int[pieces];
      for (int piece = 0; piece < pieces; piece++) {
        long seconds =
            Math.min(moments[piece + 1], own.session.departure().getEpochSecond())
                - Math.max(moments[piece], own.session.arrival().getEpochSecond());
        variables[piece] =
            program.variable(
                0,
                Math.min(
                    own.capacityKwh[stepAt(moments[piece])],
                    own.session.maxPowerKw() * Math.max(0, seconds) / 3600),
                keptKwh == null ? -goal.energyValue() : favoured.test(car) ? -1 : 0);
      }
      program.row(
          keptKwh == null ? own.leastKwh : keptKwh[car],
          keptKwh == null ? own.mostKwh : own.leastKwh,
          variables,
          Vectors.filled(pieces, 1));
      constant += goal.energyValue() * own.leastKwh;
    }
    for (String circuit : circuits()) {
      for (int piece = 0; piece < pieces; piece++) {
        int own = piece;
        int[] variables =
            IntStream.range(0, cars.size())
                .filter(car -> isUnder(cars.get(car).session, circuit))
                .map(car -> car * pieces + own)
                .toArray();
        if (variables.length > 0) {
          program.row(
              0,
              roomKw(goal, circuit, stepAt(moments[piece]))
                  * (moments[piece + 1] - moments[piece])
                  / 3600,
              variables,
              Vectors.filled(variables.length, 1));
        }
      }
    }
    int peak =
        program.variable(
            goal.peakSoFarKw().orElse(0), 1e4, keptKwh == null ? goal.demandCharge() : 0);
    for (int step = 0; step < sample.horizon.steps() && keptKwh == null; step++) {
      int own = step;
      double price = at(goal.prices(), step, 0);
      double paid = at(goal.exportPrice(), step, price);
      double baseKwh = baseKw(goal, "", step) * hours;
      int bought = program.variable(0, 1e4, price);
      int sold = program.variable(0, 1e4, -paid);
      int[] variables =
          IntStream.concat(
                  IntStream.of(bought, sold),
                  IntStream.range(0, cars.size() * pieces)
                      .filter(variable -> stepAt(moments[variable % pieces]) == own))
              .toArray();
      double[] factors = Vectors.filled(variables.length, 1);
      factors[0] = -1;
      program.row(-baseKwh, -baseKwh, variables, factors);
      program.row(Double.NEGATIVE_INFINITY, 0, new int[] {bought, sold, peak}, 1, -1, -hours);
      constant -= baseKwh * (baseKwh > 0 ? price : paid);
    }
    Answer answer = Backends.solve(program.build());
    return answer.status() == Answer.Status.INFEASIBLE
        ? Double.NaN
        : keptKwh == null
            ? constant + program.build().objective(answer.values())
            : -program.build().objective(answer.values());
  }

  /** Checks every circuit on each step's mean, or at every second. */
  void assertKeeps(Plan plan, boolean fuse) {
    Horizon horizon = sample.horizon;
    Schedules schedules = plan.schedules();
    for (String circuit : circuits()) {
      double[] kw = new double[horizon.steps() * horizon.stepSeconds()];
      IntStream.range(0, schedules.size())
          .filter(car -> isUnder(schedules.session(car), circuit))
          .forEach(
              car ->
                  schedules
                      .runs(car)
                      .forEach(
                          run -> {
                            for (long second = run.start().getEpochSecond();
                                second < run.end().getEpochSecond();
                                second++) {
                              kw[(int) (second - horizon.startSecondOf(0))] += run.powerKw();
                            }
                          }));
      for (int step = 0; step < horizon.steps(); step++) {
        DoubleSummaryStatistics load =
            Arrays.stream(kw, step * horizon.stepSeconds(), (step + 1) * horizon.stepSeconds())
                .summaryStatistics();
        assertThat(fuse ? load.getMax() : load.getAverage())
            .as(circuit)
            .isLessThanOrEqualTo(roomKw(plan.goal(), circuit, step) + 1e-5);
      }
    }
  }
}
