package org.flexhedra.domain.dispatch;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.FlexibilitySet;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * A total load, written as a mix of vertices: at most steps + 1 orders, with weights that sum to 1.
 * A car finds its own schedule by mixing its own vertices in the same way, and those schedules add
 * up to the load. The size does not depend on the number of cars.
 *
 * <p>The dispatch of an aggregate with sites also tells each site its own load. Its orders are then
 * only for the cars that have no limits.
 */
public final class Dispatch {
  private final Horizon horizon;
  private final List<WeightedFillOrders> blocks;
  private final FleetFingerprint origin;
  private final List<SiteLoad> sites;

  /** Joins blocks, the earliest filled first. Together they list each step and the spare once. */
  @Internal
  public Dispatch(Horizon horizon, List<WeightedFillOrders> blocks) {
    this(horizon, blocks, FleetFingerprint.of(0, false, 0), List.of());
  }

  private Dispatch(
      Horizon horizon,
      List<WeightedFillOrders> blocks,
      FleetFingerprint origin,
      List<SiteLoad> sites) {
    this.sites = List.copyOf(sites);
    this.horizon = horizon;
    this.blocks = List.copyOf(blocks);
    this.origin = origin;
  }

  /** This dispatch, knowing which cars it is for. */
  @Internal
  public Dispatch madeFor(FleetFingerprint cars) {
    return new Dispatch(horizon, blocks, cars, sites);
  }

  /**
   * This dispatch with the loads of some sites. It needs blocks only if one of them has no limits.
   */
  @Internal
  public Dispatch withSites(List<SiteLoad> loads) {
    return new Dispatch(horizon, blocks, origin, loads);
  }

  /** The stored form of the sites' loads. */
  @Internal
  public List<SiteLoad> siteLoads() {
    return sites;
  }

  /** The names of the sites that it has a load for, as in {@link Aggregate#sites}. */
  public List<String> sites() {
    return sites.stream().map(site -> site.name).toList();
  }

  /**
   * The power that one site's cars are to draw together in each step.
   *
   * @throws InvalidInputException if it has no such site
   */
  public double[] powerKw(String site) {
    return siteNamed(site).powerKw.clone();
  }

  /** The stored form of one site's load. */
  @Internal
  public SiteLoad siteNamed(String name) {
    return sites.stream()
        .filter(site -> site.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "The dispatch has no site "
                        + UserText.quote(name)
                        + ". "
                        + (sites.isEmpty()
                            ? "It has none, so leave out " + Option.SITE + "."
                            : "It has " + UserText.listed(sites()) + ".")));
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
    return new Dispatch(horizon.shownIn(zone), blocks, origin, sites);
  }

  /** The steps that the dispatch is on. */
  public Horizon horizon() {
    return horizon;
  }

  /**
   * The orders and their weights.
   *
   * @throws InvalidInputException if all its cars are at sites with limits, which orders cannot
   *     keep
   */
  public List<WeightedOrder> orders() {
    if (blocks.isEmpty()) {
      throw new InvalidInputException(
          "This dispatch gives each site a load, and has no orders. Ask for a site's power, or"
              + " disaggregate the site's sessions.");
    }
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

  /**
   * The kWh that a car, or any group of cars, takes in each step under this dispatch. Cars at a
   * site with limits have an answer only together, as the site's aggregate.
   */
  public double[] energyKwh(FlexibilitySet cars) {
    if (cars instanceof Aggregate fleet && !fleet.sites().isEmpty()) {
      return fleet.asSites().stream().map(this::energyKwhAt).reduce(Vectors::plus).orElseThrow();
    }
    double[] energyKwh = new double[horizon.steps()];
    for (WeightedOrder order : orders()) {
      Vectors.addScaled(energyKwh, order.weight(), cars.vertex(order.order()));
    }
    return energyKwh;
  }

  private double[] energyKwhAt(AggregatedSite asked) {
    if (asked.isFree()) {
      return energyKwh(asked.allCars().envelope());
    }
    return sites.stream()
        .filter(site -> site.origin.equals(asked.origin()))
        .findFirst()
        .map(site -> Vectors.scaled(site.powerKw, horizon.stepHours()))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "The dispatch is not for the cars of "
                        + UserText.quote(asked.shownName())
                        + ". Merge that aggregate with the others, and optimise again."));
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
