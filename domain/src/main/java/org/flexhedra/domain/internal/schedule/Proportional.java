package org.flexhedra.domain.internal.schedule;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Mixture;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * The paper's scheduler (Theorem 3): each car mixes its own vertices with the dispatch's weights.
 * Cars with the same window in the same free block share one table, and then cost O(stay) each.
 */
public final class Proportional {
  private static final int CARS_PER_CHUNK = 8192;
  private static final int GROUPS_PER_CHUNK = 64;

  private final Cars cars;
  private final List<Mixture> blocks;
  private final BlockIndex index;
  private final StepEnergies energies;
  private final int[] groupsBeforeBlock;
  private final int[] freeBlock;

  // 0 for a car with no step in its free block.
  private final int[] group;

  private Proportional(Cars cars, Dispatch dispatch) {
    this.cars = cars;
    blocks = dispatch.blocks();
    index = new BlockIndex(blocks, cars.horizon.steps());
    energies = new StepEnergies(cars);
    groupsBeforeBlock = new int[blocks.size() + 1];
    groupsBeforeBlock[0] = 1;
    for (int block = 0; block < blocks.size(); block++) {
      int size = blocks.get(block).elements.length;
      groupsBeforeBlock[block + 1] = groupsBeforeBlock[block] + size * size;
    }
    freeBlock = new int[cars.size];
    group = new int[cars.size];
  }

  /** What each car takes in each step under a dispatch on the cars' horizon. */
  public static StepEnergies schedule(Cars cars, Dispatch dispatch) {
    Proportional scheduler = new Proportional(cars, dispatch);
    Parallel.forEach(cars.size, CARS_PER_CHUNK, scheduler::fillEarlyBlocks);
    scheduler.fillFreeBlocks();
    return scheduler.energies;
  }

  private void fillEarlyBlocks(int from, int to) {
    int[] blockOf = index.blockOf;
    for (int car = from; car < to; car++) {
      int block = index.freeBlock(cars, car);
      int first = cars.first[car];
      int last = cars.last[car];
      if (index.capacityBefore(block, cars, car) > 0) {
        double[] page = energies.page(car);
        int base = energies.base(car);
        double innerKwh = cars.innerKwh[car];
        for (int step = first + 1; step < last; step++) {
          page[base + step] = blockOf[step] < block ? innerKwh : 0;
        }
        page[base + last] = blockOf[last] < block ? cars.lastKwh[car] : 0;
        page[base + first] = blockOf[first] < block ? cars.firstKwh[car] : 0;
      }
      int windowFrom = index.placeIn(block, first);
      int windowTo = index.placeIn(block, last + 1) - 1;
      freeBlock[car] = block;
      if (windowFrom <= windowTo && cars.mostKwh[car] > 0) {
        int size = blocks.get(block).elements.length;
        group[car] = groupsBeforeBlock[block] + windowFrom * size + windowTo;
      }
    }
  }

  private void fillFreeBlocks() {
    int groups = groupsBeforeBlock[blocks.size()];
    int[] carsBefore = new int[groups + 1];
    for (int own : group) {
      carsBefore[own + 1]++;
    }
    Arrays.parallelPrefix(carsBefore, Integer::sum);
    int[] next = carsBefore.clone();
    int[] byGroup = new int[cars.size];
    for (int car = 0; car < cars.size; car++) {
      byGroup[next[group[car]]++] = car;
    }
    Parallel.forEach(
        groups,
        Math.max(GROUPS_PER_CHUNK, groups / 256),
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
    double[] takenKwh = new double[members.length];
    double mostFullSteps = 0;
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      takenKwh[member] = index.capacityBefore(block, cars, car);
      mostFullSteps =
          Math.max(mostFullSteps, (cars.mostKwh[car] - takenKwh[member]) / cars.innerKwh[car]);
    }
    boolean hasSpare = block == index.spareBlock;
    weights.tabulate(
        blocks.get(block), hasSpare ? steps.length - 1 : -1, from, to, (int) mostFullSteps);
    double[] profileKwh = new double[to - from + 1];
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      double firstKwh = cars.capacityKwh(car, steps[from]);
      double lastKwh = cars.capacityKwh(car, steps[to]);
      double mostKwh = cars.mostKwh[car] - takenKwh[member];
      double leastKwh = cars.leastKwh[car] - takenKwh[member];
      double beforeSpareKwh = block <= index.spareBlock ? mostKwh : leastKwh;
      weights.addProfile(profileKwh, false, beforeSpareKwh, firstKwh, lastKwh, cars.innerKwh[car]);
      if (hasSpare) {
        weights.addProfile(profileKwh, true, leastKwh, firstKwh, lastKwh, cars.innerKwh[car]);
      }
      double[] page = energies.page(car);
      int base = energies.base(car);
      for (int place = 0; place < profileKwh.length; place++) {
        page[base + steps[from + place]] = profileKwh[place];
        profileKwh[place] = 0;
      }
    }
  }
}
