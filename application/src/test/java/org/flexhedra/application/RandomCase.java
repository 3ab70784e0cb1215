package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * A seeded fleet and goal that favour the awkward: tied prices, empty steps, zero energy, exact
 * fits, stays that leave the horizon, and one huge car among small ones.
 */
final class RandomCase {
  static final Instant START = Instant.parse("2026-01-15T12:00:00Z");
  private static final double[] NORMS = {1, 1.5, 2, 3, Double.POSITIVE_INFINITY};

  final Random random;
  final Horizon horizon;
  StayRounding rounding;
  final List<Session> sessions = new ArrayList<>();
  final boolean ranges;

  RandomCase(long seed, int mostSteps, int mostCars) {
    this(seed, mostSteps, mostCars, true);
  }

  RandomCase(long seed, int mostSteps, int mostCars, boolean mayHaveHugeCar) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    Duration step = Duration.ofMinutes(15L << random.nextInt(3));
    horizon = Horizon.of(START, START.plus(step.multipliedBy(1 + random.nextInt(mostSteps))), step);
    rounding = random.nextInt(4) == 0 ? StayRounding.WHOLE_STEPS : StayRounding.EXACT;
    ranges = random.nextBoolean();
    boolean huge = random.nextInt(8) == 0 && mayHaveHugeCar;
    for (int car = random.nextInt(mostCars + 1); car > 0; car--) {
      sessions.add(session("car-" + car, huge && car == 1 ? 1e7 / horizon.steps() : 1));
    }
  }

  /** A case with no cars yet, for one that is stored. */
  RandomCase(Duration step, int steps, StayRounding rounding) {
    random = new Random(0);
    horizon = Horizon.of(START, START.plus(step.multipliedBy(steps)), step);
    this.rounding = rounding;
    ranges = true;
  }

  private Session session(String id, double size) {
    long one = time();
    long other = time();
    long arrival = Math.min(one, other);
    long departure = one == other ? one + horizon.stepSeconds() : Math.max(one, other);
    double powerKw = size * (random.nextBoolean() ? 7.4 : 1 + 20 * random.nextDouble());
    double fitsKwh = powerKw * (departure - arrival) / 3600;
    double energyKwh =
        switch (random.nextInt(10)) {
          case 0 -> 0;
          case 1 -> fitsKwh;
          case 2 -> 1.5 * fitsKwh;
          case 3 -> powerKw * horizon.stepHours();
          default -> fitsKwh * random.nextDouble();
        };
    double share = ranges ? Math.min(1, Math.max(0, 1.6 * random.nextDouble() - 0.2)) : 1;
    return Session.builder(id)
        .arrival(START.plusSeconds(arrival))
        .departure(START.plusSeconds(departure))
        .maxPowerKw(random.nextInt(40) == 0 ? 0 : powerKw)
        .energyKwh(energyKwh)
        .minEnergyKwh(share * energyKwh)
        .build();
  }

  private long time() {
    int overhang = ranges && random.nextInt(6) == 0 ? 1 : 0;
    int boundary = random.nextInt(horizon.steps() + 2 * overhang) - overhang;
    int offset = random.nextInt(3) == 0 ? 0 : random.nextInt(horizon.stepSeconds());
    return (long) boundary * horizon.stepSeconds() + offset;
  }

  /** This case, cut to what the paper covers. */
  RandomCase onWholeStepsWithFixedEnergy() {
    rounding = StayRounding.WHOLE_STEPS;
    sessions.removeIf(session -> session.departure().isAfter(horizon.end()));
    sessions.replaceAll(session -> session.toBuilder().minEnergyKwh(session.energyKwh()).build());
    return this;
  }

  Fleet fleet() {
    return Fleet.of(sessions);
  }

  List<ReferenceCar> cars() {
    return ReferenceCar.allOf(sessions, horizon, rounding);
  }

  /** The fleet's mean power if every car takes its most, or 1. */
  double meanKw() {
    double kwh = cars().stream().mapToDouble(car -> car.mostKwh).sum();
    return kwh > 0 ? kwh / horizon.steps() / horizon.stepHours() : 1;
  }

  Series series(DoubleSupplier values) {
    return Series.perStep(DoubleStream.generate(values).limit(horizon.steps()).toArray());
  }

  /** Any objective, with no limit. */
  Goal.Builder goal() {
    double meanKw = meanKw();
    Goal.Builder goal = Goal.builder();
    if (random.nextBoolean()) {
      goal.baseLoad(series(() -> meanKw * (1.5 * random.nextDouble() - 0.5)));
    }
    switch (random.nextInt(4)) {
      case 0 -> goal.objective(Objective.FLATTEN);
      case 1 ->
          goal.track(series(() -> meanKw * (2.4 * random.nextDouble() - 0.2)))
              .norm(NORMS[random.nextInt(NORMS.length)]);
      default -> {
        boolean ties = random.nextBoolean();
        goal.minimiseCost(
            series(() -> ties ? (random.nextInt(4) - 1) / 10.0 : random.nextDouble() - 0.2));
        goal.energyValue(random.nextInt(3) / 10.0);
        if (random.nextInt(3) == 0) {
          goal.priceSlope(series(() -> random.nextInt(3) * 0.1 / meanKw));
        }
      }
    }
    return goal;
  }

  /** A limit that often binds, and is sometimes too low. */
  Series limit() {
    double meanKw = meanKw();
    return random.nextBoolean()
        ? Series.constant(meanKw * (1.2 + 2 * random.nextDouble()))
        : series(() -> meanKw * (0.7 + 3 * random.nextDouble()));
  }

  PlanRequest.Builder request(Goal goal) {
    return PlanRequest.builder(fleet(), horizon).rounding(rounding).goal(goal);
  }
}
