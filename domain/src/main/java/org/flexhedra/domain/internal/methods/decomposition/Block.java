package org.flexhedra.domain.internal.methods.decomposition;

import org.flexhedra.domain.internal.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * A set of time steps, such as the night's cheap hours, for which the fleet's total charging is
 * still to be decided. {@link Decomposition} finds the cheapest plan by dividing the planned time
 * into ever smaller such blocks, and asks each block whether the cars can take a proposed energy in
 * each of its steps.
 *
 * <p>A block knows what the fleet can still do in its steps once all cheaper blocks are filled. Its
 * <em>elements</em> are its steps and perhaps the <em>spare</em>, an extra step for the energy that
 * cars could take and do not. Arrays have an entry for each of {@link #elements}.
 *
 * @param <B> the block's own type
 */
public interface Block<B extends Block<B>> {
  /** The block's steps, rising, and then the spare if it is in the block. */
  int[] elements();

  double totalKwh();

  /** For each element, a lower bound on its energy, which need not be tight. */
  double[] floorKwh();

  /** For each element, an upper bound on its energy, which need not be tight. */
  double[] ceilingKwh();

  /**
   * How far a target may lie beyond the floor and the ceiling, as a share of a step's mean energy.
   * It is above 0, so that those bounds never bind at the optimum. With much, cuts fall about the
   * middle of the block. With little, they fall near the optimum's own marginal cost.
   */
  default double targetMargin() {
    return 1;
  }

  /**
   * Reaches the target and returns null, or returns the cut at the set of elements where the fleet
   * falls furthest short of it. Once the deadline has passed, it settles for where it is.
   *
   * @param mayGuess whether the cut may be the best found so far, with no proof that none is better
   */
  @Nullable Cut<B> settle(double[] targetKwh, boolean mayGuess, Deadline deadline);

  /** Where {@link #settle} ended, if it made no cut. */
  double[] energyKwh();

  /** Two blocks in place of one. The fleet takes all that it can in the early one. */
  record Cut<B>(B early, B late, boolean isGuess) {}
}
