package org.flexhedra.domain.internal.offers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.decomposition.Block;
import org.flexhedra.domain.internal.methods.split.LayerBlock;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * Tests whether a fleet can keep its load above a floor, as holding reserve asks. It can exactly if
 * no set of steps asks for more than the cars can take in that set. The sets are found as the
 * method {@code split} finds its cuts, on the aggregate.
 */
final class FloorOnFleet {
  // The steps that have a floor. The cars fill them first, and the other arrays hold only them.
  private final int[] steps;
  private final Envelope fleet;
  private final double[] floorKwh;

  /** Some steps, and the most that the cars can take in them together. */
  record Bound(BitSet steps, double kwh) {}

  /** The floor must be above 0 in some step. */
  FloorOnFleet(Envelope whole, double[] wholeFloorKwh) {
    steps =
        IntStream.range(0, wholeFloorKwh.length).filter(step -> wholeFloorKwh[step] > 0).toArray();
    boolean[] hasFloor = new boolean[wholeFloorKwh.length];
    Arrays.stream(steps).forEach(step -> hasFloor[step] = true);
    fleet =
        new Envelope(
            steps.length == hasFloor.length ? whole.most : whole.most.part(hasFloor, true));
    floorKwh = Vectors.at(wholeFloorKwh, steps);
  }

  /**
   * The greatest multiple of the floor that the fleet can hold. It aims at the multiple that would
   * use up a set's energy, and goes on with the steps that fall shortest of that.
   */
  double greatestMultiple() {
    for (LayerBlock block = LayerBlock.whole(fleet, false); ; ) {
      double[] ownKwh = Vectors.at(floorKwh, block.elements());
      double multiple = block.totalKwh() / Vectors.sum(ownKwh);
      Block.Cut<LayerBlock> cut =
          block.settle(Vectors.scaled(ownKwh, multiple), false, Deadline.none());
      if (cut == null) {
        return multiple;
      }
      block = cut.early();
    }
  }

  /**
   * The bound that the floor breaks by most, or else one that it comes near. The search is quick
   * and may miss the worst set, but the bound that it gives is true.
   */
  Bound tightestBound() {
    // Groups of steps in the order in which the cars fill them. Only one group is still being cut.
    List<int[]> groups = new ArrayList<>();
    int open = 0;
    LayerBlock block = LayerBlock.whole(fleet, true);
    while (true) {
      double[] ownKwh = Vectors.at(floorKwh, block.elements());
      double surplusKwh = (block.totalKwh() - Vectors.sum(ownKwh)) / ownKwh.length;
      Block.Cut<LayerBlock> cut =
          block.settle(
              Vectors.plus(ownKwh, Vectors.filled(ownKwh.length, surplusKwh)),
              true,
              Deadline.none());
      if (cut == null) {
        break;
      }
      // With a surplus, all the late steps hold their floor. With none, all the early steps miss
      // it.
      if (surplusKwh >= 0) {
        groups.add(open, cut.late().elements());
        block = cut.early();
      } else {
        groups.add(open++, cut.early().elements());
        block = cut.late();
      }
    }
    groups.add(open, block.elements());
    return tightestStartOf(groups);
  }

  private Bound tightestStartOf(List<int[]> groups) {
    double[] takenKwh = fleet.vertex(groups.stream().flatMapToInt(Arrays::stream).toArray());
    BitSet members = new BitSet();
    Bound tightest = new Bound(new BitSet(), 0);
    double kwh = 0;
    double askedKwh = 0;
    double leastSlackKwh = Double.POSITIVE_INFINITY;
    for (int[] group : groups) {
      Arrays.stream(group).forEach(place -> members.set(steps[place]));
      kwh += Vectors.sum(Vectors.at(takenKwh, group));
      askedKwh += Vectors.sum(Vectors.at(floorKwh, group));
      if (kwh - askedKwh < leastSlackKwh) {
        leastSlackKwh = kwh - askedKwh;
        tightest = new Bound((BitSet) members.clone(), kwh);
      }
    }
    return tightest;
  }
}
