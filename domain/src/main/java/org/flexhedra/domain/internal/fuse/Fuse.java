package org.flexhedra.domain.internal.fuse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One circuit during one step of a {@link Sweep}, or the share of it that a group of cars has. */
final class Fuse {
  final @Nullable Fuse parent;
  final List<Piece> room;

  /** Whether the guide uses all of the room. */
  final boolean isFull;

  /** The cars under it, those that can best wait first. */
  final List<Charge> charges = new ArrayList<>();

  /** Whether its cars should use all free power as soon as they can. */
  boolean isTight;

  double freeKw;

  Fuse(@Nullable Fuse parent, List<Piece> room, boolean isFull) {
    this.parent = parent;
    this.room = room;
    this.isFull = isFull;
  }

  Piece roomAt(long second) {
    return room.get(Piece.indexAt(room, second));
  }

  /** The power that is free here and all the way up. */
  double freeOnPathKw() {
    return parent == null ? freeKw : Math.min(freeKw, parent.freeOnPathKw());
  }

  /** Whether this or one above passes a test. */
  boolean anyOnPath(Predicate<Fuse> test) {
    return test.test(this) || (parent != null && parent.anyOnPath(test));
  }
}
