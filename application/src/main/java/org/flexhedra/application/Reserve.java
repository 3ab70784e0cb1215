package org.flexhedra.application;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;

/**
 * The reserve that a plan holds: the power by which the fleet can cut its load when it is called,
 * with no car short and no limit broken on the steps' means.
 *
 * @param held all that is held, sold or not, in order of time. A block is one stretch, unless the
 *     sold reserve changes within it
 * @param income what the reserve beyond the sold reserve earns
 * @param shortKw the most by which less is held than was sold
 */
public record Reserve(List<Run> held, double income, double shortKw) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Reserve {}

  static Reserve of(StepReserve asked, Horizon horizon, double[] heldKw) {
    List<Run> held = new ArrayList<>();
    for (int[] block : asked.blocks()) {
      for (int from = 0, to = 1; from < block.length; to++) {
        if (to == block.length || heldKw[block[to]] != heldKw[block[from]]) {
          held.add(
              new Run(
                  Instant.ofEpochSecond(horizon.openSecondOf(block[from])),
                  Instant.ofEpochSecond(horizon.openSecondOf(block[to - 1] + 1)),
                  heldKw[block[from]]));
          from = to;
        }
      }
    }
    return new Reserve(List.copyOf(held), asked.income(heldKw), asked.shortKw(heldKw));
  }
}
