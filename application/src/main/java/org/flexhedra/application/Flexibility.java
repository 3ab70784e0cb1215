package org.flexhedra.application;

import java.time.Instant;
import org.flexhedra.domain.internal.Internal;

/**
 * What a fleet that follows its plan can deliver in one block of time, with no car short and no
 * limit broken on the steps' means. Each figure holds for one call, wherever in the block it
 * starts.
 *
 * @param cutKw by how much it can lower its load
 * @param raiseKw by how much it can raise its load
 */
public record Flexibility(Instant start, Instant end, double cutKw, double raiseKw) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Flexibility {}
}
