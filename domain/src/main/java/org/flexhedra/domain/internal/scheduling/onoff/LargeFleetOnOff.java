package org.flexhedra.domain.internal.scheduling.onoff;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.scheduling.proportional.BlockIndex;

/**
 * Decides when each of thousands of cars charges, so that together they take the planned energy in
 * each time step and chargers start and stop seldom. A car mostly charges at full power or not at
 * all, hence "on-off".
 *
 * <p>It works in one pass, and unlike {@link OnOff} needs no schedules to start from. It needs only
 * the load and its <em>blocks</em>: the sets of steps that the optimiser settled together, ranked
 * from the cheapest to the dearest.
 *
 * <p>Each car charges at full power in its cheap blocks, and puts the rest of its energy in one
 * run, where the load placed so far lags most behind the target. With many cars the errors nearly
 * cancel, and {@link LoadRepair} removes the remainder.
 */
public final class LargeFleetOnOff {
  private static final int LEAST_CARS = 4096;
  // Cars are visited in bundles of neighbours in memory, which is faster than jumping to every car.
  private static final int CARS_PER_BUNDLE = 16;
  // A lane is one thread's part of the bundles.
  private static final int CARS_PER_LANE = 32_768;
  private static final int MOST_LANES = 16;
  private static final int CARS_PER_SWEEP = 2048;

  private final Cars cars;
  private final List<int[]> blocks;
  private final double[] loadKwh;
  private final double unitKwh;
  private final BlockIndex index;
  private final StepEnergies energies;
  private final List<RunPlacementCosts> costsByBlock;
  private final int[] bundles;
  // The block in which each car has a choice of steps, or blocks.size() if the car has no choice.
  private final int[] freeBlock;

  private LargeFleetOnOff(Cars cars, List<int[]> blocks, double[] loadKwh, double unitKwh) {
    this.cars = cars;
    this.blocks = blocks;
    this.loadKwh = loadKwh;
    this.unitKwh = unitKwh;
    index = new BlockIndex(blocks, loadKwh.length);
    energies = new StepEnergies(cars);
    double fullKwh = Vectors.sum(cars.innerKwh, 0, cars.size) / cars.size;
    costsByBlock =
        IntStream.range(0, blocks.size())
            .mapToObj(
                block ->
                    new RunPlacementCosts(
                        block == index.spareBlock ? new int[0] : blocks.get(block),
                        step -> step >= 0 && step < loadKwh.length && index.blockOf[step] < block,
                        loadKwh,
                        fullKwh))
            .toList();
    bundles = scattered((cars.size + CARS_PER_BUNDLE - 1) / CARS_PER_BUNDLE);
    freeBlock = new int[cars.size];
  }

  /** Whether there are enough cars to even each other out. */
  public static boolean suits(Cars cars) {
    return cars.size >= LEAST_CARS;
  }

  /**
   * The schedules, or empty if the cars cannot reach this load or would have to choose how much
   * energy they take.
   *
   * @param blocks the steps of each block, in the order of filling. One block lists the spare
   */
  public static Optional<StepEnergies> schedule(
      Cars cars, List<int[]> blocks, double[] loadKwh, double unitKwh) {
    boolean spareIsAlone = blocks.stream().anyMatch(block -> block[0] == loadKwh.length);
    return spareIsAlone
        ? new LargeFleetOnOff(cars, blocks, loadKwh, unitKwh).schedule()
        : Optional.empty();
  }

  /**
   * A permutation by golden-ratio strides. Any range of it is a fair sample of the fleet, even if
   * the sessions are sorted by time.
   */
  private static int[] scattered(int count) {
    int stride =
        IntStream.iterate((int) (0.618 * count), next -> next + 1)
            .filter(next -> BigInteger.valueOf(next).gcd(BigInteger.valueOf(count)).intValue() == 1)
            .findFirst()
            .orElse(1);
    return IntStream.range(0, count).map(place -> (int) ((long) place * stride % count)).toArray();
  }

  private Optional<StepEnergies> schedule() {
    int lanes = Math.max(2, Math.min(MOST_LANES, Integer.highestOneBit(cars.size / CARS_PER_LANE)));
    double[] excessKwh = Vectors.scaled(loadKwh, -1);
    Parallel.map(bundles.length, (bundles.length + lanes - 1) / lanes, this::placeLane)
        .forEach(placedKwh -> Vectors.addScaled(excessKwh, 1, placedKwh));
    int[][] members = membersByBlock();
    Network network = Network.plain(cars);
    List<Boolean> reached =
        Parallel.map(
            blocks.size(),
            1,
            (block, next) ->
                block == index.spareBlock
                    || removeExcess(
                        new FlowNodes(network, blocks.get(block)),
                        members[block],
                        Vectors.at(excessKwh, blocks.get(block))));
    return reached.contains(false) ? Optional.empty() : Optional.of(energies);
  }

  /**
   * Places a range of bundles independently of the other lanes, and returns the load of that range.
   */
  private double[] placeLane(int from, int to) {
    double[] placedKwh = new double[loadKwh.length];
    RunPlacementCosts.Placer placer = new RunPlacementCosts.Placer(energies, placedKwh);
    int placed = 0;
    for (int place = from; place < to; place++) {
      for (int car = bundles[place] * CARS_PER_BUNDLE,
              end = Math.min(cars.size, car + CARS_PER_BUNDLE);
          car < end;
          car++) {
        place(car, placer, placedKwh, ++placed / (double) cars.size);
      }
    }
    return placedKwh;
  }

  private void place(int car, RunPlacementCosts.Placer placer, double[] placedKwh, double share) {
    int block = index.freeBlock(cars, car);
    double takenKwh = index.fillBefore(block, energies, car);
    if (takenKwh > 0) {
      energies.addTo(placedKwh, car);
    }
    double kwh = (block < index.spareBlock ? cars.mostKwh[car] : cars.leastKwh[car]) - takenKwh;
    int first = index.placeIn(block, cars.first[car]);
    int last = index.placeIn(block, cars.last[car] + 1) - 1;
    freeBlock[car] = kwh > 0 && first < last ? block : blocks.size();
    if (kwh > 0 && first <= last) {
      placer.place(costsByBlock.get(block), car, first, last, kwh, share);
    }
  }

  private int[][] membersByBlock() {
    int[] counts = new int[blocks.size() + 1];
    for (int block : freeBlock) {
      counts[block]++;
    }
    int[][] members = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int bundle : bundles) {
      for (int car = bundle * CARS_PER_BUNDLE, end = Math.min(cars.size, car + CARS_PER_BUNDLE);
          car < end;
          car++) {
        members[freeBlock[car]][--counts[freeBlock[car]]] = car;
      }
    }
    return members;
  }

  private boolean removeExcess(FlowNodes nodes, int[] members, double[] excessKwh) {
    boolean reached = new LoadRepair(energies, index, nodes).run(members, excessKwh, unitKwh);
    for (int from = 0; from < members.length; from += CARS_PER_SWEEP) {
      TinyRunRemoval.sweep(
          energies,
          new TradingBlocks.Block(
              nodes,
              Arrays.copyOfRange(members, from, Math.min(members.length, from + CARS_PER_SWEEP))));
    }
    return reached;
  }
}
