package org.flexhedra.application;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.time.Horizon;

/**
 * One block of sold reserve in a {@link Simulation}, and whether the fleet held it.
 *
 * @param soldKw the most that was sold for any of its steps
 * @param shortKw the most by which the fleet held less than was sold in any of them
 */
public record ReserveBlock(Instant start, Instant end, double soldKw, double shortKw) {
  // Runs last whole seconds, and their powers have six decimals.
  private static final double ROUNDING_KW = 1e-3;

  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public ReserveBlock {}

  /** Whether all that was sold could have been called at any time in the block. */
  public boolean isHeld() {
    return shortKw == 0;
  }

  /** The blocks in which anything is sold. */
  static List<ReserveBlock> listOf(StepReserve sold, Horizon horizon, double[] heldKw) {
    double[] shortKw =
        Arrays.stream(Vectors.minus(sold.soldKw, heldKw))
            .map(kw -> kw > ROUNDING_KW ? kw : 0)
            .toArray();
    return sold.blocks().stream()
        .map(
            steps ->
                new ReserveBlock(
                    Instant.ofEpochSecond(horizon.openSecondOf(steps[0])),
                    Instant.ofEpochSecond(horizon.openSecondOf(steps[steps.length - 1] + 1)),
                    Vectors.max(Vectors.at(sold.soldKw, steps)),
                    Vectors.max(Vectors.at(shortKw, steps))))
        .filter(block -> block.soldKw > 0)
        .toList();
  }
}
