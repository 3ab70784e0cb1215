package org.flexhedra.domain.internal.methods.backend;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;
import org.jspecify.annotations.Nullable;

/**
 * The planning method {@code facets}: finds the fleet's best total energy in each time step when a
 * charge on the peak, or a limit on how fast the power may change, ties the steps together. An
 * external solver proposes the totals, and gets more constraints until the cars can really follow
 * them.
 *
 * <p>This is a cutting-plane method. The solver's linear or quadratic program has no variables for
 * cars, only the {@link Facet}s known so far: bounds on the fleet's energy in sets of steps. A
 * {@link SeparableSolver} answers each guess with a load that the fleet can really take, and with
 * the facets that the guess breaks. Those facets are added for the next round.
 */
final class FacetsMethod {
  // The facets of one round can hold half the square of this.
  private static final int MOST_STEPS = 3000;
  private static final int MOST_ROUNDS = 2000;
  private static final double SAME_OBJECTIVE = 1e-10;
  private static final String WAY_OUT =
      "Set a longer "
          + Option.STEP
          + " or a shorter horizon, or try another "
          + Option.SOLVER
          + ".";

  private final TotalLoadProgram totals;
  private final SeparableSolver separable;
  private final Backend backend;
  private final KnownFacets cuts;
  private final boolean hasRewards;
  private @Nullable FoundLoad best;
  private double bestObjective = Double.POSITIVE_INFINITY;

  FacetsMethod(TotalLoadProgram totals, SeparableSolver separable, Backend backend) {
    if (totals.steps > MOST_STEPS) {
      throw new InvalidInputException(
          ("The method facets, which serves a demand charge, a ramp or a price for reserve, takes"
                  + " at most %s steps, and this horizon has %s. Set a longer "
                  + Option.STEP
                  + " or a shorter horizon.")
              .formatted(Numbers.count(MOST_STEPS), Numbers.count(totals.steps)));
    }
    backend.requireFits(totals.program.size(), "facets", WAY_OUT);
    this.totals = totals;
    this.separable = separable;
    this.backend = backend;
    hasRewards = totals.goal.terms.peaks().stream().anyMatch(PeakCharge::isReward);
    cuts = new KnownFacets(totals.fleet, hasRewards);
  }

  /** Starts from the optimum without the demand charge and the ramp. */
  BackendResult run(FoundLoad relaxed, DoubleConsumer progress) {
    offer(relaxed);
    if (!totals.goal.terms.peaks().isEmpty() && backend.deadline.isSet()) {
      // The cheapest energy makes the highest peak, which is a poor plan to be left with.
      StepGoal goal = totals.goal;
      SeparableCost flatness =
          SeparableCost.distanceTo(
              Vectors.scaled(goal.baseKw, -goal.horizon.stepHours()), goal.roomKwh);
      separable.solve(flatness, backend.deadline, share -> {}).ifPresent(this::offer);
    }
    cuts.addTotal();
    learn(relaxed, totals.valuesOf(relaxed.energyKwh));

    double[] duals = {};
    double bound = Double.NEGATIVE_INFINITY;
    for (int round = 1; round <= MOST_ROUNDS; round++) {
      Program.Builder builder = totals.start();
      cuts.addTo(builder);

      Program program = builder.build();
      backend.requireFits(program.size(), "facets", WAY_OUT);
      Answer answer = backend.solve(program);
      double[] guess = answer.values();
      if (answer.status() != Answer.Status.OPTIMAL) {
        // A rough guess proves nothing, but the facets that it breaks are as true as any.
        if (answer.status() == Answer.Status.NUMERICAL_TROUBLE
            && guess.length > 0
            && refute(guess, new double[totals.steps])) {
          continue;
        }
        return new BackendResult(answer.status(), best, duals);
      }
      duals = answer.duals();
      double[] depths = cuts.depthsOf(duals);
      double objective = program.objective(guess);
      double noise = SAME_OBJECTIVE * (totals.steps + Math.abs(objective));
      // Dropping facets only while the bound rises rules out a cycle.
      if (objective > bound + noise) {
        cuts.dropIdle(guess);
      }
      bound = Math.max(bound, objective);
      // Near a quadratic's optimum, an equal objective does not yet mean an equal load.
      double enough = program.products().isEmpty() ? objective + noise : Double.NEGATIVE_INFINITY;
      if (bestObjective <= enough || !refute(guess, depths) || bestObjective <= enough) {
        return new BackendResult(
            backend.deadline.passed() ? Answer.Status.TIME_LIMIT : Answer.Status.OPTIMAL,
            best,
            duals);
      }
      progress.accept(round / (round + 10.0));
    }
    return new BackendResult(Answer.Status.NUMERICAL_TROUBLE, best, duals);
  }

  private boolean seeksOnlyPeaks() {
    return !totals.goal.terms.peaks().isEmpty() && totals.goal.goal.rampKw().isEmpty();
  }

  /** Adds the facets of a separable optimum, and returns whether the guess breaks a new one. */
  private boolean learn(FoundLoad optimum, double[] guess) {
    return (seeksOnlyPeaks() && totals.program.products().isEmpty() && !hasRewards)
        ? cuts.addWeighted(optimum.multipliers, guess)
        : cuts.addChain(optimum.multipliers, guess, true);
  }

  /**
   * Finds a load near the guess, and returns whether the guess breaks a facet that was not known.
   */
  private boolean refute(double[] guess, double[] depths) {
    StepGoal goal = totals.goal;
    if (seeksOnlyPeaks()) {
      // Once the peaks are chosen, they are only limits, and the rest is separable.
      double[] roomKwh = totals.roomUnderPeaks(guess);
      Optional<FoundLoad> capped =
          separable.solve(onFace(totals.underPeaks(guess), depths), backend.deadline, share -> {});
      if (capped.isPresent()) {
        offer(capped.get());
        return learn(capped.get(), guess);
      }
      // A peak is too low. The load nearest to the room shows which steps must take more.
      FoundLoad over =
          separable.solveUnlimited(
              SeparableCost.distanceTo(roomKwh).withLeastEnergy(), backend.deadline);
      if (cuts.addOverloaded(over.multipliers, guess)) {
        return true;
      }
    }
    // A point on the boundary is slow to project. Pushed outward, it has the same projection.
    double[] pushedKwh = Vectors.scaled(Vectors.plus(cuts.normalAt(guess), guess), totals.unitKwh);
    Optional<FoundLoad> nearest =
        separable.solve(
            SeparableCost.distanceTo(pushedKwh, goal.roomKwh), backend.deadline, share -> {});
    nearest.ifPresent(this::offer);
    return nearest.isPresent() && cuts.addChain(nearest.get().multipliers, guess, false);
  }

  /**
   * A cost that keeps the facets tight on which the guess rests. Reserve is pushed up until the
   * cars can only just hold it, and the decomposition would be slow to find those facets by itself.
   */
  private SeparableCost onFace(SeparableCost cost, double[] depths) {
    if (!hasRewards) {
      return cost;
    }
    double steepest =
        IntStream.rangeClosed(0, totals.steps)
            .mapToObj(cost::element)
            .flatMapToDouble(
                own -> DoubleStream.of(own.marginal(0, 0), own.marginal(totals.fleet.totalKwh())))
            .map(Math::abs)
            .max()
            .orElseThrow();
    return cost.plus(Vectors.scaled(depths, 3 * steepest));
  }

  private void offer(FoundLoad load) {
    double objective = totals.program.objective(totals.valuesOf(load.energyKwh));
    if (objective <= bestObjective
        && !load.breaksCircuits
        && totals.goal.allows(load.energyKwh, totals.unitKwh)) {
      best = load;
      bestObjective = objective;
    }
  }
}
