package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/** Judges a plan by the per-car problem, with none of the product's mathematics. */
final class PlanAudit {
  private final Plan plan;
  private final List<ReferenceCar> cars;
  private final Horizon horizon;
  private final int steps;
  private final double[] powerKw;
  private final double[] baseKw;
  private final double[] roomKw;
  private final double slackKw;

  PlanAudit(Plan plan, List<ReferenceCar> cars) {
    this.plan = plan;
    this.cars = cars;
    horizon = plan.horizon();
    steps = horizon.steps();
    powerKw = plan.load().powerKw();
    baseKw = values(plan.goal().baseLoadKw(), 0);
    roomKw = roomKw(plan.goal(), horizon);
    double mostKwh = cars.stream().mapToDouble(car -> car.mostKwh).sum();
    slackKw = 1e-9 + 1e-7 * mostKwh / steps / horizon.stepHours();
  }

  static double[] roomKw(Goal goal, Horizon horizon) {
    double[] base = goal.baseLoadKw().orElse(Series.constant(0)).meanPerStep(horizon);
    double[] room = goal.limitKw().orElse(Series.constant(1e300)).meanPerStep(horizon);
    Arrays.setAll(room, t -> Math.max(0, room[t] - base[t]));
    return room;
  }

  private double[] values(Optional<Series> series, double otherwise) {
    return series.orElse(Series.constant(otherwise)).meanPerStep(horizon);
  }

  /** Every run is allowed, every car has its energy, and the runs add up to the load. */
  PlanAudit isFeasible() {
    assertThat(plan.schedules().size()).isEqualTo(cars.size());
    double[] sumKw = new double[steps];
    for (int index = 0; index < cars.size(); index++) {
      ReferenceCar car = cars.get(index);
      double[] kwh = replay(index);
      double slackKwh = 1e-6 * steps + 1e-9 * car.mostKwh;
      double leastKwh = plan.status() == Status.PARTIAL ? 0 : car.leastKwh;
      assertThat(Arrays.stream(kwh).sum()).isBetween(leastKwh - slackKwh, car.mostKwh + slackKwh);
      for (int t = 0; t < steps; t++) {
        assertThat(kwh[t]).isLessThanOrEqualTo(car.capacityKwh[t] + slackKwh);
        sumKw[t] += kwh[t] / horizon.stepHours();
      }
    }
    assertThat(sumKw).containsExactly(powerKw, within(slackKw + 1e-6 * cars.size()));
    for (int t = 0; t < steps; t++) {
      assertThat(powerKw[t]).isLessThanOrEqualTo(roomKw[t] + slackKw);
      assertThat(Math.abs(powerKw[t] - powerKw[Math.max(0, t - 1)]))
          .isLessThanOrEqualTo(plan.goal().rampKw().orElse(1e300) + slackKw);
    }
    return this;
  }

  private double[] replay(int index) {
    ReferenceCar car = cars.get(index);
    double[] kwh = new double[steps];
    Instant free = car.session.arrival();
    for (Run run : plan.schedules().runs(index)) {
      assertThat(run.start()).isAfterOrEqualTo(free).isBefore(run.end());
      assertThat(run.powerKw())
          .isPositive()
          .isBetween(car.session.minPowerKw() - 1e-6, car.session.maxPowerKw() * (1 + 1e-8) + 1e-6);
      free = run.end();
      for (int t = 0; t < steps; t++) {
        long seconds =
            Math.min(run.end().getEpochSecond(), horizon.startSecondOf(t + 1))
                - Math.max(run.start().getEpochSecond(), horizon.startSecondOf(t));
        kwh[t] += run.powerKw() * Math.max(0, seconds) / 3600;
      }
    }
    assertThat(free).isBeforeOrEqualTo(car.session.departure());
    return kwh;
  }

  /**
   * No chain of cars can move energy to where it costs less, nor to where it costs the same and the
   * load is lower. For a convex flow problem that proves the optimum.
   */
  PlanAudit isOptimal() {
    boolean[][] canMove = chains();
    double[] marginal = marginals();
    boolean linear = plan.goal().objective() == Objective.COST;
    double[] slope = values(plan.goal().priceSlope(), 0);
    double slack = 1e-12 + slackKw * (linear ? 4 * Arrays.stream(slope).max().orElseThrow() : 2);
    for (int from = 0; from <= steps; from++) {
      for (int to = 0; to <= steps; to++) {
        if (!canMove[from][to] || (to < steps && powerKw[to] > roomKw[to] - slackKw)) {
          continue;
        }
        assertThat(marginal[to]).as("%d to %d", from, to).isGreaterThan(marginal[from] - slack);
        if (linear && plan.goal().priceSlope().isEmpty() && marginal[to] == marginal[from]) {
          assertThat(totalKw(to)).as("tie").isGreaterThan(totalKw(from) - 2 * slackKw);
        }
      }
    }
    assertThat(plan.status()).isEqualTo(Status.OPTIMAL);
    return this;
  }

  private double totalKw(int element) {
    return element == steps ? 0 : powerKw[element] + baseKw[element];
  }

  private double[] marginals() {
    Goal goal = plan.goal();
    double[] prices = values(goal.prices(), 0);
    double[] slope = values(goal.priceSlope(), 0);
    double[] signal = values(goal.signalKw(), 0);
    double[] marginal = new double[steps + 1];
    for (int t = 0; t < steps; t++) {
      marginal[t] =
          switch (goal.objective()) {
            case COST -> prices[t] + slope[t] * (2 * powerKw[t] + baseKw[t]);
            case FLATTEN -> totalKw(t);
            case TRACK -> powerKw[t] - signal[t];
          };
    }
    marginal[steps] = goal.objective() == Objective.COST ? goal.energyValue() : 0;
    return marginal;
  }

  private boolean[][] chains() {
    boolean[][] canMove = new boolean[steps + 1][steps + 1];
    double slackKwh = slackKw * horizon.stepHours();
    for (int index = 0; index < cars.size(); index++) {
      ReferenceCar car = cars.get(index);
      double[] held = Arrays.copyOf(plan.schedules().energyKwhPerStep(index), steps + 1);
      double[] capacity = Arrays.copyOf(car.capacityKwh, steps + 1);
      held[steps] = car.mostKwh - plan.schedules().energyKwh(index);
      capacity[steps] = car.mostKwh - car.leastKwh;
      for (int from = 0; from <= steps; from++) {
        for (int to = 0; to <= steps && held[from] > slackKwh; to++) {
          canMove[from][to] |= capacity[to] - held[to] > slackKwh;
        }
      }
    }
    for (int via = 0; via <= steps; via++) {
      for (int from = 0; from <= steps; from++) {
        for (int to = 0; to <= steps && canMove[from][via]; to++) {
          canMove[from][to] |= canMove[via][to];
        }
      }
    }
    return canMove;
  }

  /** The stated objective is the formula's. */
  PlanAudit statesItsObjective() {
    Goal goal = plan.goal();
    double[] prices = values(goal.prices(), 0);
    double[] slope = values(goal.priceSlope(), 0);
    double[] signal = values(goal.signalKw(), 0);
    double cost =
        goal.energyValue()
            * (cars.stream().mapToDouble(car -> car.leastKwh).sum() - plan.shortfallKwh());
    double squares = 0;
    double powers = 0;
    double farthest = 0;
    for (int t = 0; t < steps; t++) {
      double price = prices[t] + slope[t] * totalKw(t) - goal.energyValue();
      cost += horizon.stepHours() * powerKw[t] * price;
      squares += totalKw(t) * totalKw(t);
      powers += Math.pow(Math.abs(powerKw[t] - signal[t]), goal.norm());
      farthest = Math.max(farthest, Math.abs(powerKw[t] - signal[t]));
    }
    double value =
        switch (goal.objective()) {
          case COST ->
              cost
                  + goal.demandCharge()
                      * IntStream.range(0, steps).mapToDouble(this::totalKw).reduce(0, Math::max);
          case FLATTEN -> squares;
          case TRACK ->
              Double.isInfinite(goal.norm()) ? farthest : Math.pow(powers, 1 / goal.norm());
        };
    assertThat(plan.objectiveValue()).isCloseTo(value, within(slackKw + 1e-12 * Math.abs(value)));
    return this;
  }

  /** The share of its minimum that each car gets, from 0 to 1. */
  static double[] servedFractions(Plan plan, List<ReferenceCar> cars) {
    return IntStream.range(0, cars.size())
        .mapToDouble(
            car ->
                cars.get(car).leastKwh > 0
                    ? Math.min(1, plan.schedules().energyKwh(car) / cars.get(car).leastKwh)
                    : 1)
        .toArray();
  }
}
