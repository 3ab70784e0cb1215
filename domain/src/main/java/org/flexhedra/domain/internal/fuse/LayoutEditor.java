package org.flexhedra.domain.internal.fuse;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.cars.Bands;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.site.CarCircuits;
import org.jspecify.annotations.Nullable;

/**
 * Changes the runs of a layout whose devices may discharge, and keeps track of the power that is
 * still free on each circuit in both directions. Changes can be undone.
 */
final class LayoutEditor {
  /** A fuse counts as kept up to this much. */
  static final double NOISE_KW = 5e-7;

  final Layout layout;
  final Cars cars;
  final Bands bands;
  final CarCircuits placed;

  private final Fuses in;
  private final Fuses out;
  // By circuit, made when first needed.
  private final Map<Integer, Headroom> toDraw = new HashMap<>();
  private final Map<Integer, Headroom> toGiveBack = new HashMap<>();
  private final Deque<Change> history = new ArrayDeque<>();

  private record Change(int car, List<Piece> before) {}

  LayoutEditor(Layout layout, Fuses in, Fuses out) {
    this.layout = layout;
    this.in = in;
    this.out = out;
    cars = layout.cars;
    bands = Bands.orCharging(cars);
    placed = new CarCircuits(in.tree, cars);
  }

  /** The circuits from a car's own up to the connection. */
  int[] circuitsAbove(int car) {
    return in.tree.pathUp(placed.circuit[car]).toArray();
  }

  /**
   * The power that is still free on all of some circuits for a time: to draw, or with a sign of -1
   * to give back. It is negative where a circuit is overdrawn.
   */
  List<Piece> freeKw(int[] circuits, int sign, long start, long end) {
    List<Piece> free = List.of(new Piece(start, end, Double.POSITIVE_INFINITY));
    for (int circuit : circuits) {
      Fuses fuses = sign > 0 ? in : out;
      if (!fuses.room(circuit).isEmpty()) {
        free =
            (sign > 0 ? toDraw : toGiveBack)
                .computeIfAbsent(circuit, own -> headroomOf(fuses, own, sign))
                .within(free);
      }
    }
    return free;
  }

  private Headroom headroomOf(Fuses fuses, int circuit, int sign) {
    return new Headroom(
        fuses.room(circuit),
        Arrays.stream(placed.under(circuit))
            .mapToObj(layout::of)
            .flatMap(List::stream)
            .map(run -> new Piece(run.start(), run.end(), sign * run.kw()))
            .toList());
  }

  /** Whether every fuse above a car holds both ways for a time. */
  boolean holds(int car, long start, long end) {
    return IntStream.of(1, -1)
        .mapToObj(sign -> freeKw(circuitsAbove(car), sign, start, end))
        .flatMap(List::stream)
        .allMatch(free -> free.kw() >= -NOISE_KW);
  }

  /** A car's runs and pauses in a step of its stay. */
  List<Piece> inStep(int car, int step) {
    return Piece.withPauses(layout.of(car), cars.fromSecond(car, step), cars.toSecond(car, step));
  }

  /** Sets a car's power for a time. */
  void set(int car, Piece to) {
    history.push(new Change(car, apply(car, to)));
  }

  private List<Piece> apply(int car, Piece to) {
    List<Piece> before = Piece.withPauses(layout.of(car), to.start(), to.end());
    for (int circuit : circuitsAbove(car)) {
      for (Piece was : before) {
        take(toDraw.get(circuit), was, to.kw() - was.kw());
        take(toGiveBack.get(circuit), was, was.kw() - to.kw());
      }
    }
    layout.set(car, to);
    return before;
  }

  private static void take(@Nullable Headroom headroom, Piece time, double kw) {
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
      change.before.forEach(piece -> apply(change.car, piece));
    }
    return keeps;
  }
}
