package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Makes and holds the runs of all cars in one step, for a {@link LayoutPass}. To stay fast for a
 * large fleet, it divides the cars into groups, gives each group its share of every circuit's
 * power, and lets a {@link PowerSharing} decide each group's powers second by second. A
 * <em>row</em> is one of the {@link BindingLimits}, and a car's <em>quota</em> is its planned
 * energy in the step.
 */
final class StepLayout {
  // Each moment looks at every car of a group, so the time grows with the square of a group's size.
  private static final int CARS_PER_GROUP = 300;

  final List<CarInStep> carsInStep = new ArrayList<>();

  private final LayoutGuide guide;
  private final HardLimits hardLimits;
  private final BindingLimits binding;
  private final int step;
  private final long start;
  private final long end;
  private final boolean isCapped;
  private final Map<Integer, Sums> sumsByRow;

  /** A car at the step's start, with its quota in kWh. */
  record Booking(CarInStep.Terms terms, CarInStep.State state, double kwh) {}

  /**
   * The kWh of the cars under a row in this step: as the guide planned, as their quotas are now,
   * and as laid out. The weight divides the row's room among the groups.
   */
  private static final class Sums {
    double guided;
    double booked;
    double weight;
    double taken;
    boolean isTight;
  }

  @FunctionalInterface
  private interface RowSink {
    void row(int row, double factor);
  }

  /** The bookings come in the order of their circuits. */
  StepLayout(
      LayoutGuide guide,
      HardLimits hardLimits,
      BindingLimits binding,
      int step,
      double mostKwh,
      List<Booking> asked) {
    this.guide = guide;
    this.hardLimits = hardLimits;
    this.binding = binding;
    this.step = step;
    start = guide.energies().cars.openSecondOf(step);
    end = guide.energies().cars.openSecondOf(step + 1);
    isCapped =
        Double.isFinite(guide.rampKwh())
            || mostKwh < hardLimits.roomKwh(Circuits.CONNECTION, start, end) - Shortfall.NOISE_KWH;
    List<Booking> bookings = within(mostKwh, asked);
    sumsByRow = sumsOf(bookings);
    List<List<Booking>> groups =
        groupsOf(bookings.stream().filter(booking -> booking.state.energyLeft() > 0).toList());
    for (Attempt done :
        Parallel.map(groups.size(), 1, (index, next) -> layOut(groups.get(index)))) {
      done.byRow.forEach((row, circuit) -> sums(row).isTight |= circuit.isTight);
      done.carsInStep.forEach(
          carInStep ->
              onPath(
                  carInStep.terms.car(),
                  (row, factor) -> sums(row).taken += factor * carInStep.takenKwh()));
      carsInStep.addAll(done.carsInStep);
    }
  }

  /** Whether any circuit held cars back. */
  boolean isTight() {
    return sumsByRow.values().stream().anyMatch(sums -> sums.isTight);
  }

  double takenKwh() {
    return sumsByRow.isEmpty() ? 0 : sums(0).taken;
  }

  /** For each row that could not deliver the guide's energy, the share that it did deliver. */
  Map<Integer, Double> passedShares() {
    Map<Integer, Double> shares = new TreeMap<>();
    sumsByRow.forEach(
        (row, sums) -> {
          if (sums.isTight
              && sums.taken < Math.min(sums.guided, sums.booked) - Shortfall.NOISE_KWH) {
            shares.put(row, sums.taken / sums.guided);
          }
        });
    return shares;
  }

  /**
   * Cuts the bookings to the step's most energy, which cars that lagged earlier may have exceeded.
   * The cars that can best wait give way first.
   */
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

  private void onPath(int car, RowSink sink) {
    BindingLimits.Path path = binding.of(car);
    for (int place = 0; place < path.rows().length; place++) {
      sink.row(path.rows()[place], path.factors()[place]);
    }
  }

  /**
   * By the cost of lagging. Of the cars that can wait equally ill, the lowest priority gives way.
   */
  private Comparator<Booking> bestToWaitFirst() {
    return Comparator.<Booking>comparingDouble(booking -> booking.terms.outlook().lagCost())
        .thenComparingInt(booking -> guide.energies().cars.priority(booking.terms.car()));
  }

  private Sums sums(int row) {
    return Objects.requireNonNull(sumsByRow.get(row));
  }

  private SortedMap<Integer, Sums> sumsOf(List<Booking> bookings) {
    SortedMap<Integer, Sums> byRow = new TreeMap<>();
    for (Booking booking : bookings) {
      onPath(
          booking.terms.car(),
          (row, factor) -> {
            Sums sums = byRow.computeIfAbsent(row, own -> new Sums());
            sums.guided += factor * guide.energies().kwh(booking.terms.car(), step);
            sums.booked += factor * booking.kwh;
            sums.weight += booking.state.energyLeft() > 0 ? factor * booking.kwh + 1e-12 : 0;
          });
    }
    return byRow;
  }

  /**
   * Divides the bookings into groups. A circuit's cars stay in one group unless there are too many.
   */
  private List<List<Booking>> groupsOf(List<Booking> bookings) {
    List<List<Booking>> groups = new ArrayList<>();
    for (int from = 0, to; from < bookings.size(); from = to) {
      to = bookings.size() - from < 2 * CARS_PER_GROUP ? bookings.size() : from + CARS_PER_GROUP;
      while (to < bookings.size()
          && to - from < CARS_PER_GROUP * 4 / 3
          && binding.of(bookings.get(to).terms.car()).circuit()
              == binding.of(bookings.get(to - 1).terms.car()).circuit()) {
        to++;
      }
      groups.add(bookings.subList(from, to));
    }
    return groups;
  }

  /**
   * Lays a group out with each car at the power that it prefers. If a car then lags, lays the group
   * out again, with the circuits that blocked it used to the full from the step's start.
   */
  private Attempt layOut(List<Booking> group) {
    Attempt firstTry = new Attempt(group, Set.of());
    Set<Integer> tight = firstTry.tightRows();
    return tight.isEmpty() ? firstTry : new Attempt(group, tight);
  }

  /** One pass of a group through the step. */
  private final class Attempt {
    final SortedMap<Integer, LimitInStep> byRow = new TreeMap<>();
    final List<CarInStep> carsInStep = new ArrayList<>();
    private final Set<LimitInStep> blocking;
    private final Set<LimitInStep> underbooked = new HashSet<>();

    Attempt(List<Booking> group, Set<Integer> tight) {
      sumsOf(group)
          .forEach(
              (row, own) -> {
                Sums whole = sums(row);
                List<PowerSpan> room = hardLimits.room(binding.limit[row], start, end);
                double roomKwh = PowerSpan.kwhOf(room) - Shortfall.NOISE_KWH;
                LimitInStep circuit =
                    new LimitInStep(
                        room.stream()
                            .map(
                                span ->
                                    new PowerSpan(
                                        span.start(),
                                        span.end(),
                                        span.kw() * (own.weight / whole.weight)))
                            .toList(),
                        Math.max(whole.guided, whole.booked) >= roomKwh);
                circuit.isTight = tight.contains(row);
                byRow.put(row, circuit);
                if (circuit.isFull && whole.booked < roomKwh) {
                  underbooked.add(circuit);
                }
              });
      for (Booking booking : group.stream().sorted(bestToWaitFirst()).toList()) {
        BindingLimits.Path path = binding.of(booking.terms.car());
        LimitInStep[] limits = new LimitInStep[path.rows().length];
        Arrays.setAll(limits, place -> byRow.get(path.rows()[place]));
        CarInStep carInStep =
            new CarInStep(booking.terms, booking.state, booking.kwh * 3600, limits, path.factors());
        for (LimitInStep circuit : limits) {
          circuit.carsInStep.add(carInStep);
        }
        carsInStep.add(carInStep);
      }
      Collections.reverse(carsInStep);
      blocking =
          new PowerSharing(List.copyOf(byRow.values()), carsInStep, this::mayLead).run(start, end);
    }

    /**
     * Whether a car may take more than its quota. Under a full circuit, it only takes what another
     * car lags by, so it need only not lose. Elsewhere it must gain, and no ramp or peak may cap
     * the step.
     */
    private boolean mayLead(CarInStep carInStep) {
      double gain = carInStep.terms.outlook().leadValue() - guide.prices()[step];
      return carInStep.anyOnPath(circuit -> circuit.isFull)
          ? gain >= -guide.tie()
          : !isCapped && gain > guide.tie();
    }

    Set<Integer> tightRows() {
      return byRow.entrySet().stream()
          .filter(
              entry ->
                  underbooked.contains(entry.getValue())
                      || (blocking.contains(entry.getValue())
                          && entry.getValue().carsInStep.stream().anyMatch(CarInStep::hasQuota)))
          .map(Map.Entry::getKey)
          .collect(Collectors.toSet());
    }
  }
}
