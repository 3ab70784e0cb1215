package org.flexhedra.domain.internal.methods.backend;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.solver.Program;

/**
 * The constraints that {@link FacetsMethod} has collected so far to tell its solver what the cars
 * can do. Each is a {@link Facet}: the least or the most energy that the fleet can take in some set
 * of time steps.
 *
 * <p>There are too many to list. So this pool of cutting planes grows by those that the solver's
 * proposals break, and drops those that have not been binding for some rounds.
 */
final class KnownFacets {
  // In units of a step's mean energy.
  private static final double VIOLATED = 1e-10;
  private static final double TIGHT = 1e-8;
  private static final double LEAST_DUAL = 1e-7;
  private static final int IDLE_ROUNDS_KEPT = 3;

  private final Envelope fleet;
  private final boolean readsVertices;
  private final int steps;

  private final int[] linkedUntil;
  private final double[] floor;
  private final double[] ceiling;
  private final Map<BitSet, Cut> known = new LinkedHashMap<>();

  private final List<Weighted> weighted = new ArrayList<>();

  private static final class Weighted {
    final double[] weights;
    final double lower;

    Weighted(double[] weights, double lower) {
      this.weights = weights;
      this.lower = lower;
    }
  }

  private static final class Cut {
    final int[] steps;
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
    int idleRounds;

    Cut(BitSet set) {
      steps = set.stream().toArray();
    }

    double sum(double[] values) {
      return Vectors.sum(Vectors.at(values, steps));
    }
  }

  /**
   * With {@code readsVertices}, all bounds of a chain come from one vertex. They are coarser, but
   * cost far less where chains are long.
   */
  KnownFacets(Envelope fleet, boolean readsVertices) {
    this.fleet = fleet;
    this.readsVertices = readsVertices;
    steps = fleet.steps();
    linkedUntil = Facet.linkedUntil(fleet);

    floor = Vectors.scaled(fleet.least.floorKwh(), 1 / fleet.unitKwh());
    ceiling = Vectors.scaled(fleet.most.ceilingKwh(), 1 / fleet.unitKwh());
  }

  /**
   * Adds the facets on which a separable optimum rests: those at the level sets of its multipliers.
   * Returns whether the totals break one that was not known.
   *
   * @param all whether to add those too that the totals keep
   */
  boolean addChain(Multipliers optimum, double[] totals, boolean all) {
    double[] multipliers = optimum.values;
    int[] order = Orders.ascending(multipliers);
    BitSet early = new BitSet();
    boolean spareIsEarly = false;
    boolean broken = false;
    double[] vertexKwh = readsVertices || optimum.knowsCircuits() ? optimum.cheapestKwh() : null;
    for (int place = 0; place < steps; place++) {
      spareIsEarly |= order[place] == steps;
      early.set(order[place], order[place] < steps);
      if (multipliers[order[place]] == multipliers[order[place + 1]]) {
        continue;
      }
      BitSet late = (BitSet) early.clone();
      late.flip(0, steps);
      if (vertexKwh != null) {
        broken |=
            add(
                Facet.reachedBy(vertexKwh, linkedUntil, spareIsEarly ? late : early, !spareIsEarly),
                totals,
                all);
        continue;
      }
      // The optimum rests on one side's facets. Where the other side's are smaller, they go first.
      List<Facet> own = Facet.partsOf(fleet, spareIsEarly ? late : early, !spareIsEarly);
      List<Facet> other = Facet.partsOf(fleet, spareIsEarly ? early : late, spareIsEarly);
      boolean otherIsSmaller = size(other) < size(own);
      broken |=
          (otherIsSmaller && add(other, totals, all)) || add(own, totals, all && !otherIsSmaller);
    }
    return broken;
  }

  private List<Facet> partsOf(Multipliers optimum, BitSet set, boolean upper) {
    return optimum.knowsCircuits()
        ? Facet.reachedBy(optimum.cheapestKwh(), linkedUntil, set, upper)
        : Facet.partsOf(fleet, set, upper);
  }

  private static int size(List<Facet> parts) {
    return parts.stream().mapToInt(part -> part.steps.cardinality()).max().orElse(0);
  }

  /**
   * Adds those facets as one row, each weighted by its multiplier. At the limits of that optimum,
   * the row bounds a linear cost as well as they all do. Returns whether the totals break it.
   */
  boolean addWeighted(Multipliers optimum, double[] totals) {
    double[] multipliers = optimum.values;
    double[] weights =
        Arrays.stream(multipliers, 0, steps).map(level -> level - multipliers[steps]).toArray();
    weights = Vectors.scaled(weights, 1 / Math.max(Vectors.maxAbs(weights), Double.MIN_NORMAL));
    Weighted row =
        new Weighted(weights, Vectors.dot(weights, optimum.cheapestKwh()) / fleet.unitKwh());
    if (weighted.stream().anyMatch(other -> Arrays.equals(other.weights, row.weights))) {
      return false;
    }
    weighted.add(row);
    return Vectors.dot(weights, totals) < row.lower - VIOLATED;
  }

  /** Adds the bounds on the energy of all steps together. */
  void addTotal() {
    BitSet all = new BitSet();
    all.set(0, steps);
    add(Facet.partsOf(fleet, all, true), floor, true);
    add(Facet.partsOf(fleet, all, false), floor, true);
  }

  /**
   * Adds the least energy of the steps with a positive multiplier. Returns whether the totals break
   * a new facet.
   */
  boolean addOverloaded(Multipliers optimum, double[] totals) {
    BitSet set = new BitSet();
    IntStream.range(0, steps).filter(step -> optimum.values[step] > 0).forEach(set::set);
    return add(partsOf(optimum, set, false), totals, true);
  }

  private boolean add(List<Facet> facets, double[] totals, boolean all) {
    boolean broken = false;
    for (Facet facet : facets) {
      double bound = facet.kwh / fleet.unitKwh();
      double above = facet.steps.stream().mapToDouble(step -> totals[step]).sum() - bound;
      boolean breaks = (facet.upper ? above : -above) > VIOLATED;
      broken |= (breaks || all) && add(facet.steps, facet.upper, bound) && breaks;
    }
    return broken;
  }

  private boolean add(BitSet set, boolean upper, double bound) {
    Cut cut = known.computeIfAbsent(set, Cut::new);
    // Circuits can make a bound tighter than the envelope had it.
    if ((upper ? cut.upper - bound : bound - cut.lower) <= VIOLATED) {
      return false;
    }
    // Two bounds that differ only by rounding are one equality.
    double other = upper ? cut.lower : cut.upper;
    double value = Math.abs(bound - other) < VIOLATED ? other : bound;
    if (upper) {
      cut.upper = value;
    } else {
      cut.lower = value;
    }
    cut.idleRounds = 0;
    return true;
  }

  void addTo(Program.Builder program) {
    for (Weighted row : weighted) {
      program.row(row.lower, Double.POSITIVE_INFINITY, Orders.identity(steps), row.weights);
    }
    for (Cut cut : known.values()) {
      program.row(cut.lower, cut.upper, cut.steps, Vectors.filled(cut.steps.length, 1));
    }
  }

  /**
   * For each step, the number of facets that hold it up less those that hold it down, among those
   * on which a program's answer rests. Filling the steps in rising order of that keeps them all
   * tight.
   *
   * @param duals of a program that ends with these facets
   */
  double[] depthsOf(double[] duals) {
    double[] depths = new double[steps];
    int row = duals.length - known.size();
    for (Cut cut : row < 0 ? List.<Cut>of() : known.values()) {
      double dual = duals[row++];
      for (int step : Math.abs(dual) > LEAST_DUAL ? cut.steps : new int[0]) {
        depths[step] -= Math.signum(dual);
      }
    }
    return depths;
  }

  /** The sum of the outward normals of the facets on which these totals lie. */
  double[] normalAt(double[] totals) {
    double[] normal = new double[steps];
    Arrays.setAll(normal, step -> side(totals[step], floor[step], ceiling[step]));
    for (Cut cut : known.values()) {
      int side = side(cut.sum(totals), cut.lower, cut.upper);
      for (int step : cut.steps) {
        normal[step] += side;
      }
    }
    return normal;
  }

  private static int side(double value, double lower, double upper) {
    return (value > upper - TIGHT ? 1 : 0) - (value < lower + TIGHT ? 1 : 0);
  }

  /**
   * Forgets the facets that have been slack for some rounds. Two-sided ones hold the totals, and
   * stay.
   */
  void dropIdle(double[] totals) {
    known
        .values()
        .removeIf(
            cut -> {
              double sum = cut.sum(totals);
              boolean idle =
                  Double.isInfinite(cut.upper - cut.lower)
                      && Math.min(cut.upper - sum, sum - cut.lower) > 1e3 * TIGHT;
              cut.idleRounds = idle ? cut.idleRounds + 1 : 0;
              return cut.idleRounds > IDLE_ROUNDS_KEPT;
            });
  }
}
