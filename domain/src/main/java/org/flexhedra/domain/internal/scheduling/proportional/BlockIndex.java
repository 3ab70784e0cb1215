package org.flexhedra.domain.internal.scheduling.proportional;

import java.util.List;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Finds quickly how far down a ranking of the hours a car must go to get its energy. If the night
 * ranks before the evening, and a car that needs 50 kWh can take 40 at night, it charges at full
 * power all night, and a scheduler has only to place 10 kWh in the evening.
 *
 * <p>The optimiser divides the steps into <em>blocks</em>, ranked from the cheapest to the dearest.
 * A car charges at full power in the early blocks, is idle in the late blocks, and has a choice in
 * just one: its <em>free block</em>, which a binary search finds in O(log blocks). The blocks list
 * <em>elements</em>: the steps, and the <em>spare</em>, an extra step for the energy that cars
 * could take and do not.
 */
public final class BlockIndex {
  /** Each element's block. */
  public final int[] blockOf;

  public final int spareBlock;

  // [b][t]: the number of steps before t that lie in the blocks before b.
  private final int[][] earlierSteps;

  /** {@code blocks} has the elements of each block, in the order of filling. */
  public BlockIndex(List<int[]> blocks, int steps) {
    blockOf = new int[steps + 1];
    for (int block = 0; block < blocks.size(); block++) {
      for (int element : blocks.get(block)) {
        blockOf[element] = block;
      }
    }
    spareBlock = blockOf[steps];
    earlierSteps = new int[blocks.size() + 1][steps + 1];
    for (int block = 1; block <= blocks.size(); block++) {
      for (int step = 0; step < steps; step++) {
        earlierSteps[block][step + 1] = earlierSteps[block][step] + (blockOf[step] < block ? 1 : 0);
      }
    }
  }

  /** A car's free block: the first block by whose end the car can have all its energy. */
  public int freeBlock(Cars cars, int car) {
    int low = 0;
    int high = earlierSteps.length - 2;
    while (low < high) {
      int middle = (low + high) >>> 1;
      double wantedKwh = middle < spareBlock ? cars.mostKwh[car] : cars.leastKwh[car];
      if (capacityBefore(middle + 1, cars, car) >= wantedKwh) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** The most that a car can take in all the blocks before {@code block}. */
  private double capacityBefore(int block, Cars cars, int car) {
    int first = cars.first[car];
    int last = cars.last[car];
    double kwh = blockOf[first] < block ? cars.firstKwh[car] : 0;
    if (last > first) {
      kwh += blockOf[last] < block ? cars.lastKwh[car] : 0;
      kwh += (earlierSteps[block][last] - earlierSteps[block][first + 1]) * cars.innerKwh[car];
    }
    return kwh;
  }

  /** The number of a block's steps that come before a step. */
  public int placeIn(int block, int step) {
    return earlierSteps[block + 1][step] - earlierSteps[block][step];
  }

  /**
   * Charges a car at full power in all the blocks before {@code block}, and returns that energy.
   */
  public double fillBefore(int block, StepEnergies energies, int car) {
    Cars cars = energies.cars;
    double takenKwh = capacityBefore(block, cars, car);
    if (takenKwh > 0) {
      double[] page = energies.page(car);
      int base = energies.base(car);
      int first = cars.first[car];
      int last = cars.last[car];
      double innerKwh = cars.innerKwh[car];
      int[] earlier = earlierSteps[block];
      for (int step = first + 1; step < last; step++) {
        page[base + step] = (earlier[step + 1] - earlier[step]) * innerKwh;
      }
      page[base + last] = blockOf[last] < block ? cars.lastKwh[car] : 0;
      page[base + first] = blockOf[first] < block ? cars.firstKwh[car] : 0;
    }
    return takenKwh;
  }
}
