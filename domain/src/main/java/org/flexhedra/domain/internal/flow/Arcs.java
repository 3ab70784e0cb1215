package org.flexhedra.domain.internal.flow;

import java.util.Arrays;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * Where each car of a block can give energy up, and where it can take more. Nodes are the block's
 * elements, and members its cars, both numbered from 0. A member has one <em>entry</em>, a pair of
 * 64-bit sets, for each word of 64 nodes that it touches.
 */
final class Arcs {
  // Slivers of a car's energy are rounding. As arcs they would lure the flow into dead ends.
  private static final double SLIVER = 1e-13;
  // Without a minimum power, a run still counts as broken below this share of full power.
  private static final double LEAST_SHARE = 0.05;

  final int nodes;
  final int[] members;
  final int[] entriesBefore;
  final int[] entryWord;
  final long[] gives;
  final long[] takes;

  /** The energy that the members have in each node, and the energy that they could add there. */
  final double[] heldKwh;

  final double[] roomKwh;

  private final Cars cars;
  private final StepEnergies energies;
  private final double[] spareKwh;
  private final int[] elements;
  private final int stepNodes;
  private Moves moves = Moves.ALL;

  /** {@code elements} are rising steps, and then perhaps the spare. */
  Arcs(StepEnergies energies, double[] spareKwh, int[] elements, int[] members) {
    this.cars = energies.cars;
    this.energies = energies;
    this.spareKwh = spareKwh;
    this.elements = elements;
    this.members = members;
    nodes = elements.length;
    stepNodes = elements[nodes - 1] == cars.horizon.steps() ? nodes - 1 : nodes;
    int[] fromNode = new int[members.length];
    int[] endNode = new int[members.length];
    entriesBefore = new int[members.length + 1];
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      fromNode[member] = firstNodeFrom(cars.first[car]);
      endNode[member] = firstNodeFrom(cars.last[car] + 1);
      entriesBefore[member + 1] =
          entriesBefore[member] + wordsOf(car, fromNode[member], endNode[member]);
    }
    entryWord = new int[entriesBefore[members.length]];
    gives = new long[entryWord.length];
    takes = new long[entryWord.length];
    heldKwh = new double[nodes];
    roomKwh = new double[nodes];
    for (int member = 0; member < members.length; member++) {
      describe(member, fromNode[member], endNode[member]);
    }
  }

  private int firstNodeFrom(int step) {
    int found = Arrays.binarySearch(elements, 0, stepNodes, step);
    return found >= 0 ? found : -found - 1;
  }

  private boolean usesSpare(int car) {
    return stepNodes < nodes && cars.leastKwh[car] < cars.mostKwh[car];
  }

  private int wordsOf(int car, int from, int end) {
    int stepWords = end > from ? ((end - 1) >> 6) - (from >> 6) + 1 : 0;
    return stepWords + (usesSpare(car) ? 1 : 0);
  }

  private void describe(int member, int from, int end) {
    int car = members[member];
    double[] page = energies.page(car);
    int base = energies.base(car);
    double sliver = SLIVER * cars.mostKwh[car];
    int entry = entriesBefore[member];
    for (int node = from; node < end; entry++) {
      entryWord[entry] = node >> 6;
      long give = 0;
      long take = 0;
      for (int wordEnd = Math.min(end, (node | 63) + 1); node < wordEnd; node++) {
        double held = page[base + elements[node]];
        double room = cars.capacityKwh(car, elements[node]) - held;
        heldKwh[node] += held;
        roomKwh[node] += room;
        give |= (held > sliver ? 1L : 0L) << node;
        take |= (room > sliver ? 1L : 0L) << node;
      }
      gives[entry] = give;
      takes[entry] = take;
    }
    if (usesSpare(car)) {
      entryWord[entry] = stepNodes >> 6;
      heldKwh[stepNodes] += held(car, stepNodes);
      roomKwh[stepNodes] += room(car, stepNodes);
      refresh(car, entry, stepNodes);
    }
  }

  /** The energy that a car can give up in a node. */
  double held(int car, int node) {
    if (node == stepNodes) {
      return spareKwh[car];
    }
    int step = elements[node];
    boolean mayEmpty =
        moves == Moves.ALL
            || (moves == Moves.OFF_ENDS
                && !(charges(car, step - 1, 0) && charges(car, step + 1, 0)));
    return energies.kwh(car, step) - (mayEmpty ? 0 : floorKwh(car, step));
  }

  private double floorKwh(int car, int step) {
    return cars.capacityKwh(car, step)
        * Math.max(LEAST_SHARE, cars.minPowerKw(car) / cars.maxPowerKw(car));
  }

  /** Whether a car has energy in a step, and this share of its floor. */
  private boolean charges(int car, int step, double shareOfFloor) {
    return step >= cars.first[car]
        && step <= cars.last[car]
        && energies.kwh(car, step)
            > 1e-9 * cars.innerKwh[car]
                + (shareOfFloor > 0 ? shareOfFloor * floorKwh(car, step) : 0);
  }

  /** Sets the moves that are allowed, on a block without the spare. */
  void allow(Moves allowed) {
    moves = allowed;
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      int first = cars.first[car];
      int last = cars.last[car];
      int from = firstNodeFrom(first);
      double[] page = energies.page(car);
      int base = energies.base(car);
      Arrays.fill(gives, entriesBefore[member], entriesBefore[member + 1], 0);
      Arrays.fill(takes, entriesBefore[member], entriesBefore[member + 1], 0);
      for (int node = from; node < stepNodes && elements[node] <= last; node++) {
        int step = elements[node];
        // Most steps are idle and far from a run, where only a free move can do anything.
        if (allowed == Moves.ALL
            || page[base + step]
                    + page[base + Math.max(first, step - 1)]
                    + page[base + Math.min(last, step + 1)]
                > 0) {
          refresh(car, entriesBefore[member] + (node >> 6) - (from >> 6), node);
        }
      }
    }
  }

  /** The energy that a car can add in a node. */
  double room(int car, int node) {
    if (node == stepNodes) {
      return cars.mostKwh[car] - cars.leastKwh[car] - spareKwh[car];
    }
    int step = elements[node];
    boolean mayTake =
        moves == Moves.ALL
            || charges(car, step, 0)
            || (moves != Moves.WITHIN_RUNS
                && (charges(car, step - 1, 0.999) || charges(car, step + 1, 0.999)));
    return mayTake ? cars.capacityKwh(car, step) - energies.kwh(car, step) : 0;
  }

  /** Adds energy to a car in a node of one of its entries. */
  void add(int car, int entry, int node, double kwh) {
    if (node == stepNodes) {
      spareKwh[car] += kwh;
    } else {
      energies.page(car)[energies.base(car) + elements[node]] += kwh;
    }
    refresh(car, entry, node);
    if (moves != Moves.ALL) {
      for (int beside = node - 1; beside <= node + 1; beside += 2) {
        if (beside >= 0
            && beside < stepNodes
            && elements[beside] >= cars.first[car]
            && elements[beside] <= cars.last[car]) {
          refresh(car, entry + (beside >> 6) - (node >> 6), beside);
        }
      }
    }
  }

  private void refresh(int car, int entry, int node) {
    double sliver = SLIVER * cars.mostKwh[car];
    long bit = 1L << node;
    gives[entry] = held(car, node) > sliver ? gives[entry] | bit : gives[entry] & ~bit;
    takes[entry] = room(car, node) > sliver ? takes[entry] | bit : takes[entry] & ~bit;
  }

  /** The cars that can move energy within a set of nodes: give in it, and take in it. */
  int[] carsFreeIn(boolean[] flags, boolean wanted) {
    long[] set = new long[(nodes + 63) >> 6];
    for (int node = 0; node < nodes; node++) {
      set[node >> 6] |= (flags[node] == wanted ? 1L : 0L) << node;
    }
    int[] free = new int[members.length];
    int count = 0;
    for (int member = 0; member < members.length; member++) {
      long give = 0;
      long take = 0;
      int touched = 0;
      for (int entry = entriesBefore[member]; entry < entriesBefore[member + 1]; entry++) {
        long inSet = set[entryWord[entry]];
        give |= gives[entry] & inSet;
        take |= takes[entry] & inSet;
        touched += Long.bitCount((gives[entry] | takes[entry]) & inSet);
      }
      if (give != 0 && take != 0 && touched > 1) {
        free[count++] = members[member];
      }
    }
    return Arrays.copyOf(free, count);
  }
}
