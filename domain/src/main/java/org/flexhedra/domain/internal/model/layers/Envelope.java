package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * A fleet's exact set, as two sums of layers: with every car at its most energy, and at its least.
 * In a vertex, the steps before the spare follow the first, and the steps after it the second.
 */
public final class Envelope {
  private static final int SHARES = 4;
  private static final int LEAST_CARS_PER_SHARE = 8192;

  public final Layers most;
  public final Layers least;
  private final boolean hasRanges;
  private final double totalKwh;
  private final double spareKwh;

  /** Cars with fixed energies. */
  public Envelope(Layers layers) {
    this(layers, layers, false);
  }

  /** Cars with energy ranges. */
  public Envelope(Layers most, Layers least) {
    this(most, least, true);
  }

  private Envelope(Layers most, Layers least, boolean hasRanges) {
    this.most = most;
    this.least = least;
    this.hasRanges = hasRanges;
    this.totalKwh = most.totalKwh();
    this.spareKwh = hasRanges ? Math.max(0, totalKwh - least.totalKwh()) : 0;
  }

  public static Envelope of(Cars cars) {
    Layers most = layersOf(cars, cars.mostKwh);
    return Arrays.equals(cars.leastKwh, cars.mostKwh)
        ? new Envelope(most)
        : new Envelope(most, layersOf(cars, cars.leastKwh));
  }

  /** Cars that have ranges only if the two totals differ by more than rounding. */
  public static Envelope between(Layers most, Layers least) {
    return least.totalKwh() >= most.totalKwh() * (1 - 1e-14)
        ? new Envelope(most)
        : new Envelope(most, least);
  }

  /** The set of both fleets together. */
  public Envelope plus(Envelope other) {
    Layers mostSum = most.plus(other.most);
    return (hasRanges || other.hasRanges)
        ? new Envelope(mostSum, least.plus(other.least))
        : new Envelope(mostSum);
  }

  /** The layers of these cars when each takes the given energy. */
  public static Layers layersOf(Cars cars, double[] energyKwh) {
    int steps = cars.horizon.steps();
    List<Layers> shares =
        Parallel.map(
            cars.size,
            Math.max(LEAST_CARS_PER_SHARE, (cars.size + SHARES - 1) / SHARES),
            (from, to) -> {
              LayerSum sum = LayerSum.of(steps, 4L * (to - from));
              addCars(cars, energyKwh, from, to, sum);
              return sum.toLayers();
            });
    return sum(shares, steps);
  }

  private static void addCars(Cars cars, double[] energyKwh, int from, int to, LayerSink sink) {
    for (int car = from; car < to; car++) {
      sink.addCar(
          cars.first[car],
          cars.last[car],
          cars.firstKwh[car],
          cars.lastKwh[car],
          cars.innerKwh[car],
          energyKwh[car]);
    }
  }

  private static Layers sum(List<Layers> shares, int steps) {
    if (shares.size() <= 1) {
      return shares.isEmpty() ? new LayerTable(steps).toLayers() : shares.get(0);
    }
    int half = (shares.size() + 1) / 2;
    List<Layers> halves =
        Parallel.map(shares.size(), half, (from, to) -> sum(shares.subList(from, to), steps));
    return halves.get(0).plus(halves.get(1));
  }

  public int steps() {
    return most.steps();
  }

  public boolean hasRanges() {
    return hasRanges;
  }

  /** The energy when every car takes its most, which is also the sum of every vertex. */
  public double totalKwh() {
    return totalKwh;
  }

  /** The energy that the cars may leave untaken. */
  public double spareKwh() {
    return spareKwh;
  }

  /** The mean energy of a step, by which tolerances and programs are scaled. Never 0. */
  public double unitKwh() {
    return totalKwh > 0 ? totalKwh / steps() : 1;
  }

  /** One vertex. The order may list the spare, as the number {@link #steps}; so does the result. */
  public double[] vertex(int[] order) {
    return vertices(layers -> rank -> VertexFinder.once(layers, rank)).apply(order);
  }

  /** Gives many vertices like {@link #vertex}, each faster, to one thread. */
  public Function<int[], double[]> vertices() {
    return vertices(VertexFinder::repeated);
  }

  private Function<int[], double[]> vertices(Function<Layers, Function<int[], double[]>> sweepOf) {
    Function<int[], double[]> mostSweep = sweepOf.apply(most);
    Function<int[], double[]> leastSweep = hasRanges ? sweepOf.apply(least) : mostSweep;
    return order -> {
      int steps = steps();
      int[] rank = new int[steps];
      int beforeSpare = steps;
      int ranked = 0;
      for (int element : order) {
        if (element < steps) {
          rank[element] = ranked++;
        } else if (hasRanges) {
          beforeSpare = ranked;
        }
      }
      double[] vertex = (beforeSpare > 0 ? mostSweep : leastSweep).apply(rank);
      if (beforeSpare > 0 && beforeSpare < steps) {
        double[] afterSpare = leastSweep.apply(rank);
        for (int step = 0; step < steps; step++) {
          vertex[step] = rank[step] < beforeSpare ? vertex[step] : afterSpare[step];
        }
      }
      if (order.length > steps) {
        double untaken = hasRanges ? Math.max(0, totalKwh - Vectors.sum(vertex)) : 0;
        vertex = Arrays.copyOf(vertex, steps + 1);
        vertex[steps] = untaken;
      }
      return vertex;
    };
  }

  /**
   * The set in one part of the elements, when the {@code early} ones are filled first. The flags
   * cover the steps, and then the spare if there are ranges. Only the part with the spare has any.
   */
  public Envelope part(boolean[] early, boolean keepEarly) {
    UnaryOperator<Layers> cut = layers -> layers.part(early, keepEarly);
    if (hasRanges && early[steps()] == keepEarly) {
      return new Envelope(cut.apply(most), cut.apply(least));
    }
    return new Envelope(cut.apply(keepEarly ? most : least));
  }
}
