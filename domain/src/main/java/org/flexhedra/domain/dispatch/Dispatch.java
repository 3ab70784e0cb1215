package org.flexhedra.domain.dispatch;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.flexibility.FlexibilitySet;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.time.Horizon;

/**
 * A total load, written as a mix of vertices: at most steps + 1 orders, with weights that sum to 1.
 * A car finds its own schedule by mixing its own vertices in the same way, and those schedules add
 * up to the load. The size does not depend on the number of cars.
 */
public final class Dispatch {
  private final Horizon horizon;
  private final List<WeightedFillOrders> blocks;
  private final FleetFingerprint origin;

  /** Joins blocks, the earliest filled first. Together they list each step and the spare once. */
  @Internal
  public Dispatch(Horizon horizon, List<WeightedFillOrders> blocks) {
    this(horizon, blocks, FleetFingerprint.of(0, false, 0));
  }

  private Dispatch(Horizon horizon, List<WeightedFillOrders> blocks, FleetFingerprint origin) {
    this.horizon = horizon;
    this.blocks = List.copyOf(blocks);
    this.origin = origin;
  }

  /** This dispatch, knowing which cars it is for. */
  @Internal
  public Dispatch madeFor(FleetFingerprint cars) {
    return new Dispatch(horizon, blocks, cars);
  }

  /** The number of sessions that it is for. */
  public long cars() {
    return origin.cars();
  }

  /** Which cars it is for. */
  @Internal
  public FleetFingerprint origin() {
    return origin;
  }

  /** The same dispatch, with its times shown in another zone. */
  public Dispatch shownIn(ZoneId zone) {
    return new Dispatch(horizon.shownIn(zone), blocks, origin);
  }

  /** The steps that the dispatch is on. */
  public Horizon horizon() {
    return horizon;
  }

  /** The orders and their weights. */
  public List<WeightedOrder> orders() {
    // Lay each block's weights along [0, 1], and cut wherever one of them changes its order.
    int[] current = new int[blocks.size()];
    double[] changesAt = blocks.stream().mapToDouble(block -> endOf(block, 0, 0)).toArray();
    List<WeightedOrder> orders = new ArrayList<>();
    for (double from = 0; from < 1; ) {
      double to = Arrays.stream(changesAt).min().orElse(1);
      int[] order = new int[horizon.steps() + 1];
      int filled = 0;
      for (int index = 0; index < current.length; index++) {
        WeightedFillOrders block = blocks.get(index);
        for (int local : block.orders[current[index]]) {
          order[filled++] = block.elements[local];
        }
        if (changesAt[index] == to && to < 1) {
          changesAt[index] = endOf(block, ++current[index], to);
        }
      }
      if (to > from) {
        orders.add(new WeightedOrder(to - from, order));
      }
      from = to;
    }
    return orders;
  }

  private static double endOf(WeightedFillOrders block, int order, double start) {
    return order == block.weights.length - 1 ? 1 : Math.min(1, start + block.weights[order]);
  }

  /** The kWh that a car, or any group of cars, takes in each step under this dispatch. */
  public double[] energyKwh(FlexibilitySet cars) {
    double[] energyKwh = new double[horizon.steps()];
    for (WeightedOrder order : orders()) {
      Vectors.addScaled(energyKwh, order.weight(), cars.vertex(order.order()));
    }
    return energyKwh;
  }

  /** {@link #energyKwh} for a whole fleet, which is faster. */
  @Internal
  public double[] energyKwh(Envelope fleet) {
    Function<int[], double[]> vertices = fleet.vertices();
    double[] energyKwh = new double[horizon.steps()];
    orders()
        .forEach(
            order -> Vectors.addScaled(energyKwh, order.weight(), vertices.apply(order.order)));
    return energyKwh;
  }

  /** The stored form. */
  @Internal
  public List<WeightedFillOrders> blocks() {
    return blocks;
  }

  /** One order of a dispatch. */
  public static final class WeightedOrder {
    private final double weight;
    private final int[] order;

    private WeightedOrder(double weight, int[] order) {
      this.weight = weight;
      this.order = order;
    }

    /** The share of this order's vertex in the mix. */
    public double weight() {
      return weight;
    }

    /** The steps and the spare, as {@link FlexibilitySet#vertex} takes them. */
    public int[] order() {
      return order.clone();
    }
  }
}
