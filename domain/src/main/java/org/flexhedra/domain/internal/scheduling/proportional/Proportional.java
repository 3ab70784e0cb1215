package org.flexhedra.domain.internal.scheduling.proportional;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.WeightedFillOrders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Divides the load that the optimiser planned for the whole fleet into a charging schedule for each
 * car. Each schedule follows from the car's own data and one set of instructions for all cars, the
 * {@link Dispatch}.
 *
 * <p>The dispatch is a set of weighted rankings of the time steps, called <em>orders</em>. For each
 * order, a car charges at full power in the best-ranked steps until it has its energy, and its
 * schedule is the weighted mean of the results. The schedules then add up to the planned load, by
 * Theorem 3 of Mukhi and Abate, "An Exact Characterisation of Flexibility in Populations of
 * Electric Vehicles".
 *
 * <p>Cars that have a choice among the same steps form a <em>group</em>, which shares one table of
 * {@link WindowWeights}, so each car costs O(stay).
 */
public final class Proportional {
  private static final int CARS_PER_CHUNK = 4096;
  private static final int CARS_PER_TABLE = 48;
  private static final int GROUPS_PER_CHUNK = 128;

  private final Cars cars;
  private final List<WeightedFillOrders> blocks;
  private final BlockIndex index;
  private final StepEnergies energies;
  private final int[] groupsBeforeBlock;
  private final int[] freeBlock;
  private final double[] takenKwh;

  // Each car's group, or 0 for a car with no step in its free block.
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
   * Schedules every car in its free block, in batches of neighbouring cars. A group's cars are
   * scattered over the fleet, so for large groups a batch that fits the cache saves more time than
   * building each table again costs.
   */
  private void fillFreeBlocks() {
    int[] denseGroup = new int[groupsBeforeBlock[blocks.size()]];
    for (int groupNumber : group) {
      denseGroup[groupNumber] = 1;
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
    for (int groupNumber = 0; groupNumber < groups; groupNumber++) {
      carsBefore[groupNumber + 1] += carsBefore[groupNumber];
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
          for (int groupNumber = Math.max(1, from); groupNumber < to; groupNumber++) {
            if (carsBefore[groupNumber] < carsBefore[groupNumber + 1]) {
              fillGroup(
                  Arrays.copyOfRange(byGroup, carsBefore[groupNumber], carsBefore[groupNumber + 1]),
                  weights);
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
