package org.flexhedra.domain.internal.model.layers;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * Describes exactly what all cars of a fleet can do together: which totals of energy they can take
 * in the time steps, with every car still charged in time. The optimiser can plan on it without
 * looking at single cars, and its size is bounded however many cars there are.
 *
 * <p>It is two sums of {@link Layers}: {@link #most}, with every car at its most energy, and {@link
 * #least}, with every car at its least.
 *
 * <p>A <em>vertex</em> is the load when every car charges as early as it can in a given
 * <em>order</em>, which is a ranking of the steps. The order may include the <em>spare</em>, an
 * extra step for the energy that cars could take and do not: steps before the spare are filled from
 * {@code most}, and later steps from {@code least}.
 */
public final class Envelope {
  private static final int MOST_CHUNKS = 4;
  private static final int LEAST_CARS_PER_CHUNK = 8192;

  public final Layers most;
  public final Layers least;
  private final boolean hasRanges;
  private final double totalKwh;
  private final double spareKwh;

  /** The set of cars that each take a fixed energy. */
  public Envelope(Layers layers) {
    this(layers, layers, false);
  }

  /** The set of cars that each take any energy in a range. */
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

  /**
   * The set between two sums. Energies count as fixed if the two totals differ only by rounding.
   */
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

  /** The mean of some fleets' sets: a load is in it if it is a mean of one load of each fleet. */
  public static Envelope meanOf(List<Envelope> fleets) {
    Function<Function<Envelope, Layers>, Layers> mean =
        side -> sum(fleets.stream().map(side).toList(), 0).times(1.0 / fleets.size());
    Layers most = mean.apply(fleet -> fleet.most);
    return fleets.stream().anyMatch(Envelope::hasRanges)
        ? between(most, mean.apply(fleet -> fleet.least))
        : new Envelope(most);
  }

  /** The set of cars that have no choice, and take these energies. */
  public static Envelope ofFixed(double[] kwh) {
    LayerTable table = new LayerTable(kwh.length);
    for (int step = 0; step < kwh.length; step++) {
      table.add(step, step, 1, kwh[step]);
    }
    return new Envelope(table.toLayers());
  }

  /**
   * This set on longer steps, each of which joins some neighbours. Their number must divide the
   * steps.
   */
  public Envelope joining(int neighbours) {
    return hasRanges
        ? new Envelope(most.joining(neighbours), least.joining(neighbours))
        : new Envelope(most.joining(neighbours));
  }

  /** The layers of these cars when each takes the given energy. */
  public static Layers layersOf(Cars cars, double[] energyKwh) {
    int steps = cars.horizon.steps();
    List<Layers> partialSums =
        Parallel.map(
            cars.size,
            Math.max(LEAST_CARS_PER_CHUNK, (cars.size + MOST_CHUNKS - 1) / MOST_CHUNKS),
            (from, to) -> {
              LayerSum sum = LayerSum.of(steps, 4L * (to - from));
              addCars(cars, energyKwh, from, to, sum);
              return sum.toLayers();
            });
    return sum(partialSums, steps);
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

  private static Layers sum(List<Layers> partialSums, int steps) {
    if (partialSums.size() <= 1) {
      return partialSums.isEmpty() ? new LayerTable(steps).toLayers() : partialSums.get(0);
    }
    int half = (partialSums.size() + 1) / 2;
    List<Layers> halves =
        Parallel.map(
            partialSums.size(), half, (from, to) -> sum(partialSums.subList(from, to), steps));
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

  /**
   * The vertex for an order of the steps. The order may also list the spare, as the number {@link
   * #steps}, and the result then has an entry for the spare.
   */
  public double[] vertex(int[] order) {
    return vertices(layers -> rank -> VertexFinder.once(layers, rank)).apply(order);
  }

  /** A function like {@link #vertex} that is faster for repeated calls. It is not thread-safe. */
  public Function<int[], double[]> vertices() {
    return vertices(VertexFinder::repeated);
  }

  private Function<int[], double[]> vertices(Function<Layers, Function<int[], double[]>> finderOf) {
    Function<int[], double[]> mostFinder = finderOf.apply(most);
    Function<int[], double[]> leastFinder = hasRanges ? finderOf.apply(least) : mostFinder;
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
      double[] vertex = (beforeSpare > 0 ? mostFinder : leastFinder).apply(rank);
      if (beforeSpare > 0 && beforeSpare < steps) {
        double[] afterSpare = leastFinder.apply(rank);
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
   * The set within one side of a cut, when the {@code early} elements are filled first. Only the
   * side with the spare has energy ranges.
   *
   * @param early a flag for each step, and then for the spare if there are ranges
   * @param keepEarly true for the early side, false for the rest
   */
  public Envelope part(boolean[] early, boolean keepEarly) {
    UnaryOperator<Layers> cut = layers -> layers.part(early, keepEarly);
    if (hasRanges && early[steps()] == keepEarly) {
      return new Envelope(cut.apply(most), cut.apply(least));
    }
    return new Envelope(cut.apply(keepEarly ? most : least));
  }
}
