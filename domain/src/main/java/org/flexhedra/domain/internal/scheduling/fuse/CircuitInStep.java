package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * One circuit during one step of a {@link LayoutPass}, or the share of it that a group of cars has.
 */
final class CircuitInStep {
  final @Nullable CircuitInStep parent;
  final List<PowerSpan> room;

  /** Whether the guide uses all of the room. */
  final boolean isFull;

  /** The cars under it, those that can best wait first. */
  final List<CarInStep> charges = new ArrayList<>();

  /** Whether its cars should use all free power as soon as they can. */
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

  /** The power that is free here and all the way up. */
  double freeOnPathKw() {
    return parent == null ? freeKw : Math.min(freeKw, parent.freeOnPathKw());
  }

  /** Whether this or one above passes a test. */
  boolean anyOnPath(Predicate<CircuitInStep> test) {
    return test.test(this) || (parent != null && parent.anyOnPath(test));
  }
}
