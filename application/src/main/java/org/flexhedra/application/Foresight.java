package org.flexhedra.application;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanTask;
import org.flexhedra.application.internal.stages.RatedPlan;
import org.flexhedra.application.internal.stages.SolveSettings;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.LimitSearch;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * What a log needs of its connection if every arrival is known, for a {@link Sizing}. Prices do not
 * change how much energy fits under a limit, so these plans only flatten the load, which is quick.
 */
final class Foresight {
  // A plan takes far less time than a replay, so its limit may be finer.
  private static final int DIGITS = 4;
  private static final int HALVINGS = 60;

  private final Pipeline pipeline;
  private final PlanTask task;
  private final Goal real;
  private final Cars cars;

  /** {@code real} and {@code cars} are the other load and the cars as they really are. */
  Foresight(Pipeline pipeline, PlanTask task, Goal real, Cars cars) {
    this.pipeline = pipeline;
    this.task = task;
    this.real = real;
    this.cars = cars;
  }

  /**
   * What was found.
   *
   * @param limitKw the least limit that is enough, if any is
   * @param congestions the limits beside the connection's that are too low
   */
  record Finding(OptionalDouble limitKw, List<Congestion> congestions) {}

  /**
   * Searches between two limits. The site cannot reach the higher.
   *
   * @throws InvalidInputException if no method can span the log
   */
  Finding search(double allowedShare, double lowestKw, double highestKw) {
    Planned free = at(highestKw);
    Simulation.Figures figures = free.run.total();
    List<Congestion> congestions = figures.unservedKwh() > 0 ? free.plan.congestions() : List.of();
    if (!LimitSearch.isEnough(figures.unservedShare(), allowedShare)) {
      return new Finding(OptionalDouble.empty(), congestions);
    }
    double spareKwh =
        (allowedShare - figures.unservedShare()) * (figures.energyKwh() + figures.unservedKwh());
    return new Finding(
        new LimitSearch(DIGITS, allowedShare, limitKw -> at(limitKw).run.total().unservedShare())
            .run(lowestKw, limitThatCuts(spareKwh, free), highestKw),
        congestions);
  }

  private record Planned(StepGoal goal, RatedPlan plan, Replayed run) {}

  private Planned at(double limitKw) {
    Goal flat = Goal.builder().goal(real).noMarket().flatten().limit(limitKw).build();
    SolveSettings solving = task.settings().solving();
    StepGoal goal = new StepGoal(flat, task.horizon());
    solving.progress().report(Stage.OPTIMISE, 0);
    RatedPlan plan =
        pipeline.withForesight(
            task.with(
                task.settings().with(solving.withGoal(flat).withMethod(Method.AUTO).unattended())),
            goal,
            cars);
    return new Planned(goal, plan, Replayed.of(goal, cars, plan.energies()));
  }

  /**
   * The limit that cuts this much off the top of the flattest load. For cars that only charge, what
   * that load has above a limit fits nowhere else, so the guess is then the answer.
   */
  private static double limitThatCuts(double kwh, Planned flattest) {
    double[] totalKw =
        Vectors.plus(
            flattest.run.load.powerKw(), flattest.goal.circuits.firmBaseKw(Circuits.CONNECTION));
    double low = 0;
    double high = Math.max(0, Vectors.max(totalKw));
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = (low + high) / 2;
      double aboveKw = Arrays.stream(totalKw).map(kw -> Math.max(0, kw - middle)).sum();
      if (aboveKw * flattest.goal.horizon.stepHours() > kwh) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
