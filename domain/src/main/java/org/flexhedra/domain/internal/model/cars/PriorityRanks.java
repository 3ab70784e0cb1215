package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.internal.Orders;

/**
 * Sorts and groups cars by their priority, for the classes that decide which cars are served first
 * when a power limit is too low for all.
 *
 * <p>A car's <em>rank</em> is the number of distinct priorities above its own, so the cars of rank
 * 0 are served first.
 */
public final class PriorityRanks {
  /** The number of ranks, which is 1 if all cars have the same priority or there are no cars. */
  public final int count;

  private final Cars cars;
  private final int[] risingPriorities;

  public PriorityRanks(Cars cars) {
    this.cars = cars;
    risingPriorities =
        cars.fleet.has(Detail.PRIORITY) && cars.size > 0
            ? IntStream.range(0, cars.size).map(cars::priority).distinct().sorted().toArray()
            : new int[] {0};
    count = risingPriorities.length;
  }

  /** A car's rank. */
  public int of(int car) {
    return count == 1 ? 0 : count - 1 - Arrays.binarySearch(risingPriorities, cars.priority(car));
  }

  /** The priority of the cars of a rank. */
  public int priorityOf(int rank) {
    return risingPriorities[count - 1 - rank];
  }

  /** Some cars by rank, from rank 0 on. The cars of one rank keep their order. */
  public List<int[]> grouped(int[] someCars) {
    if (count == 1) {
      return List.of(someCars);
    }
    List<IntStream.Builder> groups = Stream.generate(IntStream::builder).limit(count).toList();
    Arrays.stream(someCars).forEach(car -> groups.get(of(car)).add(car));
    return groups.stream().map(group -> group.build().toArray()).toList();
  }

  /** Some cars, the highest priority first. The cars of one priority keep their order. */
  public int[] highestFirst(int[] someCars) {
    return grouped(someCars).stream().flatMapToInt(Arrays::stream).toArray();
  }

  /** For each rank, the sum of a figure over the cars of that rank and of all higher priorities. */
  public double[] sumsDownTo(double[] byCar) {
    double[] sums =
        grouped(Orders.identity(byCar.length)).stream()
            .mapToDouble(group -> Arrays.stream(group).mapToDouble(car -> byCar[car]).sum())
            .toArray();
    for (int rank = 1; rank < count; rank++) {
      sums[rank] += sums[rank - 1];
    }
    return sums;
  }
}
