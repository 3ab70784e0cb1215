package org.flexhedra.domain.internal.scheduling.proportional;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Mixture;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * The paper's scheduler (Theorem 3): each car mixes its own vertices with the dispatch's weights.
 * Cars with the same window in the same free block share one table, and then cost O(stay) each.
 */
public final class Proportional {
  private static final int CARS_PER_CHUNK = 4096;
  private static final int CARS_PER_TABLE = 48;
  private static final int GROUPS_PER_CHUNK = 128;

  private final Cars cars;
  private final List<Mixture> blocks;
  private final BlockIndex index;
  private final StepEnergies energies;
  private final int[] groupsBeforeBlock;
  private final int[] freeBlock;
  private final double[] takenKwh;

  // 0 for a car with no step in its free block.
  private final int[] group;

  private Proportional(Cars cars, Dispatch dispatch) {
    this.cars = cars;
    blocks = dispatch.blocks();
    index =
        new BlockIndex(blocks.stream().map(block -> block.elements).toList(), cars.horizon.steps());
    energies = new StepEnergies(cars);
    groupsBeforeBlock = new int[blocks.size() + 1];
    groupsBeforeBlock[0] = 1;
    for (int block = 0; block < blocks.size(); block++) {
      int size = blocks.get(block).elements.length;
      groupsBeforeBlock[block + 1] = groupsBeforeBlock[block] + size * size;
    }
    freeBlock = new int[cars.size];
    takenKwh = new double[cars.size];
    group = new int[cars.size];
  }

  /** What each car takes in each step under a dispatch on the cars' horizon. */
  public static StepEnergies schedule(Cars cars, Dispatch dispatch) {
    Proportional scheduler = new Proportional(cars, dispatch);
    Parallel.forEach(cars.size, CARS_PER_CHUNK, scheduler::fillEarlyBlocksOf);
    scheduler.fillFreeBlocks();
    return scheduler.energies;
  }

  private void fillEarlyBlocksOf(int from, int to) {
    for (int car = from; car < to; car++) {
      fillEarlyBlocks(car);
    }
  }

  private void fillEarlyBlocks(int car) {

    int block = index.freeBlock(cars, car);
    int first = cars.first[car];
    int last = cars.last[car];
    takenKwh[car] = index.fillBefore(block, energies, car);
    int windowFrom = index.placeIn(block, first);
    int windowTo = index.placeIn(block, last + 1) - 1;
    freeBlock[car] = block;
    int size = blocks.get(block).elements.length;
    if (windowFrom <= windowTo && cars.mostKwh[car] > 0) {
      group[car] = groupsBeforeBlock[block] + windowFrom * size + windowTo;
    }
  }

  /**
   * A group's cars are scattered over the fleet. Where groups are large, a batch of neighbouring
   * cars that fits the cache saves more than it costs to make each table again.
   */
  private void fillFreeBlocks() {
    int[] denseGroup = new int[groupsBeforeBlock[blocks.size()]];
    for (int own : group) {
      denseGroup[own] = 1;
    }
    denseGroup[0] = 0;
    Arrays.parallelPrefix(denseGroup, Integer::sum);
    int groups = denseGroup[denseGroup.length - 1] + 1;
    int batch = Math.max(CARS_PER_CHUNK, CARS_PER_TABLE * groups);
    Parallel.forEach(cars.size, batch, (from, to) -> fillBatch(from, to, denseGroup, groups));
  }

  private void fillBatch(int fromCar, int toCar, int[] denseGroup, int groups) {
    int[] carsBefore = new int[groups + 1];
    for (int car = fromCar; car < toCar; car++) {
      carsBefore[denseGroup[group[car]] + 1]++;
    }
    for (int own = 0; own < groups; own++) {
      carsBefore[own + 1] += carsBefore[own];
    }
    int[] next = carsBefore.clone();
    int[] byGroup = new int[toCar - fromCar];
    for (int car = fromCar; car < toCar; car++) {
      byGroup[next[denseGroup[group[car]]]++] = car;
    }
    Parallel.forEach(
        groups,
        Math.max(GROUPS_PER_CHUNK, groups / 32),
        (from, to) -> {
          WindowWeights weights = new WindowWeights();
          for (int own = Math.max(1, from); own < to; own++) {
            if (carsBefore[own] < carsBefore[own + 1]) {
              fillGroup(Arrays.copyOfRange(byGroup, carsBefore[own], carsBefore[own + 1]), weights);
            }
          }
        });
  }

  private void fillGroup(int[] members, WindowWeights weights) {
    int block = freeBlock[members[0]];
    int[] steps = blocks.get(block).elements;
    int window = group[members[0]] - groupsBeforeBlock[block];
    int from = window / steps.length;
    int to = window % steps.length;

    double mostFullSteps = 0;
    for (int car : members) {

      mostFullSteps =
          Math.max(mostFullSteps, (cars.mostKwh[car] - takenKwh[car]) / cars.innerKwh[car]);
    }
    boolean hasSpare = block == index.spareBlock;
    weights.tabulate(
        blocks.get(block), hasSpare ? steps.length - 1 : -1, from, to, (int) mostFullSteps);

    for (int car : members) {
      double mostKwh = cars.mostKwh[car] - takenKwh[car];
      double leastKwh = cars.leastKwh[car] - takenKwh[car];
      double beforeSpareKwh = block <= index.spareBlock ? mostKwh : leastKwh;
      weights.addProfile(energies, car, false, beforeSpareKwh);
      if (hasSpare) {
        weights.addProfile(energies, car, true, leastKwh);
      }
    }
  }
}
