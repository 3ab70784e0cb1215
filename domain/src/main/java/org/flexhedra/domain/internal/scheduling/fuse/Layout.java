package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.RunJoiner;
import org.flexhedra.domain.internal.model.runs.Runs;

/**
 * The charging schedules of all cars, to the second, in a form that can be edited. The searches for
 * a plan that keeps its power limits at every second, such as {@link FuseSearch}, build their
 * candidates as layouts and improve them in place.
 *
 * <p>Each car has a list of <em>runs</em>: periods of constant power, such as 11 kW from 18:04:30
 * to 18:40:00.
 */
public final class Layout implements Runs {
  /**
   * The shortest run or pause that is not <em>brief</em>. Cars drop out of shorter runs, and
   * contactors wear.
   */
  static final int SHORTEST_SECONDS = 60;

  final Cars cars;
  private final List<List<PowerSpan>> runsByCar;

  Layout(Cars cars) {
    this.cars = cars;
    runsByCar =
        Stream.<List<PowerSpan>>generate(() -> new ArrayList<>(2)).limit(cars.size).toList();
  }

  Layout(Cars cars, Runs runs) {
    this(cars);
    IntStream.range(0, cars.size).forEach(car -> of(car).addAll(PowerSpan.listOf(runs, car)));
  }

  /**
   * Lays out energies whose prices are not known, as near to their planned steps as the limits
   * allow.
   */
  public static Layout within(HardLimits hardLimits, StepEnergies energies) {
    return within(hardLimits, LayoutGuide.of(energies), Deadline.none());
  }

  static Layout within(HardLimits hardLimits, LayoutGuide guide, Deadline deadline) {
    BindingLimits binding = new BindingLimits(hardLimits, guide.energies().cars);
    Layout swept = SweptLayout.of(guide, hardLimits, binding, SHORTEST_SECONDS, deadline).layout();
    Layout corrected = EnergyCorrection.of(swept, guide, hardLimits, binding, deadline);
    return EnergyCorrection.byPriority(corrected, guide, hardLimits, binding, deadline)
        .filter(other -> corrected.missing().isWorseThan(other.missing(), Shortfall.NOISE_KWH))
        .orElse(corrected);
  }

  private MissingEnergy missing() {
    return MissingEnergy.favouringFairness(cars, energies());
  }

  /** A car's runs, to be changed in place. */
  List<PowerSpan> of(int car) {
    return runsByCar.get(car);
  }

  @Override
  public void forEach(int car, Sink sink) {
    RunJoiner joiner = new RunJoiner(sink);
    of(car).forEach(run -> joiner.add(run.start(), run.end(), run.kw()));
    joiner.finish();
  }

  /** The runs as they are stored, without merging neighbours of nearly equal power. */
  public Runs unjoined() {
    return PowerSpan.runsOf(this::of);
  }

  /** Sets a car's power for a time. */
  void set(int car, PowerSpan to) {
    if (to.seconds() > 0) {
      List<PowerSpan> runs = PowerSpan.replaced(of(car), to);
      of(car).clear();
      of(car).addAll(runs);
    }
  }

  /** Whether any car both charges and discharges in one step. */
  boolean turnsWithinAStep() {
    return runsByCar.stream()
        .anyMatch(
            runs ->
                IntStream.range(1, runs.size())
                    .anyMatch(
                        index ->
                            runs.get(index).kw() * runs.get(index - 1).kw() < 0
                                && cars.horizon.stepAtSecond(runs.get(index).start())
                                    == cars.horizon.stepAtSecond(runs.get(index - 1).end() - 1)));
  }

  /** The energy that each car really gets in each step. */
  public StepEnergies energies() {
    StepEnergies energies = new StepEnergies(cars);
    Parallel.forEach(
        cars.size,
        4096,
        (from, to) -> IntStream.range(from, to).forEach(car -> addRuns(car, energies)));
    return energies;
  }

  private void addRuns(int car, StepEnergies energies) {
    List<PowerSpan> runs = of(car);
    for (int step = cars.first[car], first = 0;
        step <= cars.last[car] && first < runs.size();
        step++) {
      if (runs.get(first).start() < cars.openSecondOf(step + 1)) {
        long start = cars.fromSecond(car, step);
        long end = cars.toSecond(car, step);
        double kwSeconds = 0;
        for (int index = first; index < runs.size() && runs.get(index).start() < end; index++) {
          PowerSpan run = runs.get(index);
          kwSeconds +=
              run.kw() * Math.max(0, Math.min(end, run.end()) - Math.max(start, run.start()));
          first = run.end() <= end ? index + 1 : first;
        }
        energies.set(car, step, kwSeconds / 3600);
      }
    }
  }

  /** The scale of a load's tolerance, widened for runs that last whole seconds. */
  public static double unitKwh(Cars cars, double exactUnitKwh) {
    double minPowerKw = IntStream.range(0, cars.size).mapToDouble(cars::minPowerKw).max().orElse(0);
    return exactUnitKwh + (Shortfall.NOISE_KWH + 2 * minPowerKw / 3600) / StepGoal.LOAD_TOLERANCE;
  }

  /** The energy that some runs give each car in each step. */
  public static StepEnergies energiesOf(Cars cars, Runs runs) {
    return new Layout(cars, runs).energies();
  }

  /** The number of runs and pauses that are shorter than {@link #SHORTEST_SECONDS}. */
  static int brief(List<PowerSpan> runs) {
    int count = 0;
    for (int index = 0; index < runs.size(); index++) {
      long pause = index == 0 ? 0 : runs.get(index).start() - runs.get(index - 1).end();
      count +=
          (runs.get(index).seconds() < SHORTEST_SECONDS ? 1 : 0)
              + (pause > 0 && pause < SHORTEST_SECONDS ? 1 : 0);
    }
    return count;
  }

  /** The mean wear on a charger, in starts. A brief run or pause counts as 25 starts. */
  double wear() {
    return runsByCar.stream()
        .mapToDouble(
            runs ->
                25.0 * brief(runs)
                    + IntStream.range(0, runs.size())
                        .filter(
                            index ->
                                index == 0 || runs.get(index).start() > runs.get(index - 1).end())
                        .count())
        .average()
        .orElse(0);
  }
}
