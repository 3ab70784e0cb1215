package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * One circuit's state while {@link PowerSharing} shares out power second by second within a step:
 * its <em>room</em>, the power that its limit leaves for cars, and how much of that is still free.
 * A large fleet is handled in groups of cars, and this is then only one group's share of the
 * circuit.
 */
final class CircuitInStep {
  final @Nullable CircuitInStep parent;
  final List<PowerSpan> room;

  /** Whether the {@link LayoutGuide} plans to use all of the circuit's room in this step. */
  final boolean isFull;

  /** The cars on this circuit and below it. The cars that can best wait come first. */
  final List<CarInStep> carsInStep = new ArrayList<>();

  /** Whether the circuit's cars should use all free power as soon as they can. */
  boolean isTight;

  double freeKw;

  CircuitInStep(@Nullable CircuitInStep parent, List<PowerSpan> room, boolean isFull) {
    this.parent = parent;
    this.room = room;
    this.isFull = isFull;
  }

  PowerSpan roomAt(long second) {
    return room.get(PowerSpan.indexAt(room, second));
  }

  /** The least free power on this circuit and the circuits above it. */
  double freeOnPathKw() {
    return parent == null ? freeKw : Math.min(freeKw, parent.freeOnPathKw());
  }

  /** Whether this circuit or any circuit above it passes a test. */
  boolean anyOnPath(Predicate<CircuitInStep> test) {
    return test.test(this) || (parent != null && parent.anyOnPath(test));
  }
}
