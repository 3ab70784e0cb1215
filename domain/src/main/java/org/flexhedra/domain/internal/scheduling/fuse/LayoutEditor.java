package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.jspecify.annotations.Nullable;

/**
 * Lets a repair change the charging schedules of cars and batteries that may discharge, and see at
 * once whether the power limits still hold at every second. Edits can be undone.
 *
 * <p>It edits a {@link Layout}, which holds each device's <em>runs</em>, its times of constant
 * power. It tracks the power that is still free on each circuit, for drawing and for giving back.
 */
final class LayoutEditor {
  /** A limit counts as kept if it is exceeded by no more than this. */
  static final double NOISE_KW = 5e-7;

  final Layout layout;
  final Cars cars;
  final BatteryBounds bands;
  final DeviceLimits drawing;
  final DeviceLimits givingBack;

  private final HardLimits importLimits;
  private final HardLimits exportLimits;
  // The free power by limit, computed when first needed.
  private final Map<Integer, Headroom> toDraw = new HashMap<>();
  private final Map<Integer, Headroom> toGiveBack = new HashMap<>();
  private final Deque<Change> history = new ArrayDeque<>();

  private record Change(int car, List<PowerSpan> before) {}

  LayoutEditor(Layout layout, HardLimits importLimits, HardLimits exportLimits) {
    this.layout = layout;
    this.importLimits = importLimits;
    this.exportLimits = exportLimits;
    cars = layout.cars;
    bands = BatteryBounds.orCharging(cars);
    drawing = importLimits.devices(cars);
    givingBack = exportLimits.devices(cars);
  }

  /** The limits that a car loads, from its own circuit up to the connection. */
  int[] limitsOf(int car) {
    return drawing.usesOf(car).stream().mapToInt(SiteLimits.Use::limit).toArray();
  }

  /** The devices of each limit on drawing, for a sign of 1, or on giving back, for -1. */
  DeviceLimits devices(int sign) {
    return sign > 0 ? drawing : givingBack;
  }

  /**
   * By how much some limits let a car's power grow, from start to end. A sign of 1 asks about
   * drawing, and -1 about giving back. The power is negative where a limit is overloaded.
   */
  List<PowerSpan> freeKw(int car, int[] limits, int sign, long start, long end) {
    List<PowerSpan> free = List.of(new PowerSpan(start, end, Double.POSITIVE_INFINITY));
    for (int limit : limits) {
      free = within(free, limit, sign, devices(sign).factor(car, limit));
    }
    return free;
  }

  /** A limit's own free power, from start to end. */
  List<PowerSpan> freeKw(int limit, int sign, long start, long end) {
    return within(List.of(new PowerSpan(start, end, Double.POSITIVE_INFINITY)), limit, sign, 1);
  }

  private List<PowerSpan> within(List<PowerSpan> free, int limit, int sign, double factor) {
    List<PowerSpan> room = (sign > 0 ? importLimits : exportLimits).room(limit);
    return room.isEmpty() || factor == 0
        ? free
        : (sign > 0 ? toDraw : toGiveBack)
            .computeIfAbsent(
                limit,
                own ->
                    new Headroom(
                        room,
                        devices(sign)
                            .spansOn(
                                own, sign > 0 ? layout.unjoined() : layout.unjoined().reversed())))
            .within(free, factor);
  }

  /** Whether every limit above a car holds in both directions, from start to end. */
  boolean holds(int car, long start, long end) {
    return IntStream.of(1, -1)
        .mapToObj(sign -> freeKw(car, limitsOf(car), sign, start, end))
        .flatMap(List::stream)
        .allMatch(free -> free.kw() >= -NOISE_KW);
  }

  /** A car's runs and pauses in a step of its stay. */
  List<PowerSpan> inStep(int car, int step) {
    return PowerSpan.withPauses(
        layout.of(car), cars.fromSecond(car, step), cars.toSecond(car, step));
  }

  /** Sets a car's power for a time. */
  void set(int car, PowerSpan to) {
    history.push(new Change(car, apply(car, to)));
  }

  private List<PowerSpan> apply(int car, PowerSpan to) {
    List<PowerSpan> before = PowerSpan.withPauses(layout.of(car), to.start(), to.end());
    for (PowerSpan was : before) {
      drawing
          .usesOf(car)
          .forEach(use -> take(toDraw.get(use.limit()), was, use.factor() * (to.kw() - was.kw())));
      givingBack
          .usesOf(car)
          .forEach(
              use -> take(toGiveBack.get(use.limit()), was, use.factor() * (was.kw() - to.kw())));
    }
    layout.set(car, to);
    return before;
  }

  private static void take(@Nullable Headroom headroom, PowerSpan time, double kw) {
    if (headroom != null) {
      headroom.take(time.start(), time.end(), kw);
    }
  }

  /** Makes some changes, and undoes them all if {@code changes} returns false. */
  boolean attempt(BooleanSupplier changes) {
    int before = history.size();
    boolean keeps = changes.getAsBoolean();
    while (!keeps && history.size() > before) {
      Change change = history.pop();
      change.before.forEach(span -> apply(change.car, span));
    }
    return keeps;
  }
}
