package org.flexhedra.application.internal.stages;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.RecordedSeries;

/**
 * Judges after the fact how much of its sold reserve a fleet held, from what each car drew in a
 * replay. A car counts if it had its minimum one call before it really left. Under limits, each
 * call is also tried by {@link Calls}.
 */
public final class ReserveCheck {
  // Calls are tried a day at a time, with one more day to catch up, as a log may be a year long.
  private static final long DAY = 86_400;

  private final Pipeline pipeline;
  private final Goal goal;
  private final Horizon whole;
  private final StepReserve sold;
  private final Cars cars;
  private final List<List<PowerSpan>> drawn;
  private final double[] uncountedKwh;
  private final double[] countedKwh;

  /** The goal has sold reserve, and the cars have their real stays. */
  public ReserveCheck(
      Pipeline pipeline, StepGoal goal, Cars cars, IntFunction<List<PowerSpan>> runs) {
    this.pipeline = pipeline;
    this.cars = cars;
    whole = goal.horizon;
    this.goal =
        goal.goal
            .withEachSeries(series -> new RecordedSeries(series, whole))
            .ramp(Double.POSITIVE_INFINITY)
            .build();
    sold = Objects.requireNonNull(goal.reserve);
    drawn = IntStream.range(0, cars.size).mapToObj(runs).toList();
    uncountedKwh = new double[whole.steps()];
    countedKwh = new double[whole.steps()];
    for (int car = 0; car < cars.size; car++) {
      double[] kwh = counts(car) ? countedKwh : uncountedKwh;
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        kwh[step] += kwhOf(car, step);
      }
    }
  }

  private double kwhOf(int car, int step) {
    return PowerSpan.kwhOf(
        PowerSpan.between(drawn.get(car), whole.openSecondOf(step), whole.openSecondOf(step + 1)));
  }

  private double keptKwh(int car, long second) {
    return CarUsage.keptKwh(
        PowerSpan.between(drawn.get(car), Long.MIN_VALUE, second), cars.efficiency(car));
  }

  /** A car that stays beyond the replay is taken to go on as fast as it can. */
  private boolean counts(int car) {
    Session session = asArrived(car);
    long close = whole.openSecondOf(whole.steps());
    long due = session.departure().getEpochSecond() - goal.market().reserveDuration().toSeconds();
    double laterKwh =
        BatteryLevels.mostKwh(
            session, keptKwh(car, close), new PowerSpan(close, due, session.maxPowerKw()));
    return new CarUsage(drawn.get(car), 0, 0, 0).hasMinimumBy(session, due, laterKwh);
  }

  /** The kW that could be called in each step, as far as they are sold. */
  public double[] heldKw() {
    double[] heldKw =
        IntStream.range(0, whole.steps())
            .mapToDouble(
                step ->
                    Math.max(0, Math.min(sold.soldKw[step], countedKwh[step] / sold.hoursOf(step))))
            .toArray();
    if (!Calls.canFailUnder(goal)) {
      return heldKw;
    }
    double[] callableKw = heldKw.clone();
    int daySteps = (int) Math.max(1, DAY / whole.stepSeconds());
    int callSteps = (int) (goal.market().reserveDuration().toSeconds() / whole.stepSeconds());
    for (int from = 0; from < whole.steps(); from += daySteps) {
      int to = Math.min(whole.steps(), from + 2 * daySteps + callSteps);
      if (Vectors.max(Arrays.copyOfRange(heldKw, from, to)) > 0) {
        double[] triedKw = callableKw(from, to, Arrays.copyOfRange(heldKw, from, to), daySteps);
        for (int step = from; step < to; step++) {
          callableKw[step] = Math.min(callableKw[step], triedKw[step - from]);
        }
      }
    }
    return callableKw;
  }

  /** Tries the calls that start in the first {@code starts} steps of a part of the replay. */
  private double[] callableKw(int from, int to, double[] heldKw, int starts) {
    Horizon part = whole.part(from, to, 1);
    int[] present =
        IntStream.range(0, cars.size)
            .filter(car -> cars.last[car] >= from && cars.first[car] < to)
            .toArray();
    double[] keptKwh =
        Arrays.stream(present).mapToDouble(car -> keptKwh(car, part.openSecondOf(0))).toArray();
    Fleet rest =
        Fleet.of(
            IntStream.range(0, present.length)
                .mapToObj(place -> restOf(present[place], keptKwh[place]))
                .toList());
    Cars own =
        cars.rules
            .withLevels(
                place ->
                    cars.maxDischargeKw(present[place]) > 0
                        ? keptKwh[place] * cars.efficiency(present[place])
                        : 0)
            .place(rest, part);
    StepEnergies followed = new StepEnergies(own);
    for (int car = 0; car < own.size; car++) {
      for (int step = own.first[car]; step <= own.last[car]; step++) {
        followed.set(car, step, kwhOf(present[own.session[car]], from + step));
      }
    }
    StepGoal onPart = new StepGoal(goal, part);
    return pipeline
        .callsOf(ChargingProblem.of(onPart, own, false), followed)
        .callableOf(
            Objects.requireNonNull(onPart.reserve),
            heldKw,
            Arrays.copyOfRange(uncountedKwh, from, to),
            goal.market().reserveDuration(),
            start -> start < starts);
  }

  /** A car that has some energy already. One that discharges is told that by its level instead. */
  private Session restOf(int car, double keptKwh) {
    Session session = asArrived(car);
    if (cars.maxDischargeKw(car) > 0) {
      return session;
    }
    Session now = BatteryLevels.startingAfter(session, keptKwh);
    return cars.isVehicle(car)
        ? now
        : BatteryLevels.withOnlyItsCurve(now)
            .energyKwh(Math.max(0, session.energyKwh() - keptKwh))
            .minEnergyKwh(Math.max(0, session.minEnergyKwh() - keptKwh))
            .build();
  }

  /** A car's session, with what its vehicle has carried on from earlier stays. */
  private Session asArrived(int car) {
    return BatteryLevels.startingAfter(
        cars.fleet.session(cars.session[car]),
        cars.carriedKwh(car, stay -> keptKwh(stay, Long.MAX_VALUE)));
  }
}
