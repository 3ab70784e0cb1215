package org.flexhedra.application;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.flexhedra.application.internal.notes.SizingWarnings;
import org.flexhedra.application.internal.replay.SiteSetup;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.LimitSearch;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * How large a connection a log needs: the least limit at which the rolling plans of a {@link
 * Simulation} miss no more than some share of the energy.
 */
public final class Sizing {
  /**
   * One replay of the search.
   *
   * @param figures those of the rolling plans over the whole log
   * @param isEnough whether they miss no more than is allowed
   */
  public record Trial(double limitKw, Simulation.Figures figures, boolean isEnough) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Trial {}
  }

  private static final int DIGITS = 3;

  // The number of replays is not known ahead, so each counts as this share of the work that is
  // left.
  private static final double SHARE_OF_A_REPLAY = 0.2;

  private final Pipeline pipeline;
  private final PlanTask task;
  private final SiteSetup setup;
  private final double allowedShare;
  private final NavigableMap<Double, Trial> trials = new TreeMap<>();
  private final List<Warning> warnings = new ArrayList<>();
  private final OptionalDouble limitKw;
  private OptionalDouble foresightLimitKw = OptionalDouble.empty();

  // The replay at the least limit that is enough, or until there is one the latest.
  private @Nullable Simulation decisive;

  Sizing(Pipeline pipeline, PlanTask task, SiteSetup setup, double missingPercent) {
    this.pipeline = pipeline;
    this.task = task;
    this.setup = setup;
    allowedShare = shareOf(missingPercent);
    PlanSettings settings = task.settings();
    Goal real = setup.realGoal(settings.goal());
    Cars cars =
        task.rules()
            .place(
                setup.shares().isEmpty() ? task.fleet() : task.fleet().with(setup::realCar),
                task.horizon());
    if (cars.size == cars.stationary().count()) {
      throw new InvalidInputException(
          "No session lies between "
              + Option.START
              + " and "
              + Option.END
              + ", so there is nothing to size a connection for. Check those times, and the log.");
    }
    double otherKw = peakOfOtherLoad(real);
    double highestKw =
        Math.max(otherKw, peakOfOtherLoad(settings.goal()))
            + setup.loop().headroomKw()
            + mostPluggedInKw(task.rules().place(task.fleet(), task.horizon()));

    boolean isBeyondForesight = false;
    double guessKw =
        otherKw + Vectors.sum(cars.leastKwh) / task.horizon().steps() / task.horizon().stepHours();
    try {
      Foresight.Finding found =
          new Foresight(pipeline, task, real, cars).search(allowedShare, otherKw, highestKw);
      found
          .congestions()
          .forEach(limit -> warnings.add(new Warning(Warning.Kind.SHORTFALL, limit.marked())));
      foresightLimitKw = found.limitKw();
      isBeyondForesight = foresightLimitKw.isEmpty();
      guessKw = foresightLimitKw.orElse(highestKw) + setup.loop().headroomKw();
    } catch (InvalidInputException tooLarge) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "The limit with perfect foresight is left out. " + tooLarge.message()));
    }
    limitKw =
        new LimitSearch(DIGITS, allowedShare, this::replayAt).run(otherKw, guessKw, highestKw);
    settings.solving().progress().report(Stage.OPTIMISE, 1);
    addWarnings(otherKw, isBeyondForesight);
  }

  /** The share from 0 to 1 that a percentage of missing energy allows. */
  @Internal
  public static double shareOf(double missingPercent) {
    if (!(missingPercent >= 0 && missingPercent < 100)) {
      throw new InvalidInputException(
          Option.MISSING
              + " "
              + Numbers.plain(missingPercent)
              + "% is out of range. Give a share from 0% to below 100%, like 0.1%.");
    }
    return missingPercent / 100;
  }

  /** No connection can be smaller than this, whatever the cars do. */
  private double peakOfOtherLoad(Goal goal) {
    return Math.max(
        0,
        Vectors.max(new StepGoal(goal, task.horizon()).circuits.firmBaseKw(Circuits.CONNECTION)));
  }

  /** The most that the cars and batteries of any step could draw together. */
  private static double mostPluggedInKw(Cars cars) {
    double[] changeKw = new double[cars.slots + 1];
    for (int car = 0; car < cars.size; car++) {
      changeKw[cars.first[car]] += cars.maxPowerKw(car);
      changeKw[cars.last[car] + 1] -= cars.maxPowerKw(car);
    }
    Arrays.parallelPrefix(changeKw, Double::sum);
    return Vectors.max(changeKw);
  }

  private double replayAt(double kw) {
    SolveSettings solving = task.settings().solving();
    int earlier = trials.size();
    Progress progress =
        (stage, share) ->
            solving.progress().report(stage, 1 - Math.pow(1 - SHARE_OF_A_REPLAY, earlier + share));
    Goal limited = Goal.builder().goal(solving.goal()).limit(kw).build();
    Simulation run =
        new Simulation(
            pipeline,
            task.with(task.settings().with(solving.withGoal(limited).withProgress(progress))),
            setup,
            false);
    Simulation.Figures figures = run.total(Simulation.Strategy.ROLLING);
    Trial trial =
        new Trial(kw, figures, LimitSearch.isEnough(figures.unservedShare(), allowedShare));
    if (trial.isEnough || trials.values().stream().noneMatch(Trial::isEnough)) {
      decisive = run;
    }
    trials.put(kw, trial);
    return figures.unservedShare();
  }

  private void addWarnings(double otherKw, boolean isBeyondForesight) {
    Simulation run = decisive();
    if (limitKw.isEmpty()) {
      double leastShare =
          trials.values().stream()
              .mapToDouble(trial -> trial.figures.unservedShare())
              .min()
              .orElseThrow();
      warnings.add(
          0,
          SizingWarnings.ofNoLimit(
              figures().unservedKwh(),
              leastShare,
              isBeyondForesight,
              task.settings(),
              !setup.shares().isEmpty()));
    } else if (otherKw > 0 && trials.firstEntry().getValue().isEnough) {
      warnings.add(SizingWarnings.ofOtherLoad(otherKw));
    }
    double lastTooLowKw =
        trials.values().stream()
            .filter(trial -> !trial.isEnough)
            .mapToDouble(Trial::limitKw)
            .max()
            .orElse(0);
    if (limitKw.isPresent()
        && task.settings().goal().objective() == Objective.COST
        && !task.settings().hardLimit()
        && lastTooLowKw - setup.loop().headroomKw() > uncontrolledPeakKw()) {
      warnings.add(SizingWarnings.ofPeakAboveUncontrolled(uncontrolledPeakKw()));
    }
    // Without a hard limit, the load is above the limit for parts of most steps.
    if (limitKw.isPresent() && run.reportsOverloads() && task.settings().hardLimit()) {
      Overload connection = run.overloads().get(0);
      if (connection.seconds() > 0) {
        warnings.add(SizingWarnings.ofOverload(connection.mostKw(), connection.seconds()));
      }
    }
    if (run.sessions().adjusted() > 0) {
      warnings.add(SizingWarnings.ofAdjusted(run.sessions().adjusted()));
    }
  }

  private Simulation decisive() {
    return Objects.requireNonNull(decisive);
  }

  /**
   * The least limit that was replayed and is enough, to three significant digits. It is never below
   * the other load's peak. It is empty if a limit that the site cannot reach is not enough either,
   * and the first warning then says why.
   */
  public OptionalDouble limitKw() {
    return limitKw;
  }

  /**
   * The least limit at which one plan that knows every car misses no more, to four significant
   * digits. It is empty if none is enough, or if no method can span the log.
   */
  public OptionalDouble foresightLimitKw() {
    return foresightLimitKw;
  }

  /** The share of the energy that may be missing, from 0 to 1. */
  public double allowedShare() {
    return allowedShare;
  }

  /** The replays that were made, by rising limit. */
  public List<Trial> trials() {
    return List.copyOf(trials.values());
  }

  /** The figures of the rolling plans at {@link #limitKw}, or with none at the highest limit. */
  public Simulation.Figures figures() {
    return decisive().total(Simulation.Strategy.ROLLING);
  }

  /** The peak if each car charged at full power from its arrival, with the other load. */
  public double uncontrolledPeakKw() {
    return decisive().total(Simulation.Strategy.UNCONTROLLED).peakKw();
  }

  /** Whether the limit holds at every second, and not only for each step's mean. */
  @Internal
  public boolean isHardLimit() {
    return task.settings().hardLimit();
  }

  /** Whether any stay has a trip, so that the rolling plans are told of it ahead. */
  @Internal
  public boolean hasTimetable() {
    return decisive().hasTimetable();
  }

  /** The steps that were replayed. */
  public Horizon horizon() {
    return task.horizon();
  }

  /** What became of the rows of the input. */
  public SessionCounts sessions() {
    return decisive().sessions();
  }

  /** The skipped and adjusted rows, by line. */
  public List<Problem> problems() {
    return decisive().problems();
  }

  /** What the user should know before trusting the limit, with the warnings of its replay. */
  public List<String> warnings() {
    return Stream.concat(
            task.settings().solving().spelling().sentences(warnings).stream(),
            decisive().warnings().stream())
        .toList();
  }
}
