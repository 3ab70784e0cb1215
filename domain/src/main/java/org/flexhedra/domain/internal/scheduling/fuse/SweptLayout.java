package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Map;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.model.limits.HardLimits;

/**
 * The runs that one pass through time has made from a {@link LayoutGuide}. They keep every limit at
 * every second, but some cars may have a little too much or too little.
 *
 * @param passedShare by limit and step, the share of the guide's energy that was delivered. Only
 *     steps in which a limit fell short are listed. A queue lists none, as it wastes too little for
 *     smaller rooms to help
 */
record SweptLayout(Layout layout, Map<Integer, Map<Integer, Double>> passedShare) {
  /**
   * Makes the runs by the pass that suits the fleet. No run or pause is meant to be shorter than
   * {@code shortest} seconds.
   */
  static SweptLayout of(
      LayoutGuide guide,
      HardLimits hardLimits,
      BindingLimits binding,
      int shortest,
      Deadline deadline) {
    return QueuePass.suits(guide.energies().cars, binding)
        ? new SweptLayout(QueuePass.run(guide, hardLimits), Map.of())
        : new LayoutPass(guide, hardLimits, binding, shortest).run(deadline);
  }
}
