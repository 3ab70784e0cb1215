package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a live site has reported about itself, and not about a car: its meters' readings, its
 * temporary limits, and the calls on it to change its load. It is stored as JSON, so its fields
 * must keep their names.
 *
 * @param limits those that have ended are kept for a while, so that a late event cannot bring one
 *     back
 * @param unplanned the events that have been answered only by lowering cars, and still wait for a
 *     plan
 * @param activations the calls, until a while after their rebounds
 * @param lastStays by vehicle, the latest of its stays that has ended
 */
public record SiteReports(
    List<Meter> meters,
    List<TemporaryLimit> limits,
    int unplanned,
    List<Activation> activations,
    Map<String, LastStay> lastStays) {
  public static final SiteReports NONE =
      new SiteReports(List.of(), List.of(), 0, List.of(), Map.of());

  /** Reports that were stored before calls or vehicles were taken have none. */
  public SiteReports {
    activations = Objects.requireNonNullElse(activations, List.of());
    lastStays = Objects.requireNonNullElse(lastStays, Map.of());
  }

  /** The meter of a circuit. The connection's name is empty. */
  public Optional<Meter> meterOf(String circuit) {
    return meters.stream().filter(meter -> meter.circuit().equals(circuit)).findFirst();
  }

  /** The limits that hold now or later. */
  public List<TemporaryLimit> limitsAfter(long second) {
    return limits.stream().filter(limit -> limit.end() > second).toList();
  }

  public SiteReports with(Meter meter) {
    return new SiteReports(
        replacing(meters, meter, Meter::circuit), limits, unplanned, activations, lastStays);
  }

  public SiteReports with(TemporaryLimit limit) {
    return new SiteReports(
        meters, replacing(limits, limit, TemporaryLimit::id), unplanned, activations, lastStays);
  }

  public Optional<Activation> activation(String id) {
    return activations.stream().filter(call -> call.id().equals(id)).findFirst();
  }

  public SiteReports with(Activation call) {
    return withActivations(replacing(activations, call, Activation::id));
  }

  public SiteReports withActivations(List<Activation> calls) {
    return new SiteReports(meters, limits, unplanned, calls, lastStays);
  }

  /**
   * These reports with a vehicle's latest stay, and without the vehicles that have been away for
   * over a year.
   */
  public SiteReports with(String vehicle, LastStay stay) {
    Map<String, LastStay> stays = new TreeMap<>(lastStays);
    stays.put(vehicle, stay);
    stays.values().removeIf(other -> other.end() < stay.end() - Duration.ofDays(366).toSeconds());
    return new SiteReports(meters, limits, unplanned, activations, stays);
  }

  private static <T> List<T> replacing(List<T> all, T item, Function<T, String> key) {
    return Stream.concat(
            all.stream().filter(other -> !key.apply(other).equals(key.apply(item))),
            Stream.of(item))
        .sorted(Comparator.comparing(key))
        .toList();
  }

  public SiteReports withUnplanned(int events) {
    return new SiteReports(meters, limits, events, activations, lastStays);
  }

  /** These reports, with only some of their meters and limits. */
  public SiteReports keeping(Predicate<Meter> keepsMeter, Predicate<TemporaryLimit> keepsLimit) {
    return new SiteReports(
        meters.stream().filter(keepsMeter).toList(),
        limits.stream().filter(keepsLimit).toList(),
        unplanned,
        activations,
        lastStays);
  }
}
