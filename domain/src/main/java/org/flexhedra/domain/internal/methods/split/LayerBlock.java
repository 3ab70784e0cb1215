package org.flexhedra.domain.internal.methods.split;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.methods.decomposition.Block;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether all cars together can take a proposed energy in each of some time steps, without
 * looking at single cars. The planning method {@code split} uses it to find the cheapest total
 * load: it proposes an ideal load, and if the cars fall short in some steps, it plans those steps
 * and the rest as two smaller blocks.
 *
 * <p>{@code Decomposition} makes the proposals, and {@link Wolfe} does the test. What the cars can
 * do is held in an {@link Envelope}, as a sum of <em>layers</em> such as "2.5 kWh in each of any 3
 * of the steps from 18:00 to 22:00", so the work does not depend on the number of cars. A block
 * keeps only the layers of its own steps, so the work shrinks with every split. {@link Block}
 * defines the <em>elements</em> and the <em>spare</em>.
 */
public final class LayerBlock implements Block<LayerBlock> {
  /**
   * The most steps that {@code split} takes: a week of five-minute steps. Memory grows with the
   * square of the steps.
   */
  public static final int MAX_STEPS = 2016;

  // Tolerances never shrink below this share of the fleet's mean step energy. A block far smaller
  // than the fleet still carries the rounding of the cuts that made it.
  private static final double LEAST_SCALE = 1e-3;

  // Up to this many elements, proving a cut is too cheap to risk a guess.
  private static final int FEW_ELEMENTS = 24;

  // As a share of the range between an element's floor and ceiling.
  private static final double LEAST_LEEWAY = 0.02;
  // From this many layers on, building the two parts of a cut in parallel pays.
  private static final int MANY_LAYERS = 15_000;

  private final int[] elements;
  private final Envelope envelope;
  private final double unitKwh;
  private final boolean isOutline;
  private double[] energyKwh;
  private WeightedFillOrders fillOrders;

  private LayerBlock(int[] elements, Envelope envelope, double unitKwh, boolean isOutline) {
    this.isOutline = isOutline;
    this.elements = elements;
    this.envelope = envelope;
    this.unitKwh = unitKwh;
    this.energyKwh = new double[] {envelope.totalKwh()};
    this.fillOrders = WeightedFillOrders.of(elements[0]);
  }

  /**
   * The first block: all steps, and an extra element for energy not taken if any car's energy may
   * vary.
   *
   * @param isOutline whether only the blocks and their targets are wanted. A block may then count
   *     as settled before {@link Wolfe} has found how the cars reach the target
   */
  public static LayerBlock whole(Envelope fleet, boolean isOutline) {
    int elements = fleet.steps() + (fleet.hasRanges() ? 1 : 0);
    return new LayerBlock(Orders.identity(elements), fleet, fleet.unitKwh(), isOutline);
  }

  /** The dispatch of settled blocks that cover the horizon. */
  public static Dispatch dispatchOf(List<LayerBlock> blocks, Horizon horizon) {
    List<WeightedFillOrders> ordersByBlock = new ArrayList<>();
    blocks.forEach(block -> ordersByBlock.add(block.fillOrders));
    if (blocks.stream().noneMatch(block -> block.envelope.hasRanges())) {
      ordersByBlock.add(WeightedFillOrders.of(horizon.steps()));
    }
    return new Dispatch(horizon, ordersByBlock);
  }

  @Override
  public int[] elements() {
    return elements;
  }

  @Override
  public double totalKwh() {
    return envelope.totalKwh();
  }

  @Override
  public double[] floorKwh() {
    return Arrays.copyOf(envelope.least.floorKwh(), elements.length);
  }

  @Override
  public double[] ceilingKwh() {
    double[] ceiling = Arrays.copyOf(envelope.most.ceilingKwh(), elements.length);
    if (envelope.hasRanges()) {
      ceiling[envelope.steps()] = envelope.spareKwh();
    }
    return ceiling;
  }

  @Override
  public @Nullable Cut<LayerBlock> settle(double[] targetKwh, boolean mayGuess, Deadline deadline) {
    if (elements.length == 1) {
      return null;
    }
    double scale = Math.max(totalKwh() / elements.length, LEAST_SCALE * unitKwh);
    Wolfe wolfe = new Wolfe(envelope.vertices(), targetKwh, scale, leewayKwh(targetKwh));
    boolean guesses = mayGuess && elements.length > FEW_ELEMENTS;
    boolean[] early = wolfe.run(guesses, guesses && isOutline, deadline);
    if (early != null) {
      return cutAt(early, wolfe.guessed());
    }
    energyKwh = wolfe.energyKwh();
    fillOrders = new WeightedFillOrders(elements, wolfe.weights(), wolfe.orders());
    return null;
  }

  /** Roughly how far each element can stray from its target. The nearer bound counts most. */
  private double[] leewayKwh(double[] targetKwh) {
    double[] floor = floorKwh();
    double[] ceiling = ceilingKwh();
    double[] leeway = new double[elements.length];
    for (int i = 0; i < leeway.length; i++) {
      double least = LEAST_LEEWAY * (ceiling[i] - floor[i]);
      double below = Math.max(least, targetKwh[i] - floor[i]);
      double above = Math.max(least, ceiling[i] - targetKwh[i]);
      leeway[i] = least > 0 ? below * above / (below + above) : 0;
    }
    return leeway;
  }

  /** Cuts this block in two: the elements that the cars fill first, and then the rest. */
  @Override
  public Cut<LayerBlock> cutAt(boolean[] early) {
    return cutAt(early, false);
  }

  /** Cuts this block in two: the elements that the cars fill first, and then the rest. */
  private Cut<LayerBlock> cutAt(boolean[] early, boolean isGuess) {
    List<LayerBlock> parts =
        envelope.most.size() < MANY_LAYERS
            ? List.of(part(early, true), part(early, false))
            : Parallel.map(2, 1, (side, next) -> part(early, side == 0));
    return new Cut<>(parts.get(0), parts.get(1), isGuess);
  }

  private LayerBlock part(boolean[] early, boolean keepEarly) {
    return new LayerBlock(
        Orders.select(elements, early, keepEarly),
        envelope.part(early, keepEarly),
        unitKwh,
        isOutline);
  }

  @Override
  public double[] energyKwh() {
    return energyKwh;
  }
}
