package org.flexhedra.domain.internal.control;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;

/**
 * Similar past stays, which {@link MeanArrivals} plans as one large car. Cars that come and go
 * together, and need equally long at full power, can do just what one car with all their power can.
 * So the nearer the stays are in those three times, the less is lost.
 */
final class StayGroup {
  private static final List<ToDoubleFunction<Stay>> TIMES =
      List.of(Stay::arrival, Stay::departure, stay -> 3600 * stay.hours);

  private final List<Stay> stays;
  private final double kwh;
  // The mean of each of the times, and the sum of the squares about that mean. Both are weighted by
  // energy.
  private final double[] means = new double[TIMES.size()];
  private final double[] spreads = new double[TIMES.size()];

  /**
   * A stay, with its times in seconds since the epoch.
   *
   * @param hours how long it needs at full power
   * @param kwh its energy, times its weight
   * @param weight the part of a car that it stands for
   */
  record Stay(
      String circuit, long arrival, long departure, double hours, double kwh, double weight) {}

  private StayGroup(List<Stay> stays) {
    this.stays = stays;
    kwh = stays.stream().mapToDouble(Stay::kwh).sum();
    for (int index = 0; index < means.length; index++) {
      ToDoubleFunction<Stay> time = TIMES.get(index);
      double first = time.applyAsDouble(stays.get(0));
      double sum = 0;
      double squares = 0;
      for (Stay stay : stays) {
        double offset = time.applyAsDouble(stay) - first;
        sum += stay.kwh * offset;
        squares += stay.kwh * offset * offset;
      }
      means[index] = first + sum / kwh;
      spreads[index] = squares - sum * sum / kwh;
    }
  }

  /**
   * Divides stays into about {@code count} groups, by halving the group that is least alike again
   * and again. No group joins two circuits, or cars that have time for a call and cars that have
   * not.
   */
  static List<StayGroup> divide(List<Stay> stays, int count, long callSeconds) {
    Map<Map.Entry<String, Boolean>, List<Stay>> kinds =
        stays.stream()
            .collect(
                Collectors.groupingBy(
                    stay ->
                        Map.entry(
                            stay.circuit,
                            stay.departure - stay.arrival - 3600 * stay.hours >= callSeconds),
                    LinkedHashMap::new,
                    Collectors.toList()));
    PriorityQueue<StayGroup> groups =
        new PriorityQueue<>(Comparator.comparingDouble(group -> -Vectors.max(group.spreads)));
    kinds.values().forEach(kind -> groups.add(new StayGroup(kind)));
    // Stays that differ by about a second need no telling apart.
    while (!groups.isEmpty()
        && groups.size() < count
        && Vectors.max(groups.element().spreads) > groups.element().kwh) {
      groups.remove().halves().forEach(half -> groups.add(new StayGroup(half)));
    }
    return List.copyOf(groups);
  }

  /** The stays on either side of the mean of the time in which they differ most. */
  private Collection<List<Stay>> halves() {
    int widest = Orders.ascending(spreads)[spreads.length - 1];
    return stays.stream()
        .collect(
            Collectors.partitioningBy(
                stay -> TIMES.get(widest).applyAsDouble(stay) < means[widest]))
        .values();
  }

  String circuit() {
    return stays.get(0).circuit;
  }

  long arrival() {
    return Math.round(means[0]);
  }

  long departure() {
    return Math.round(means[1]);
  }

  double hours() {
    return means[2] / 3600;
  }

  double kwh() {
    return kwh;
  }
}
