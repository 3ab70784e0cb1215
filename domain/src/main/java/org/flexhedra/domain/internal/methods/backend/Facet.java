package org.flexhedra.domain.internal.methods.backend;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.Layers;

/**
 * One constraint on what all cars together can charge, such as "at most 300 kWh from 18:00 to
 * 20:00": the most, or the least, energy that the fleet can take in some set of time steps. {@link
 * FacetsMethod} gives a solver a few such constraints in place of a variable for every car.
 *
 * <p>The bound is read from the {@link Envelope}, which describes all total loads that the fleet
 * can take. Those loads form a polytope, and the class is named after its faces.
 */
final class Facet {
  final BitSet steps;
  final boolean upper;
  final double kwh;

  private Facet(BitSet steps, boolean upper, double kwh) {
    this.steps = steps;
    this.upper = upper;
    this.kwh = kwh;
  }

  /**
   * The bound on a set of steps, cut into the parts that no layer links. Those add up to the whole,
   * and are both stronger and sparser. Single steps are left out, as their bounds are their
   * variables'.
   */
  static List<Facet> partsOf(Envelope fleet, BitSet set, boolean upper) {
    Layers layers = upper ? fleet.most : fleet.least;
    int[] members = set.stream().toArray();
    int[] before = new int[fleet.steps() + 1];
    for (int step = 0; step < fleet.steps(); step++) {
      before[step + 1] = before[step] + (set.get(step) ? 1 : 0);
    }
    double[] linkedKwh = new double[members.length];
    double[] changeKwh = new double[members.length + 1];
    int[] linkedUntil = new int[members.length];
    for (int layer = 0; layer < layers.size(); layer++) {
      int from = before[layers.first(layer)];
      int inside = before[layers.last(layer) + 1] - from;
      int outside = layers.last(layer) - layers.first(layer) + 1 - inside;
      int filled = upper ? Math.min(inside, layers.count(layer)) : layers.count(layer) - outside;
      if (filled > 0 && filled == inside) {
        changeKwh[from] += layers.kwh(layer);
        changeKwh[from + inside] -= layers.kwh(layer);
      } else if (filled > 0) {
        linkedKwh[from] += filled * layers.kwh(layer);
        linkedUntil[from] = Math.max(linkedUntil[from], from + inside - 1);
      }
    }
    List<Facet> parts = new ArrayList<>();
    double eachKwh = 0;
    for (int member = 0; member < members.length; ) {
      BitSet part = new BitSet();
      double kwh = 0;
      for (int until = member; member <= until; member++) {
        part.set(members[member]);
        eachKwh += changeKwh[member];
        kwh += eachKwh + linkedKwh[member];
        until = Math.max(until, linkedUntil[member]);
      }
      if (part.cardinality() > 1) {
        parts.add(new Facet(part, upper, kwh));
      }
    }
    return parts;
  }

  /** For each step, the last one that a chain of stays ties it to. */
  static int[] linkedUntil(Envelope fleet) {
    int[] until = Orders.identity(fleet.steps());
    for (int layer = 0; layer < fleet.most.size(); layer++) {
      until[fleet.most.first(layer)] =
          Math.max(until[fleet.most.first(layer)], fleet.most.last(layer));
    }
    for (int step = 1; step < until.length; step++) {
      until[step] = Math.max(until[step], until[step - 1]);
    }
    for (int step = until.length - 1; step >= 0; step--) {
      until[step] = until[until[step]];
    }
    return until;
  }

  /**
   * With circuits, the envelope does not know a set's bound, but a load that reaches it does. It is
   * cut into the parts that no stays tie.
   */
  static List<Facet> reachedBy(double[] loadKwh, int[] linkedUntil, BitSet set, boolean upper) {
    List<Facet> parts = new ArrayList<>();
    for (int step = set.nextSetBit(0); step >= 0; step = set.nextSetBit(linkedUntil[step] + 1)) {
      BitSet part = set.get(0, linkedUntil[step] + 1);
      part.clear(0, step);
      parts.add(new Facet(part, upper, part.stream().mapToDouble(own -> loadKwh[own]).sum()));
    }
    return parts;
  }
}
