package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayDeque;
import java.util.Arrays;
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
import org.flexhedra.domain.internal.model.site.CarCircuits;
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
  final CarCircuits placed;

  private final HardLimits importLimits;
  private final HardLimits exportLimits;
  // The free power by circuit, computed when first needed.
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
    placed = new CarCircuits(importLimits.tree, cars);
  }

  /** The circuits from a car's own up to the connection. */
  int[] circuitsAbove(int car) {
    return importLimits.tree.pathUp(placed.circuit[car]).toArray();
  }

  /**
   * The least free power on some circuits, from start to end. A sign of 1 asks about drawing, and
   * -1 about giving back. The power is negative where a circuit is overloaded.
   */
  List<PowerSpan> freeKw(int[] circuits, int sign, long start, long end) {
    List<PowerSpan> free = List.of(new PowerSpan(start, end, Double.POSITIVE_INFINITY));
    for (int circuit : circuits) {
      HardLimits hardLimits = sign > 0 ? importLimits : exportLimits;
      if (!hardLimits.room(circuit).isEmpty()) {
        free =
            (sign > 0 ? toDraw : toGiveBack)
                .computeIfAbsent(circuit, own -> headroomOf(hardLimits, own, sign))
                .within(free);
      }
    }
    return free;
  }

  private Headroom headroomOf(HardLimits hardLimits, int circuit, int sign) {
    return new Headroom(
        hardLimits.room(circuit),
        Arrays.stream(placed.under(circuit))
            .mapToObj(layout::of)
            .flatMap(List::stream)
            .map(run -> new PowerSpan(run.start(), run.end(), sign * run.kw()))
            .toList());
  }

  /** Whether every limit above a car holds in both directions, from start to end. */
  boolean holds(int car, long start, long end) {
    return IntStream.of(1, -1)
        .mapToObj(sign -> freeKw(circuitsAbove(car), sign, start, end))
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
    for (int circuit : circuitsAbove(car)) {
      for (PowerSpan was : before) {
        take(toDraw.get(circuit), was, to.kw() - was.kw());
        take(toGiveBack.get(circuit), was, was.kw() - to.kw());
      }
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
