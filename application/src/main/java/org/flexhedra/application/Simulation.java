package org.flexhedra.application;

import java.time.YearMonth;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.notes.DischargeWarnings;
import org.flexhedra.application.internal.notes.RowAccount;
import org.flexhedra.application.internal.notes.SiteWarnings;
import org.flexhedra.application.internal.notes.Warnings;
import org.flexhedra.application.internal.stages.Stopwatch;
import org.flexhedra.application.internal.stages.VerifiedSchedules;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Baseline;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.Discharge;
import org.flexhedra.domain.internal.cars.Shortfall;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.interior.InteriorSolver;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.replay.RollingReplay;
import org.flexhedra.domain.time.Horizon;

/**
 * What a long log would have cost: uncontrolled, under rolling plans, and with perfect foresight.
 */
public final class Simulation {
  /** A way to run a site. */
  public enum Strategy {
    /**
     * Each car takes its most at full power from its arrival, whatever the limit. Batteries are
     * idle.
     */
    UNCONTROLLED,
    /** Each step follows a plan of only the cars that have arrived. */
    ROLLING,
    /** One plan knows every car. */
    PERFECT_FORESIGHT
  }

  /**
   * A strategy's figures over some time.
   *
   * @param cost the money paid, if the goal has costs. A month's leaves out the demand charge,
   *     which is due once
   * @param peakKw the greatest total load of a step
   * @param energyKwh the energy delivered
   * @param unservedKwh the required energy that was not, counted when each car leaves
   * @param dischargedKwh the energy given back, which {@code energyKwh} is net of
   */
  public record Figures(
      OptionalDouble cost,
      double peakKw,
      double energyKwh,
      double unservedKwh,
      double dischargedKwh) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Figures {}
  }

  private final StepGoal goal;
  private final RowAccount rowAccount;
  private final Map<Strategy, double[]> loadKwh = new EnumMap<>(Strategy.class);
  private final Map<Strategy, double[]> unservedKwh = new EnumMap<>(Strategy.class);
  private final Map<Strategy, Discharge> discharge = new EnumMap<>(Strategy.class);
  private final List<String> warnings;

  Simulation(Planner planner, PlanRequest request) {
    goal = new StepGoal(request.solving.goal(), request.horizon);
    Cars cars = request.cars();
    rowAccount = new RowAccount(cars, request.skipped, request.strict, request.solving.spelling());
    warnings = Warnings.ofGoal(goal);
    warnings.addAll(DischargeWarnings.ofGoal(goal, cars));
    warnings.addAll(Warnings.ofCars(cars));
    warnings.addAll(SiteWarnings.ofWiring(goal, cars));
    loadKwh.put(
        Strategy.UNCONTROLLED,
        Baseline.loadKwh(cars, car -> cars.isStationary(car) ? 0 : cars.mostKwh[car]));
    discharge.put(Strategy.UNCONTROLLED, Discharge.none(goal.horizon.steps()));
    unservedKwh.put(Strategy.UNCONTROLLED, new double[goal.horizon.steps()]);
    RollingReplay rolling =
        new RollingReplay(
            (ahead, present) ->
                planner
                    .schedule(request, ahead, present, new Stopwatch(() -> 0, Progress.NONE))
                    .energies(),
            request.hardLimit,
            goal,
            cars);
    rolling.run(share -> request.solving.progress().report(Stage.OPTIMISE, share));
    add(Strategy.ROLLING, rolling.delivered);
    warnings.addAll(SiteWarnings.ofExport(goal, rolling.loadKwh));
    long jumps =
        IntStream.range(1, goal.horizon.steps())
            .filter(
                t -> Math.abs(rolling.loadKwh[t] - rolling.loadKwh[t - 1]) > goal.rampKwh + 1e-6)
            .count();
    if (jumps > 0) {
      warnings.add(
          "The rolling plans break the ramp in "
              + Numbers.count(jumps)
              + " steps, where cars came or went unforeseen.");
    }
    if (cars.bands != null && goal.horizon.steps() > InteriorSolver.MOST_STEPS) {
      warnings.add(
          "Perfect foresight is left out, as one plan with discharging takes at most "
              + Numbers.count(InteriorSolver.MOST_STEPS)
              + " steps.");
    } else {
      addForesight(planner, request, cars);
    }
  }

  private void addForesight(Planner planner, PlanRequest request, Cars cars) {
    try {
      VerifiedSchedules whole =
          planner.schedule(request, goal, cars, new Stopwatch(() -> 0, request.solving.progress()));
      add(Strategy.PERFECT_FORESIGHT, whole.energies());
      if (whole.optimum().gap > 1e-6) {
        warnings.add(
            String.format(
                Locale.ROOT,
                "Perfect foresight may be up to %.2g%% above its optimum.",
                100 * whole.optimum().gap));
      }
    } catch (InvalidInputException tooLarge) {
      warnings.add("Perfect foresight is left out. " + tooLarge.message(Spelling.MARKED));
    }
  }

  private void add(Strategy strategy, StepEnergies energies) {
    double[] missingKwh = Shortfall.perCar(rowAccount.cars, energies, Shortfall.NOISE_KWH);
    double[] byStep = new double[goal.horizon.steps()];
    IntStream.range(0, missingKwh.length)
        .forEach(car -> byStep[rowAccount.cars.last[car]] += missingKwh[car]);
    loadKwh.put(strategy, energies.loadKwh());
    unservedKwh.put(strategy, byStep);
    discharge.put(strategy, Discharge.of(energies));
  }

  /** The steps that were replayed. */
  public Horizon horizon() {
    return goal.horizon;
  }

  /** The goal as arrays. */
  @Internal
  public StepGoal stepGoal() {
    return goal;
  }

  /** The goal of the plans. */
  public Goal goal() {
    return goal.goal;
  }

  /** The strategies that ran. Perfect foresight is missing where no method can span the log. */
  public List<Strategy> strategies() {
    return List.copyOf(loadKwh.keySet());
  }

  /** The load of a strategy that ran. */
  public Load load(Strategy strategy) {
    return new Load(goal, of(loadKwh, strategy), of(discharge, strategy));
  }

  /** Whether any car or battery may give energy back. */
  public boolean canDischarge() {
    return rowAccount.cars.bands != null;
  }

  /** The money paid for the energy of each step, with the wear. */
  public double[] costPerStep(Strategy strategy) {
    double[] powerKw = load(strategy).powerKw();
    return IntStream.range(0, powerKw.length)
        .mapToDouble(
            step -> goal.energyCost(step, powerKw[step]) + of(discharge, strategy).wearCost[step])
        .toArray();
  }

  /** The figures of the whole log. */
  public Figures total(Strategy strategy) {
    Load load = load(strategy);
    return new Figures(
        load.cost(),
        load.peakKw(),
        load.energyKwh(),
        Vectors.sum(of(unservedKwh, strategy)),
        load.dischargedKwh());
  }

  /** The figures of each local month, in order. */
  public SortedMap<YearMonth, Figures> byMonth(Strategy strategy) {
    double[] kwh = of(loadKwh, strategy);
    double[] costs = costPerStep(strategy);
    double[] totalKw = Vectors.plus(load(strategy).powerKw(), goal.baseKw);
    SortedMap<YearMonth, Figures> months = new TreeMap<>();
    for (int from = 0, to = 1; to <= kwh.length; to++) {
      if (to == kwh.length || !monthOf(to).equals(monthOf(from))) {
        OptionalDouble cost =
            goal.goal.hasCosts()
                ? OptionalDouble.of(Vectors.sum(costs, from, to))
                : OptionalDouble.empty();
        months.put(
            monthOf(from),
            new Figures(
                cost,
                Vectors.max(Arrays.copyOfRange(totalKw, from, to)),
                Vectors.sum(kwh, from, to),
                Vectors.sum(of(unservedKwh, strategy), from, to),
                Vectors.sum(of(discharge, strategy).kwh, from, to)));
        from = to;
      }
    }
    return months;
  }

  private YearMonth monthOf(int step) {
    return YearMonth.from(goal.horizon.startOf(step).atZone(goal.horizon.zone()));
  }

  private static <T> T of(Map<Strategy, T> values, Strategy strategy) {
    return Objects.requireNonNull(values.get(strategy), "This strategy did not run.");
  }

  /** What became of the rows of the input. */
  public SessionCounts sessions() {
    return rowAccount.counts();
  }

  /** The skipped and adjusted rows, by line. */
  public List<Problem> problems() {
    return rowAccount.problems();
  }

  /** What the user should know before trusting the figures. */
  public List<String> warnings() {
    return rowAccount.spelling.spell(warnings);
  }
}
