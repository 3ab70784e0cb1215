package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A small random fleet with a position and reserve, and programs with a variable for each car and
 * step.
 */
final class RandomMarket {
  static final Instant START = Instant.parse("2026-01-15T18:00:00Z");
  static final int STEP = 1800;
  private static final int STEPS = 12;
  private static final double HOURS = 0.5;
  private static final double INFINITE = Double.POSITIVE_INFINITY;

  final int callSeconds;
  private final Random random;
  private final List<Session> cars = new ArrayList<>();
  // Such a fleet's load is even within each step, so it can be called at any second.
  private final boolean isEven;
  private final int blockSteps;
  private final double[] prices;
  private final double[] reservePrices;
  private final double[] soldKw;
  private final double[] positionKw;
  private final double[] baseKw;
  private final boolean hasPosition;
  private final double limitKw;
  private final double rowKw;

  RandomMarket(int seed, boolean hasLimits) {
    random = new Random(new SplittableRandom(seed).nextLong());
    isEven = random.nextBoolean();
    callSeconds = isEven ? STEP * (1 + random.nextInt(2)) : 900 * (1 + random.nextInt(4));
    int count = 3 + random.nextInt(8);
    int grain = isEven ? STEP : 1;
    for (int car = 0; car < count; car++) {
      int from = random.nextInt(STEP * STEPS / 2) / grain * grain;
      int to = Math.min(STEP * STEPS, from + (STEP + random.nextInt(STEP * STEPS)) / grain * grain);
      double kwh =
          7
              * (to - from)
              / 3600.0
              * (random.nextInt(5) == 0 && !isEven ? 0.95 : 0.45 * random.nextDouble());
      boolean isHurried = 3600 * kwh / 7 > to - from - callSeconds;
      Session.Builder session =
          Session.builder("car " + car)
              .arrival(START.plusSeconds(from))
              .departure(START.plusSeconds(to))
              .energyKwh(kwh)
              .minEnergyKwh(!isHurried && car % 3 == 0 ? kwh / 2 : kwh)
              .maxPowerKw(7);
      cars.add((hasLimits && car % 2 == 0 ? session.circuit("row") : session).build());
    }
    blockSteps = 1 + random.nextInt(3);
    prices = random.doubles(STEPS, 0.05, 0.4).toArray();
    reservePrices =
        random
            .doubles(STEPS, -0.1, random.nextInt(4) == 0 ? 0 : 0.4)
            .map(price -> Math.max(0, price))
            .toArray();
    soldKw =
        random
            .doubles(STEPS, -1, random.nextBoolean() ? 0 : 1)
            .map(kw -> Math.max(0, kw * count / 3))
            .toArray();
    soldKw[0] = 0;
    Arrays.fill(soldKw, STEPS - 3, STEPS, 0);
    positionKw = random.doubles(STEPS, 0, 3.0 * count).toArray();
    baseKw = random.doubles(STEPS, 0, 2).toArray();
    hasPosition = random.nextBoolean();
    limitKw = hasLimits ? 4 + count * (1 + 1.5 * random.nextDouble()) : INFINITE;
    rowKw = hasLimits && random.nextBoolean() ? 3 + count * random.nextDouble() : INFINITE;
  }

  PlanRequest.Builder withoutReserve() {
    PlanRequest.Builder request =
        PlanRequest.builder(
                Fleet.of(cars),
                Horizon.of(START, START.plusSeconds(STEP * STEPS), Duration.ofSeconds(STEP)))
            .prices(Series.perStep(prices))
            .baseLoad(Series.perStep(baseKw))
            .scheduler(isEven ? Scheduler.PROPORTIONAL : Scheduler.ON_OFF);
    if (hasPosition) {
      request
          .position(Series.perStep(positionKw))
          .buyPrice(Series.constant(0.5))
          .sellPrice(Series.constant(0.02));
    }
    return limitKw == INFINITE
        ? request
        : request.limit(limitKw).circuits(Circuits.builder().add("row", null, rowKw).build());
  }

  PlanRequest.Builder request() {
    return withoutReserve()
        .reserve(Series.perStep(soldKw))
        .reservePrice(Series.perStep(reservePrices))
        .reserveBlock(Duration.ofSeconds((long) STEP * blockSteps))
        .reserveDuration(Duration.ofSeconds(callSeconds));
  }

  /** In seconds from the start. */
  int randomMoment() {
    int second = random.nextInt(STEP * (STEPS - 3));
    return isEven ? second : second / STEP * STEP;
  }

  /** Reserve is counted on the steps' means, so a part of a step has no baseline of its own. */
  int wholeStepsOfACall() {
    return callSeconds / STEP * STEP;
  }

  private static int secondOf(Instant time) {
    return (int) Duration.between(START, time).toSeconds();
  }

  private static double hoursIn(int step, double from, double to) {
    return Math.max(0, Math.min(to, STEP * (step + 1.0)) - Math.max(from, STEP * (double) step))
        / 3600;
  }

  private static void addSum(
      Program.Builder program, double least, double most, List<Integer> variables) {
    program.row(
        least,
        most,
        variables.stream().mapToInt(Integer::intValue).toArray(),
        Vectors.filled(variables.size(), 1));
  }

  /** The least objective with no limits, if the sold reserve can be held. */
  OptionalDouble optimum() {
    Program.Builder program = Program.builder();
    List<List<Integer>> byStep =
        Stream.<List<Integer>>generate(ArrayList::new).limit(STEPS).toList();
    double[] atOnceKwh = new double[STEPS];
    for (Session car : cars) {
      int from = secondOf(car.arrival());
      int ready = secondOf(car.departure()) - callSeconds;
      double done = from + 3600 * car.minEnergyKwh() / 7;
      List<Integer> own = new ArrayList<>();
      for (int step = 0; step < STEPS; step++) {
        atOnceKwh[step] += done > ready ? 7 * hoursIn(step, from, done) : 0;
        own.add(program.variable(0, done > ready ? 0 : 7 * hoursIn(step, from, ready), 0));
        byStep.get(step).add(own.get(step));
      }
      addSum(program, done > ready ? 0 : car.minEnergyKwh(), car.energyKwh(), own);
    }
    double fixed = 0;
    int extraKw = 0;
    for (int step = 0; step < STEPS; step++) {
      if (step % blockSteps == 0) {
        extraKw =
            program.variable(
                0, 1000, -HOURS * Arrays.stream(reservePrices, step, step + blockSteps).sum());
      }
      int counted = program.variable(0, 1000, 0);
      int[] sum =
          IntStream.concat(
                  IntStream.of(counted), byStep.get(step).stream().mapToInt(Integer::intValue))
              .toArray();
      program.row(
          0,
          0,
          sum,
          IntStream.range(0, sum.length).mapToDouble(place -> place == 0 ? -1 : 1).toArray());
      program.row(soldKw[step] * HOURS, INFINITE, new int[] {counted, extraKw}, 1, -HOURS);
      double boughtKwh = (positionKw[step] - baseKw[step]) * HOURS;
      int above = program.variable(0, 1000, hasPosition ? 0.5 : prices[step]);
      int below = program.variable(0, 1000, hasPosition ? -0.02 : -prices[step]);
      program.row(
          boughtKwh - atOnceKwh[step],
          boughtKwh - atOnceKwh[step],
          new int[] {counted, above, below},
          1,
          -1,
          1);
      fixed += prices[step] * boughtKwh;
    }
    Program built = program.build();
    Answer answer = Backends.solve(built);
    return answer.status() == Answer.Status.OPTIMAL
        ? OptionalDouble.of(fixed + built.objective(answer.values()))
        : OptionalDouble.empty();
  }

  /**
   * Whether cars that have followed a plan up to some second can then change their load, keep the
   * limits, and be no shorter for it.
   */
  boolean canMove(Plan plan, int second, int length, IntToDoubleFunction changeKw) {
    Program.Builder program = Program.builder();
    List<List<Integer>> all = Stream.<List<Integer>>generate(ArrayList::new).limit(STEPS).toList();
    List<List<Integer>> called =
        Stream.<List<Integer>>generate(ArrayList::new).limit(STEPS).toList();
    List<List<Integer>> inRow =
        Stream.<List<Integer>>generate(ArrayList::new).limit(STEPS).toList();
    for (int index = 0; index < cars.size(); index++) {
      Session car = cars.get(index);
      List<Run> runs = plan.schedules().runs(index);
      List<Integer> own = new ArrayList<>();
      for (int step = 0; step < STEPS; step++) {
        int at = step;
        double takenKwh =
            runs.stream()
                .mapToDouble(
                    run ->
                        run.powerKw()
                            * hoursIn(
                                at, secondOf(run.start()), Math.min(second, secondOf(run.end()))))
                .sum();
        int from = secondOf(car.arrival());
        int to = secondOf(car.departure());
        int during =
            program.variable(
                0, 7 * hoursIn(step, Math.max(second, from), Math.min(second + length, to)), 0);
        int otherwise =
            program.variable(
                takenKwh, takenKwh + 7 * hoursIn(step, Math.max(second + length, from), to), 0);
        called.get(step).add(during);
        Stream.of(
                own,
                all.get(step),
                car.circuit().isPresent() ? inRow.get(step) : new ArrayList<Integer>())
            .forEach(sum -> sum.addAll(List.of(during, otherwise)));
      }
      addSum(
          program,
          Math.min(car.minEnergyKwh(), plan.schedules().energyKwh(index)) - 1e-5,
          car.energyKwh() + 1e-5,
          own);
    }
    double[] plannedKw = plan.load().powerKw();
    for (int step = 0; step < STEPS; step++) {
      double kw = changeKw.applyAsDouble(step);
      double aimKwh = (plannedKw[step] + kw) * hoursIn(step, second, second + length);
      addSum(
          program,
          kw > 0 ? aimKwh - 1e-4 : -1,
          kw < 0 ? aimKwh + 1e-4 : INFINITE,
          called.get(step));
      addSum(program, -1, (limitKw - baseKw[step]) * HOURS + 1e-4, all.get(step));
      if (rowKw < INFINITE) {
        addSum(program, -1, rowKw * HOURS + 1e-4, inRow.get(step));
      }
    }
    return Backends.solve(program.build()).status() == Answer.Status.OPTIMAL;
  }
}
