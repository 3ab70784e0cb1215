package org.flexhedra.domain.internal.methods.decomposition;

import org.flexhedra.domain.internal.Deadline;
import org.jspecify.annotations.Nullable;

/**
 * A smaller piece of the planning problem: some time steps and the energy to spread over them, such
 * as 300 kWh over four night hours. It answers whether the cars can take a proposed spread, such as
 * 75 kWh in each hour, and if they cannot, it divides into two smaller pieces.
 *
 * <p>{@link Decomposition} makes the proposals, and so finds the cheapest plan. A block knows what
 * the fleet can still do in its steps once the blocks before it are filled. Its <em>elements</em>
 * are its steps and perhaps the <em>spare</em>, an extra step for the energy that cars could take
 * and do not. Arrays have an entry for each of {@link #elements}.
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

  /**
   * The cut in which the fleet fills some elements first, or null if this kind of block finds its
   * cuts only as it settles.
   */
  default @Nullable Cut<B> cutAt(boolean[] early) {
    return null;
  }

  /** Where {@link #settle} ended, if it made no cut. */
  double[] energyKwh();

  /** Two blocks in place of one. The fleet takes all that it can in the early one. */
  record Cut<B>(B early, B late, boolean isGuess) {}
}
