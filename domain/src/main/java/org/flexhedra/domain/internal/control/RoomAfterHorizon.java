package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;

/**
 * The power that a site's limits leave for charging after the end of a rolling plan. {@link
 * Deferral} needs it for the cars that stay longer than the plan looks ahead. That later time is
 * cut into long <em>slots</em>, within which no car comes or goes and no limit changes.
 */
final class RoomAfterHorizon {
  // Bounds the work of a flow: the slots of all stays and of all limits, added up.
  static final long MOST_ENTRIES = 1_000_000;

  /** The seconds at which the slots start, and then the end of the last. */
  final long[] boundaries;

  private final List<Stay> stays;
  private final boolean hardLimit;

  // By limit that is set and that some car loads. A stay has the powers that it puts on that limit.
  private final Map<Integer, List<Stay>> staysUnder = new HashMap<>();
  private final Map<Integer, List<PowerSpan>> rooms = new HashMap<>();
  private final Map<Integer, double[]> slotKw = new HashMap<>();

  /**
   * The time in which a car may charge, in seconds since the epoch, the limits that it loads, and
   * its range of power.
   */
  record Stay(long from, long to, List<SiteLimits.Use> uses, double minKw, double maxKw) {
    private Stay scaled(double factor) {
      return new Stay(from, to, uses, factor * minKw, factor * maxKw);
    }

    /** What the car could take at full power between two seconds. */
    double capacityKwh(long start, long end) {
      return maxKw * Math.max(0, Math.min(to, end) - Math.max(from, start)) / 3600;
    }
  }

  /**
   * @param later the site from the end of the horizon on. After the end of this goal, each limit
   *     keeps the least room that the goal ever gave it
   * @param stays those that end after the horizon
   */
  RoomAfterHorizon(StepGoal later, List<Stay> stays, boolean hardLimit) {

    this.stays = stays;
    this.hardLimit = hardLimit;
    long start = later.horizon.openSecondOf(0);
    long end = stays.stream().mapToLong(Stay::to).max().orElse(start);
    for (Stay stay : stays) {
      for (SiteLimits.Use use : stay.uses) {
        if (later.circuits.hasLimit(use.limit())) {
          staysUnder
              .computeIfAbsent(use.limit(), own -> new ArrayList<>())
              .add(stay.scaled(use.factor()));
        }
      }
    }
    HardLimits fuses =
        hardLimit
            ? HardLimits.of(later)
            : new HardLimits(later.circuits.site, false, limit -> means(later, limit));
    staysUnder
        .keySet()
        .forEach(limit -> rooms.put(limit, continued(fuses.room(limit), start, end)));
    long[] found = boundariesOn(1, start, end);
    for (long grid = 60; found.length > 2 && entriesOf(found) > MOST_ENTRIES; grid *= 2) {
      // On a grid, a car loses the slots that it is in only for a part, so no room is overstated.
      found = boundariesOn(grid, start, end);
    }
    boundaries = found;
  }

  /** A limit's room where it holds on each step's mean. */
  private static List<PowerSpan> means(StepGoal goal, int limit) {
    Horizon horizon = goal.horizon;
    double[] freeKw = goal.circuits.freeKw(limit);
    List<PowerSpan> pieces = new ArrayList<>();
    for (int from = 0, to = 1; to <= freeKw.length; to++) {
      if (to == freeKw.length || freeKw[to] != freeKw[from]) {
        pieces.add(
            new PowerSpan(
                horizon.openSecondOf(from), horizon.openSecondOf(to), Math.max(0, freeKw[from])));
        from = to;
      }
    }
    return pieces;
  }

  private static List<PowerSpan> continued(List<PowerSpan> known, long start, long end) {
    List<PowerSpan> pieces = new ArrayList<>(PowerSpan.between(known, start, end));
    long knownUntil = pieces.get(pieces.size() - 1).end();
    if (knownUntil < end) {
      pieces.add(new PowerSpan(knownUntil, end, leastKw(pieces)));
    }
    return pieces;
  }

  private static double leastKw(List<PowerSpan> pieces) {
    return pieces.stream().mapToDouble(PowerSpan::kw).min().orElse(0);
  }

  /** The seconds of a grid on both sides of each arrival, departure and change of a room. */
  private long[] boundariesOn(long grid, long start, long end) {
    return LongStream.concat(
            LongStream.concat(
                LongStream.of(start),
                stays.stream().flatMapToLong(stay -> LongStream.of(stay.from, stay.to))),
            rooms.values().stream().flatMap(List::stream).mapToLong(PowerSpan::start))
        .map(second -> Math.max(0, second - start))
        .flatMap(after -> LongStream.of(after - after % grid, after + Math.floorMod(-after, grid)))
        .map(after -> Math.min(end, start + after))
        .sorted()
        .distinct()
        .toArray();
  }

  private long entriesOf(long[] seconds) {
    return (long) rooms.size() * seconds.length
        + stays.stream()
            .mapToLong(stay -> atOrAfter(seconds, stay.to) - atOrAfter(seconds, stay.from))
            .sum();
  }

  private static int atOrAfter(long[] seconds, long second) {
    int found = Arrays.binarySearch(seconds, second);
    return found >= 0 ? found : -found - 1;
  }

  /** The first slot that lies wholly in a stay. */
  int firstSlot(Stay stay) {
    return atOrAfter(boundaries, stay.from);
  }

  /** The slot after the last that lies wholly in a stay. */
  int endSlot(Stay stay) {
    return atOrAfter(boundaries, stay.to + 1) - 1;
  }

  /** Whether all cars together could draw more than some limit leaves. */
  boolean canBind() {
    return staysUnder.entrySet().stream()
        .anyMatch(
            under ->
                under.getValue().stream().mapToDouble(Stay::maxKw).sum()
                    > leastKw(rooms.getOrDefault(under.getKey(), List.of())));
  }

  /** The least power that a limit leaves within each slot. */
  private double[] kwOf(int limit) {
    return slotKw.computeIfAbsent(
        limit,
        own -> {
          List<PowerSpan> room = rooms.getOrDefault(own, List.of());
          return IntStream.range(0, boundaries.length - 1)
              .mapToDouble(
                  slot -> leastKw(PowerSpan.between(room, boundaries[slot], boundaries[slot + 1])))
              .toArray();
        });
  }

  private double hoursOf(int slot) {
    return (boundaries[slot + 1] - boundaries[slot]) / 3600.0;
  }

  /** The energy that the cars under a limit can take in each slot. */
  IntToDoubleFunction roomKwh(int limit) {
    if (!rooms.containsKey(limit)) {
      return slot -> Double.POSITIVE_INFINITY;
    }
    double[] kw = hardLimit ? usableKw(limit) : kwOf(limit);
    return slot -> kw[slot] * hoursOf(slot);
  }

  /**
   * Minimum powers can leave a part of a fuse unused: under 20 kW, only one car that runs at just
   * 11 kW can charge at a time. So cars are switched on, the greatest minimum first, until one does
   * not fit beside the others. Only what those cars can draw is counted on.
   */
  private double[] usableKw(int limit) {
    double[] roomKw = kwOf(limit);
    double[] usableKw = roomKw.clone();
    double[] leastKw = new double[roomKw.length];
    double[] mostKw = new double[roomKw.length];
    List<Stay> under = new ArrayList<>(staysUnder.getOrDefault(limit, List.of()));
    under.sort(Comparator.comparingDouble(Stay::minKw).reversed().thenComparingDouble(Stay::maxKw));
    for (Stay stay : under) {
      for (int slot = firstSlot(stay), end = endSlot(stay); slot < end; slot++) {
        if (fits(leastKw[slot] + stay.minKw, roomKw[slot])) {
          leastKw[slot] += stay.minKw;
          mostKw[slot] += stay.maxKw;
        } else if (fits(stay.minKw, roomKw[slot])) {
          usableKw[slot] = Math.min(usableKw[slot], mostKw[slot]);
        }
      }
    }
    return usableKw;
  }

  private static boolean fits(double kw, double roomKw) {
    return kw <= roomKw + 1e-9;
  }

  /** The most that a car could take in these slots, if no other car were there. */
  double aloneKwh(Stay stay) {
    List<SiteLimits.Use> limited =
        stay.uses.stream().filter(use -> rooms.containsKey(use.limit())).toList();
    double kwh = 0;
    for (int slot = firstSlot(stay), end = endSlot(stay); slot < end; slot++) {
      double kw = stay.maxKw;
      for (SiteLimits.Use use : limited) {
        kw = Math.min(kw, kwOf(use.limit())[slot] / use.factor());
      }
      kwh += !hardLimit || fits(stay.minKw, kw) ? kw * hoursOf(slot) : 0;
    }
    return kwh;
  }
}
