package org.flexhedra.domain.internal.methods.decomposition;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.jspecify.annotations.Nullable;

/**
 * Finds how much energy the whole fleet should take in each time step, so that the cost is lowest
 * and every car can still be charged. It is the core of the planning methods {@code split} and
 * {@code flow}.
 *
 * <p>This is the divide-and-conquer algorithm of Fujishige and Groenevelt, and needs a cost that is
 * a sum of one convex cost for each step. For a {@link Block}, which is a set of steps, it aims at
 * the cheapest way to spread the block's energy, as if the cars could do anything. If the cars
 * cannot reach that target, then the optimum too has them take all that they can in the steps where
 * they fall short. So the block is <em>cut</em> into those steps and the rest, and each part is
 * solved in the same way.
 *
 * @param <B> the kind of block
 */
public final class Decomposition<B extends Block<B>> {
  /** A limit that equals the lowest peak must not be refused for rounding. A share of the unit. */
  public static final double LIMIT_TOLERANCE = 1e-9;

  // Up to this many elements, the search for a cut is quick anyway.
  private static final int FEW_ELEMENTS = 8;

  /** The kWh of each element. */
  public final double[] energyKwh;

  /** For each element, the greatest marginal cost in its block or an earlier one. */
  public final double[] multipliers;

  /** The blocks that were not cut, the earliest filled first. */
  public final List<B> blocks = new ArrayList<>();

  /** The multiplier of each of those blocks. */
  public final List<Double> levels = new ArrayList<>();

  private final SeparableCost cost;
  private final double unitKwh;
  private double level = Double.NEGATIVE_INFINITY;
  private boolean timedOut;
  private final List<UnprovedCut> guesses = new ArrayList<>();

  /** How one pass over the blocks ended. */
  private enum Ending {
    SOLVED,
    INFEASIBLE,
    GUESSED_WRONG
  }

  private Decomposition(SeparableCost cost, double unitKwh) {
    this.cost = cost;
    this.unitKwh = unitKwh;
    energyKwh = new double[cost.steps() + 1];
    // A spare that is in no block has no energy, and at its own cost adds nothing to the gap.
    multipliers = cost.prices();
  }

  /**
   * The optimum, or the load reached by the deadline, which may break limits. Empty if no load
   * keeps the limits.
   *
   * @param unitKwh the mean energy of a step
   * @param progress takes the share of the elements that are settled
   */
  public static <B extends Block<B>> Optional<Decomposition<B>> solve(
      B whole, SeparableCost cost, double unitKwh, Deadline deadline, DoubleConsumer progress) {
    Decomposition<B> result = new Decomposition<>(cost, unitKwh);
    Ending ending = result.settleAll(whole, true, deadline, progress);

    if (ending == Ending.GUESSED_WRONG) {
      result = new Decomposition<>(cost, unitKwh);
      // The progress stays where it is, so that it does not run backwards.
      ending = result.settleAll(whole, false, deadline, share -> {});
    }
    return ending == Ending.SOLVED ? Optional.of(result) : Optional.empty();
  }

  private Ending settleAll(B whole, boolean mayGuess, Deadline deadline, DoubleConsumer progress) {
    double elements = whole.elements().length;
    int settled = 0;
    Deque<B> open = new ArrayDeque<>();
    open.push(whole);
    while (!open.isEmpty()) {
      B block = open.pop();
      double[] target = cheapestSplit(block);
      if (target == null) {
        // The last block gets only what no other element can take, however the cuts were made.
        return open.isEmpty() || guesses.isEmpty() ? Ending.INFEASIBLE : Ending.GUESSED_WRONG;
      }
      Block.Cut<B> cut = cutAtPriceGap(block, deadline);
      if (cut == null) {
        cut = block.settle(target, mayGuess, deadline);
      }
      if (cut != null) {
        open.push(cut.late());
        open.push(cut.early());
        if (cut.isGuess()) {
          guesses.add(new UnprovedCut(block.elements(), target, cut.early().elements()));
        }
      } else {
        keep(block, target);
        timedOut |= target.length > 1 && deadline.passed();
        settled += target.length;
        progress.accept(settled / elements);
      }
    }
    return timedOut || guesses.stream().allMatch(guess -> guess.isProvedBy(energyKwh, unitKwh))
        ? Ending.SOLVED
        : Ending.GUESSED_WRONG;
  }

  /** Whether the deadline may have cut the search short. */
  public boolean timedOut() {
    return timedOut;
  }

  /**
   * A cut that needs no search, if there is one. Where every kWh of some elements is cheaper than
   * any kWh of the others, and no limit holds them back, the optimum fills them first. Of several
   * such cuts, the most even is taken.
   */
  private Block.@Nullable Cut<B> cutAtPriceGap(B block, Deadline deadline) {
    int[] elements = block.elements();
    if (elements.length <= FEW_ELEMENTS) {
      return null;
    }
    double[] floorKwh = block.floorKwh();
    double[] ceilingKwh = block.ceilingKwh();
    double[] cheapest = new double[elements.length];
    Arrays.setAll(cheapest, i -> cost.element(elements[i]).marginal(0, floorKwh[i]));
    int[] order = Orders.ascending(cheapest);
    double dearest = Double.NEGATIVE_INFINITY;
    int earlyCount = 0;
    for (int count = 1; count < order.length; count++) {
      int last = order[count - 1];
      if (cost.limitKwh[elements[last]] < ceilingKwh[last]) {
        break;
      }
      dearest = Math.max(dearest, cost.element(elements[last]).marginal(ceilingKwh[last]));
      if (dearest < cheapest[order[count]]
          && Math.abs(2 * count - order.length) < Math.abs(2 * earlyCount - order.length)) {
        earlyCount = count;
      }
    }
    boolean[] early = new boolean[elements.length];
    Arrays.stream(order, 0, earlyCount).forEach(i -> early[i] = true);
    return earlyCount == 0 || deadline.passed() ? null : block.cutAt(early);
  }

  private double @Nullable [] cheapestSplit(B block) {
    int[] elements = block.elements();
    double total = block.totalKwh();
    // These bounds lie outside the set. They only keep the target finite.
    double marginKwh = block.targetMargin() * unitKwh;
    double[] lower = block.floorKwh();
    double[] upper = block.ceilingKwh();
    for (int i = 0; i < elements.length; i++) {
      upper[i] = Math.min(upper[i] + marginKwh, cost.limitKwh[elements[i]]);
      lower[i] = Math.min(lower[i] - marginKwh, upper[i]);
    }
    double excess = total - Vectors.sum(upper);
    if (excess > LIMIT_TOLERANCE * unitKwh + 1e-13 * total) {
      return null;
    }
    if (excess >= 0 || elements.length == 0) {
      return Vectors.plus(upper, Vectors.filled(upper.length, excess / upper.length));
    }
    return elements.length == 1
        ? new double[] {total}
        : WaterFilling.split(cost, elements, lower, upper, total);
  }

  private void keep(B block, double[] target) {
    int[] elements = block.elements();
    double[] reached = block.energyKwh();
    for (int i = 0; i < elements.length; i++) {
      energyKwh[elements[i]] = Math.max(0, reached[i]);
      // A target at a kink, or a rounding error above it, has the price of its last kWh.
      StepCost own = cost.element(elements[i]);
      int segment = own.segmentBefore(target[i] - LIMIT_TOLERANCE * unitKwh);
      level = Math.max(level, own.marginal(segment, target[i]));
    }
    for (int element : elements) {
      multipliers[element] = level;
    }
    blocks.add(block);
    levels.add(level);
  }
}
