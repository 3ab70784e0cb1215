package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.jspecify.annotations.Nullable;

/**
 * The evidence for how close to optimal a plan is: an internal price for a kWh at each time and
 * place, from which anyone can compute a cost that no plan can beat. Every planning method gives
 * its prices in this form, and they are stored with the plan for its audit.
 *
 * <p>They are the Lagrange multipliers, also called shadow prices or dual values. Any values give a
 * true lower bound on the objective, and the optimum's own values give the optimum. They are in the
 * objective's unit for each kWh.
 *
 * @param step the price of the fleet's energy in each step
 * @param shared the part of that price which is for a peak charge, or for the distance to a signal.
 *     It has all steps for the first peak charge, then all for the next. It is null where it
 *     follows from the rest
 * @param ramp the price of the rise of the fleet's energy into each step
 * @param slotSeconds the boundaries of the <em>slots</em>, if a limit that holds at every second
 *     has cut the steps into such parts
 * @param behind by circuit, the prices that its cars meet in some slots. In the other slots, they
 *     are the parent circuit's. The connection has some only if there are slots
 * @param lines the surcharges on the lines that have a limit in amperes. They come on top of the
 *     other prices
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record Duals(
    double[] step,
    double @Nullable [] shared,
    double[] ramp,
    long @Nullable [] slotSeconds,
    Map<Integer, Row> behind,
    List<OnLine> lines) {
  /** Multipliers for a site at which no line binds. */
  public Duals(
      double[] step,
      double @Nullable [] shared,
      double[] ramp,
      long @Nullable [] slotSeconds,
      Map<Integer, Row> behind) {
    this(step, shared, ramp, slotSeconds, behind, List.of());
  }

  /**
   * What each kWh on a line costs on top, which is never negative. A car pays for its share on that
   * line.
   *
   * @param limit the line's number among the {@link SiteLimits}
   * @param export whether the surcharge is on each kWh that is fed in, and not on each that is
   *     drawn
   */
  public record OnLine(int limit, boolean export, Row surcharges) {}

  /** A circuit's prices, from one slot on. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Row(int from, double[] prices) {
    Row times(double factor) {
      return new Row(from, Vectors.scaled(prices, factor));
    }
  }

  /** Prices for the steps alone. */
  public static Duals ofSteps(double[] step) {
    return new Duals(step, null, new double[step.length], null, Map.of());
  }

  public Duals with(double @Nullable [] otherShared, double[] otherRamp) {
    return new Duals(step, otherShared, otherRamp, slotSeconds, behind, lines);
  }

  /** These multipliers in another unit. */
  public Duals times(double factor) {
    Map<Integer, Row> rows = new TreeMap<>();
    behind.forEach((circuit, row) -> rows.put(circuit, row.times(factor)));
    return new Duals(
        Vectors.scaled(step, factor),
        shared == null ? null : Vectors.scaled(shared, factor),
        Vectors.scaled(ramp, factor),
        slotSeconds,
        rows,
        lines.stream()
            .map(line -> new OnLine(line.limit, line.export, line.surcharges.times(factor)))
            .toList());
  }

  /** What the ramp adds to the price of a step's energy. */
  public double rampPrice(int at) {
    return (at > 0 ? ramp[at] : 0) - (at + 1 < ramp.length ? ramp[at + 1] : 0);
  }

  /** The part of a step's price that is left for its own cost and its limit. */
  public double ownPrice(int at) {
    double price = step[at] - rampPrice(at);
    for (int entry = at; shared != null && entry < shared.length; entry += step.length) {
      price -= shared[entry];
    }
    return price;
  }

  /** For each step, the shared price of all rewards together, or else that of all other terms. */
  public double[] sharedBy(CostTerms terms, boolean rewards) {
    double[] prices = new double[step.length];
    for (int entry = 0; shared != null && entry < shared.length; entry++) {
      if (terms.isReward(entry / step.length) == rewards) {
        prices[entry % step.length] += shared[entry];
      }
    }
    return prices;
  }

  /** For each step, the shared price of the peak charge with this number. */
  public double[] sharedBy(int peak) {
    return shared == null
        ? new double[step.length]
        : Arrays.copyOfRange(shared, peak * step.length, (peak + 1) * step.length);
  }

  /**
   * The shared prices of some terms, from the two sums of {@link #sharedBy}. No two rewards share a
   * step.
   */
  public static double[] sharedOf(CostTerms terms, double[] ofOthers, double[] ofRewards) {
    int steps = ofOthers.length;
    double[] shared = new double[steps * Math.max(1, terms.peaks().size())];
    for (int term = 0; term * steps < shared.length; term++) {
      for (int at :
          terms.isReward(term) ? terms.peaks().get(term).steps() : Orders.identity(steps)) {
        shared[term * steps + at] = (terms.isReward(term) ? ofRewards : ofOthers)[at];
      }
    }
    return shared;
  }

  /**
   * What the lines add, in each of some slots, to the price of a kWh that loads all three evenly
   * behind a circuit.
   */
  public static double[] evenSurcharges(
      List<OnLine> lines, SiteLimits site, int circuit, int slots) {
    double[] prices = new double[slots];
    for (OnLine line : lines) {
      if (site.tree.pathUp(circuit).anyMatch(above -> above == site.circuitOf(line.limit))) {
        double[] own = line.surcharges.prices;
        for (int place = 0; place < own.length; place++) {
          prices[line.surcharges.from + place] +=
              (line.export ? -1 : 1) * own[place] / SiteLimits.LINES;
        }
      }
    }
    return prices;
  }

  /** The multipliers of a network's elements, whose first are the steps and the spare. */
  static Duals ofElements(double[] all, Network network, Cars cars) {
    Map<Integer, Row> rows = new TreeMap<>();
    network.forEachInner(
        (circuit, firstSlot, from, to) ->
            rows.put(circuit, new Row(firstSlot, Arrays.copyOfRange(all, from, to))));
    return new Duals(
        Arrays.copyOf(all, network.steps),
        null,
        new double[network.steps],
        cars.slotSeconds(),
        rows);
  }
}
