package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * The runs of one step. It gives each group of cars its fuses, and has a {@link PowerSharing} share
 * them out.
 */
final class StepLayout {
  // Each moment looks at every car of a group, so a large fleet shares the fuses out among small
  // ones.
  private static final int CARS_PER_GROUP = 300;

  final List<CarInStep> charges = new ArrayList<>();

  private final LayoutGuide guide;
  private final HardLimits fuses;
  private final BindingCircuits wiring;
  private final int step;
  private final long start;
  private final long end;
  private final boolean isCapped;
  private final Map<Integer, Sums> all;

  /** A car at the step's start, with its quota in kWh. */
  record Booking(CarInStep.Terms terms, CarInStep.State state, double kwh) {}

  /** What the cars under a branch take in the step. */
  private static final class Sums {
    double guided;
    double booked;
    double weight;
    double taken;
    boolean isTight;
  }

  /** The bookings come in the order of their branches. */
  StepLayout(
      LayoutGuide guide,
      HardLimits fuses,
      BindingCircuits wiring,
      int step,
      double mostKwh,
      List<Booking> asked) {
    this.guide = guide;
    this.fuses = fuses;
    this.wiring = wiring;
    this.step = step;
    start = guide.energies().cars.openSecondOf(step);
    end = guide.energies().cars.openSecondOf(step + 1);
    isCapped =
        Double.isFinite(guide.rampKwh())
            || mostKwh < fuses.roomKwh(Circuits.CONNECTION, start, end) - Shortfall.NOISE_KWH;
    List<Booking> bookings = within(mostKwh, asked);
    all = sumsOf(bookings);
    List<List<Booking>> groups =
        groupsOf(bookings.stream().filter(booking -> booking.state.left() > 0).toList());
    for (Attempt done :
        Parallel.map(groups.size(), 1, (index, next) -> layOut(groups.get(index)))) {
      done.byBranch.forEach((branch, fuse) -> sums(branch).isTight |= fuse.isTight);
      done.charges.forEach(
          charge ->
              pathOf(charge.terms.car())
                  .forEach(branch -> sums(branch).taken += charge.takenKwh()));
      charges.addAll(done.charges);
    }
  }

  /** Whether any fuse held cars back. */
  boolean isTight() {
    return all.values().stream().anyMatch(sums -> sums.isTight);
  }

  double takenKwh() {
    return all.isEmpty() ? 0 : sums(0).taken;
  }

  /** For each branch that could not pass what the guide has, the share that it did. */
  Map<Integer, Double> passedShares() {
    Map<Integer, Double> shares = new TreeMap<>();
    all.forEach(
        (branch, sums) -> {
          if (sums.isTight
              && sums.taken < Math.min(sums.guided, sums.booked) - Shortfall.NOISE_KWH) {
            shares.put(branch, sums.taken / sums.guided);
          }
        });
    return shares;
  }

  /** Cars that lagged may have overbooked the step. Those that can best wait then give way. */
  private static List<Booking> within(double mostKwh, List<Booking> bookings) {
    double overKwh = bookings.stream().mapToDouble(Booking::kwh).sum() - mostKwh;
    List<Booking> kept = new ArrayList<>(bookings);
    for (int index :
        overKwh > Shortfall.NOISE_KWH
            ? Orders.ascending(
                bookings.stream()
                    .mapToDouble(booking -> booking.terms.outlook().lagCost())
                    .toArray())
            : new int[0]) {
      Booking booking = kept.get(index);
      double kwh = Math.min(overKwh, booking.kwh);
      kept.set(index, new Booking(booking.terms, booking.state, booking.kwh - kwh));
      overKwh -= kwh;
    }
    return kept;
  }

  private IntStream pathOf(int car) {
    return IntStream.iterate(
        wiring.branchOfCar[car], branch -> branch >= 0, branch -> wiring.parent[branch]);
  }

  private Sums sums(int branch) {
    return Objects.requireNonNull(all.get(branch));
  }

  private SortedMap<Integer, Sums> sumsOf(List<Booking> bookings) {
    SortedMap<Integer, Sums> byBranch = new TreeMap<>();
    for (Booking booking : bookings) {
      pathOf(booking.terms.car())
          .forEach(
              branch -> {
                Sums sums = byBranch.computeIfAbsent(branch, own -> new Sums());
                sums.guided += guide.energies().kwh(booking.terms.car(), step);
                sums.booked += booking.kwh;
                sums.weight += booking.state.left() > 0 ? booking.kwh + 1e-12 : 0;
              });
    }
    return byBranch;
  }

  /** A group ends with a circuit, unless that is large. */
  private List<List<Booking>> groupsOf(List<Booking> bookings) {
    List<List<Booking>> groups = new ArrayList<>();
    for (int from = 0, to; from < bookings.size(); from = to) {
      to = bookings.size() - from < 2 * CARS_PER_GROUP ? bookings.size() : from + CARS_PER_GROUP;
      while (to < bookings.size()
          && to - from < CARS_PER_GROUP * 4 / 3
          && wiring.branchOfCar[bookings.get(to).terms.car()]
              == wiring.branchOfCar[bookings.get(to - 1).terms.car()]) {
        to++;
      }
      groups.add(bookings.subList(from, to));
    }
    return groups;
  }

  /**
   * First each car goes its own way. If one then lags, the fuses in its way are used to the full
   * from the step's start.
   */
  private Attempt layOut(List<Booking> group) {
    Attempt calm = new Attempt(group, Set.of());
    Set<Integer> tight = calm.tightBranches();
    return tight.isEmpty() ? calm : new Attempt(group, tight);
  }

  /** One pass of a group through the step. */
  private final class Attempt {
    final SortedMap<Integer, CircuitInStep> byBranch = new TreeMap<>();
    final List<CarInStep> charges = new ArrayList<>();
    private final Set<CircuitInStep> blocking;
    private final Set<CircuitInStep> underbooked = new HashSet<>();

    Attempt(List<Booking> group, Set<Integer> tight) {
      sumsOf(group)
          .forEach(
              (branch, own) -> {
                Sums whole = sums(branch);
                List<PowerSpan> room = fuses.room(wiring.circuit[branch], start, end);
                double roomKwh = PowerSpan.kwhOf(room) - Shortfall.NOISE_KWH;
                CircuitInStep fuse =
                    new CircuitInStep(
                        byBranch.get(wiring.parent[branch]),
                        room.stream()
                            .map(
                                piece ->
                                    new PowerSpan(
                                        piece.start(),
                                        piece.end(),
                                        piece.kw() * (own.weight / whole.weight)))
                            .toList(),
                        Math.max(whole.guided, whole.booked) >= roomKwh);
                fuse.isTight = tight.contains(branch);
                byBranch.put(branch, fuse);
                if (fuse.isFull && whole.booked < roomKwh) {
                  underbooked.add(fuse);
                }
              });
      for (Booking booking :
          group.stream()
              .sorted(Comparator.comparingDouble(own -> own.terms.outlook().lagCost()))
              .toList()) {
        CarInStep charge =
            new CarInStep(
                booking.terms,
                booking.state,
                booking.kwh * 3600,
                Objects.requireNonNull(byBranch.get(wiring.branchOfCar[booking.terms.car()])));
        for (CircuitInStep fuse = charge.fuse; fuse != null; fuse = fuse.parent) {
          fuse.charges.add(charge);
        }
        charges.add(charge);
      }
      Collections.reverse(charges);
      blocking =
          new PowerSharing(List.copyOf(byBranch.values()), charges, this::mayLead).run(start, end);
    }

    /**
     * Under a full fuse, a car that leads only takes what another lags by. Elsewhere it must gain,
     * and nothing else may bound the step.
     */
    private boolean mayLead(CarInStep charge) {
      double gain = charge.terms.outlook().leadValue() - guide.prices()[step];
      return charge.fuse.anyOnPath(fuse -> fuse.isFull)
          ? gain >= -guide.tie()
          : !isCapped && gain > guide.tie();
    }

    Set<Integer> tightBranches() {
      return byBranch.entrySet().stream()
          .filter(
              entry ->
                  underbooked.contains(entry.getValue())
                      || (blocking.contains(entry.getValue())
                          && entry.getValue().charges.stream().anyMatch(CarInStep::hasQuota)))
          .map(Map.Entry::getKey)
          .collect(Collectors.toSet());
    }
  }
}
