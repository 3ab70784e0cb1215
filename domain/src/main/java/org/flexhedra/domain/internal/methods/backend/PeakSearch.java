package org.flexhedra.domain.internal.methods.backend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;

/**
 * The method {@code facets} for demand charges over many steps, such as a year with a peak in each
 * month. The solver's program has a variable for each peak, and none for the steps.
 *
 * <p>Once the peaks are chosen, the rest is separable: a kWh above a peak costs that peak's whole
 * price on top. The optimum of that gives the program two kinds of cutting plane. One bounds the
 * cost of a <em>stretch</em> of the horizon, which shares no car with the others. The other says
 * that the peaks must leave room for the least energy of some steps.
 */
final class PeakSearch {
  private static final int MOST_ROUNDS = 400;
  private static final int MOST_STRETCHES = 48;
  private static final int LEAST_STRETCH_STEPS = 12;
  private static final int IDLE_ROUNDS_KEPT = 12;
  private static final int MOST_LEVELS = 8;
  private static final double SAME_COST = 1e-9;
  // In the program's units, in which the dearest peak costs 1 for a step's mean energy.
  private static final double VIOLATED = 1e-9;

  private final StepGoal goal;
  private final Envelope fleet;
  private final SeparableSolver separable;
  private final Backend backend;
  private final List<PeakCharge> peaks;
  private final SeparableCost energyCost;
  private final int steps;
  private final double unitKwh;
  private final double unitCost;
  private final double[] ceilingKwh;
  private final double[] lowestKwh;
  private final int[] linkedUntil;
  // By step, the numbers of the peaks that it counts toward.
  private final int[][] peaksOf;
  // The first step of each stretch, and then the number of steps.
  private final int[] starts;
  // By stretch, what its energy costs with no demand charge.
  private final double[] leastCost;
  private final List<Cut> cuts = new ArrayList<>();
  private FoundLoad best;

  /** A price on the load of one step, as a part of one peak's price. */
  private record Share(int peak, int step, double price) {}

  /** The shares times the peaks, plus any stretch's extra cost, come to at least a bound. */
  private final class Cut {
    final int stretch;
    final List<Share> shares = new ArrayList<>();
    final double[] factors = new double[peaks.size()];
    double bound;
    int idleRounds;

    /** For no stretch, give -1. */
    Cut(int stretch, double bound) {
      this.stretch = stretch;
      this.bound = bound / unitCost;
    }

    void add(int peak, int step, double price, double fleetKwh) {
      shares.add(new Share(peak, step, price));
      factors[peak] += price * unitKwh / unitCost;
      bound += price * (fleetKwh + peaks.get(peak).baseKwh()[step] - lowestKwh[peak]) / unitCost;
    }

    double violation(double[] values) {
      return bound
          - IntStream.range(0, factors.length)
              .mapToDouble(peak -> factors[peak] * values[peak])
              .sum()
          - (stretch < 0 ? 0 : values[factors.length + stretch]);
    }

    void addTo(Program.Builder program) {
      int[] variables =
          IntStream.concat(
                  IntStream.range(0, factors.length).filter(peak -> factors[peak] > 0),
                  stretch < 0 ? IntStream.empty() : IntStream.of(factors.length + stretch))
              .toArray();
      program.row(
          Double.NEGATIVE_INFINITY,
          -bound,
          variables,
          Arrays.stream(variables)
              .mapToDouble(at -> at < factors.length ? -factors[at] : -1)
              .toArray());
    }
  }

  /** Starts from the optimum without the demand charges. */
  PeakSearch(
      StepGoal goal,
      Envelope fleet,
      SeparableSolver separable,
      Backend backend,
      FoundLoad relaxed) {
    this.goal = goal;
    this.fleet = fleet;
    this.separable = separable;
    this.backend = backend;
    best = relaxed;
    peaks = goal.terms.peaks();
    energyCost = goal.separable();
    steps = fleet.steps();
    unitKwh = fleet.unitKwh();
    unitCost = unitKwh * peaks.stream().mapToDouble(PeakCharge::price).max().orElseThrow();
    ceilingKwh = fleet.most.ceilingKwh();
    Arrays.setAll(ceilingKwh, step -> Math.min(ceilingKwh[step], goal.roomKwh[step]));
    lowestKwh = peaksKwhOf(new double[steps]);
    linkedUntil = Facet.linkedUntil(fleet);
    peaksOf =
        IntStream.range(0, steps)
            .mapToObj(
                step ->
                    IntStream.range(0, peaks.size())
                        .filter(peak -> Arrays.binarySearch(peaks.get(peak).steps(), step) >= 0)
                        .toArray())
            .toArray(int[][]::new);
    starts = stretchStarts();
    leastCost =
        IntStream.range(0, starts.length - 1)
            .mapToDouble(stretch -> costOf(stretch, relaxed.energyKwh))
            .toArray();
  }

  /** Whether demand charges are all that ties a goal's steps together. */
  static boolean suits(StepGoal goal) {
    return !goal.goal.peaks().isPlain
        && !goal.terms.peaks().isEmpty()
        && goal.goal.rampKw().isEmpty()
        && goal.terms.peaks().stream().noneMatch(PeakCharge::isReward);
  }

  private int[] stretchStarts() {
    IntStream.Builder found = IntStream.builder().add(0);
    for (int step = 1, start = 0; step < steps; step++) {
      if (linkedUntil[step - 1] < step
          && step - start >= Math.max(LEAST_STRETCH_STEPS, steps / MOST_STRETCHES)) {
        found.add(step);
        start = step;
      }
    }
    return found.add(steps).build().toArray();
  }

  private double costOf(int stretch, double[] energyKwh) {
    return IntStream.range(starts[stretch], starts[stretch + 1])
        .mapToDouble(
            step ->
                energyCost.element(step).of(energyKwh[step])
                    - energyCost.sparePrice() * energyKwh[step])
        .sum();
  }

  private double[] peaksKwhOf(double[] energyKwh) {
    return peaks.stream().mapToDouble(peak -> peak.billedKwh(energyKwh)).toArray();
  }

  /** The program's objective at a load. */
  private double objectiveOf(double[] energyKwh) {
    double[] peaksKwh = peaksKwhOf(energyKwh);
    return (IntStream.range(0, leastCost.length)
                .mapToDouble(stretch -> costOf(stretch, energyKwh) - leastCost[stretch])
                .sum()
            + IntStream.range(0, peaksKwh.length)
                .mapToDouble(peak -> peaks.get(peak).price() * (peaksKwh[peak] - lowestKwh[peak]))
                .sum())
        / unitCost;
  }

  BoundedLoad run(DoubleConsumer progress, Supplier<Deadline> deadlineOfProof) {
    double[] highestKwh = peaksKwhOf(ceilingKwh);
    double[] values = new double[peaks.size() + leastCost.length];
    double[] shared = new double[peaks.size() * steps];
    double[] centreKwh = peaksKwhOf(best.energyKwh);
    double bound = 0;
    for (int round = 1;
        round <= MOST_ROUNDS && !isNear(bound) && !backend.deadline.passed();
        round++) {
      double[] guess = values;
      double[] guessKwh =
          IntStream.range(0, peaks.size())
              .mapToDouble(peak -> lowestKwh[peak] + Math.max(0, guess[peak]) * unitKwh)
              .toArray();
      // The program's guesses jump about. Halfway to the last trial, the cuts are of more use.
      centreKwh = Vectors.scaled(Vectors.plus(centreKwh, guessKwh), 0.5);
      if (!refute(centreKwh, guess)) {
        centreKwh = guessKwh;
        if (!refute(guessKwh, guess)) {
          break;
        }
      }
      Program program = program(highestKwh);
      Answer answer = backend.solve(program);
      if (answer.status() != Answer.Status.OPTIMAL) {
        break;
      }
      values = answer.values();
      shared = sharedPrices(answer.duals());
      // Dropping cuts only while the bound rises rules out a cycle.
      if (program.objective(values) > bound + VIOLATED) {
        dropIdle(values);
      }
      bound = Math.max(bound, program.objective(values));
      progress.accept(round / (round + 10.0));
    }
    boolean timedOut = backend.deadline.passed();
    return new BoundedLoad(
        new FoundLoad(best.energyKwh, best.multipliers, timedOut, best.dispatch, best.energies),
        certify(shared, deadlineOfProof.get()));
  }

  private boolean isNear(double bound) {
    return (objectiveOf(best.energyKwh) - bound) * unitCost
        <= SAME_COST * Math.abs(goal.value(best.energyKwh, fleet));
  }

  private Program program(double[] highestKwh) {
    Program.Builder program = Program.builder();
    for (int peak = 0; peak < peaks.size(); peak++) {
      program.variable(
          0,
          (highestKwh[peak] - lowestKwh[peak]) / unitKwh + 1,
          peaks.get(peak).price() * unitKwh / unitCost);
    }
    Arrays.stream(leastCost).forEach(least -> program.variable(0, Double.POSITIVE_INFINITY, 1));
    cuts.forEach(cut -> cut.addTo(program));
    return program.build();
  }

  private void dropIdle(double[] values) {
    cuts.removeIf(
        cut -> {
          cut.idleRounds = cut.violation(values) < -1e3 * VIOLATED ? cut.idleRounds + 1 : 0;
          return cut.idleRounds > IDLE_ROUNDS_KEPT;
        });
  }

  /**
   * Finds the best load for some peaks, and returns whether that gives a cut that the program's
   * guess breaks.
   */
  private boolean refute(double[] peaksKwh, double[] guess) {
    FoundLoad load =
        separable
            .solve(
                energyCost.withSteps(step -> costUnder(peaksKwh, step)),
                backend.deadline,
                share -> {})
            .orElse(null);
    if (load == null || load.timedOut || load.breaksCircuits) {
      return false;
    }
    if (goal.allows(load.energyKwh, unitKwh)
        && objectiveOf(load.energyKwh) < objectiveOf(best.energyKwh)) {
      best = load;
    }
    return cuts.addAll(
        Stream.concat(
                IntStream.range(0, leastCost.length)
                    .mapToObj(stretch -> ofStretch(stretch, load, peaksKwh)),
                ofRoom(load, peaksKwh, guess).stream())
            .filter(cut -> cut.violation(guess) > VIOLATED)
            .toList());
  }

  private StepCost costUnder(double[] peaksKwh, int step) {
    StepCost cost = energyCost.element(step);
    for (int peak : peaksOf[step]) {
      double price = peaks.get(peak).price();
      double kwh = peaks.get(peak).fleetKwhAt(peaksKwh[peak], step);
      cost = kwh < ceilingKwh[step] ? cost.plus(price, 0).cheaperBelow(kwh, price) : cost;
    }
    return cost;
  }

  /**
   * A step above a peak pays the peak's whole price. A step at a peak pays what its multiplier has
   * left.
   */
  private Cut ofStretch(int stretch, FoundLoad load, double[] peaksKwh) {
    Cut cut = new Cut(stretch, costOf(stretch, load.energyKwh) - leastCost[stretch]);
    double width = 1e-10 * unitKwh;
    for (int step = starts[stretch]; step < starts[stretch + 1]; step++) {
      double kwh = load.energyKwh[step];
      StepCost own = energyCost.element(step);
      double left =
          load.multipliers.values[step] - own.marginal(own.segmentBefore(kwh - width), kwh);
      for (boolean above : new boolean[] {true, false}) {
        for (int peak : peaksOf[step]) {
          PeakCharge charge = peaks.get(peak);
          double roomKwh = charge.fleetKwhAt(peaksKwh[peak], step);
          double price = above ? charge.price() : Math.min(charge.price(), left);
          if (roomKwh < ceilingKwh[step]
              && (above ? kwh - roomKwh > width : Math.abs(kwh - roomKwh) <= width)
              && price > 1e-12 * charge.price()) {
            cut.add(peak, step, price, kwh);
            left -= price;
          }
        }
      }
    }
    return cut;
  }

  /**
   * Where a kWh is worth more than any energy costs, the cars take only what they must. For each
   * peak, this gives the cut from such steps that the guess breaks most.
   */
  private Collection<Cut> ofRoom(FoundLoad load, double[] peaksKwh, double[] guess) {
    double[] worth = load.multipliers.values;
    double dearest =
        IntStream.range(0, steps)
            .mapToDouble(step -> energyCost.element(step).marginal(load.energyKwh[step]))
            .reduce(worth[steps], Math::max);
    double[] levels =
        Arrays.stream(worth, 0, steps)
            .filter(level -> level > dearest)
            .sorted()
            .distinct()
            .toArray();

    Map<Integer, Cut> worst = new TreeMap<>();
    for (int at = 0; at < levels.length; at += 1 + levels.length / MOST_LEVELS) {
      double level = levels[at];
      BitSet dear = new BitSet();
      IntStream.range(0, steps).filter(step -> worth[step] >= level).forEach(dear::set);
      List<Facet> facets = new ArrayList<>(Facet.partsOf(fleet, dear, false));
      if (load.multipliers.knowsCircuits()) {
        facets.addAll(Facet.reachedBy(load.multipliers.cheapestKwh(), linkedUntil, dear, false));
      }
      for (Facet facet : facets) {
        Cut cut = ofFacet(facet, peaksKwh);
        if (!cut.shares.isEmpty()) {
          worst.merge(
              cut.shares.get(0).peak,
              cut,
              (one, other) -> one.violation(guess) >= other.violation(guess) ? one : other);
        }
      }
    }
    return worst.values();
  }

  /**
   * Each of the facet's steps is held down by its lowest peak, or else by the most that it can
   * take.
   */
  private Cut ofFacet(Facet facet, double[] peaksKwh) {
    double price = unitCost / unitKwh / facet.steps.cardinality();
    Cut cut = new Cut(-1, price * facet.kwh);
    facet.steps.stream()
        .forEach(
            step ->
                Arrays.stream(peaksOf[step])
                    .boxed()
                    .min(Comparator.comparingDouble(peak -> peaksKwh[peak]))
                    .filter(
                        peak -> peaks.get(peak).fleetKwhAt(peaksKwh[peak], step) < ceilingKwh[step])
                    .ifPresentOrElse(
                        peak -> cut.add(peak, step, price, 0),
                        () -> cut.bound -= price * ceilingKwh[step] / unitCost));
    return cut;
  }

  /** The cuts' shares, each weighted by its dual, in the form of {@link Duals#shared}. */
  private double[] sharedPrices(double[] duals) {
    double[] shared = new double[peaks.size() * steps];
    for (int row = 0; row < Math.min(duals.length, cuts.size()); row++) {
      for (Share share :
          duals[row] > 0 && Double.isFinite(duals[row]) ? cuts.get(row).shares : List.<Share>of()) {
        shared[share.peak * steps + share.step] += duals[row] * share.price;
      }
    }
    return shared;
  }

  /**
   * With the peaks' prices shared out over the steps, the optimum is separable, and is a lower
   * bound. That holds for any shares.
   */
  private Certificate certify(double[] shared, Deadline deadline) {
    double[] energyKwh = best.energyKwh;
    double[] morePrice = new double[steps];
    double excess = goal.terms.beyondConvexPart(energyKwh);
    for (int peak = 0; peak < peaks.size(); peak++) {
      PeakCharge charge = peaks.get(peak);
      double all = Vectors.sum(shared, peak * steps, (peak + 1) * steps);
      double billedKwh = charge.billedKwh(energyKwh);
      excess += Math.max(0, charge.price() - all) * (billedKwh - lowestKwh[peak]);
      for (int step : charge.steps()) {
        shared[peak * steps + step] *= all > charge.price() ? charge.price() / all : 1;
        morePrice[step] += shared[peak * steps + step];
        excess +=
            shared[peak * steps + step] * (charge.fleetKwhAt(billedKwh, step) - energyKwh[step]);
      }
    }
    SeparableCost priced = energyCost.plus(morePrice);
    Multipliers multipliers =
        separable
            .solve(priced, deadline, share -> {})
            .map(found -> found.multipliers)
            .orElseGet(() -> Multipliers.of(priced.prices(), fleet));
    return new Certificate(
        Math.max(0, excess + priced.gap(energyKwh, multipliers, fleet)),
        () -> multipliers.duals().with(shared, new double[steps]));
  }
}
