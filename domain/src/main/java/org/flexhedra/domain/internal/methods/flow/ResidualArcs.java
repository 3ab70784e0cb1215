package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Records in which time steps each car could charge less, and in which it could charge more. {@link
 * MaxFlow} looks up here what moves of energy are still possible.
 *
 * <p>This is the flow's residual graph, stored as bit sets for speed. A <em>node</em> is a step, or
 * a circuit in a step. A <em>member</em> is one of the flow's cars, numbered from 0. A
 * <em>word</em> is 64 consecutive nodes. For each word that its stay touches, a member has an
 * <em>entry</em>: one {@code long} in {@link #gives} and one in {@link #takes}.
 */
final class ResidualArcs {
  // Less than this share of a car's energy is rounding. Arcs for such amounts would lead the flow
  // into dead ends.
  private static final double NEGLIGIBLE_SHARE = 1e-13;
  // Even if a car has no minimum power, a step below this share of full power breaks its run.
  private static final double LEAST_POWER_SHARE = 0.05;

  private static final int LEAST_MEMBERS_PER_CHUNK = 8192;

  final FlowNodes links;
  final int nodes;
  final int[] members;
  // A member's entries run from entriesBefore[member] up to entriesBefore[member + 1].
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
  private final int spareNode;
  private final boolean isPlain;
  private AllowedMoves moves = AllowedMoves.ALL;
  // Caches the last car's least share of full power, as one car is asked about many times in a row.
  private int cachedCar = -1;
  private double cachedLeastShare;

  // Used only while moves are restricted. By entry: the nodes in which the car has energy, and the
  // nodes in which it could have.
  private long[] hasEnergy = {};
  private long[] canHaveEnergy = {};

  ResidualArcs(StepEnergies energies, double[] spareKwh, FlowNodes links, int[] members) {
    this.cars = energies.cars;
    this.energies = energies;
    this.spareKwh = spareKwh;
    this.links = links;
    this.elements = links.elements;
    this.members = members;
    nodes = elements.length;
    isPlain = links.network.isPlain();
    spareNode =
        links.outer > 0 && elements[links.outer - 1] == links.network.steps ? links.outer - 1 : -1;
    IntUnaryOperator nodeFrom = Orders.placesIn(elements, members.length);
    int[] fromNode = new int[members.length];
    int[] endNode = new int[members.length];
    entriesBefore = new int[members.length + 1];
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      fromNode[member] = nodeFrom.applyAsInt(links.network.shift(car) + cars.first[car]);
      endNode[member] = nodeFrom.applyAsInt(links.network.shift(car) + cars.last[car] + 1);
      entriesBefore[member + 1] =
          entriesBefore[member] + wordsOf(car, fromNode[member], endNode[member]);
    }
    entryWord = new int[entriesBefore[members.length]];
    gives = new long[entryWord.length];
    takes = new long[entryWord.length];
    heldKwh = new double[nodes];
    roomKwh = new double[nodes];
    Parallel.map(
            members.length,
            Math.max(LEAST_MEMBERS_PER_CHUNK, (members.length + 3) / 4),
            (from, to) -> {
              double[][] sums = {new double[nodes], new double[nodes]};
              for (int member = from; member < to; member++) {
                initialiseMember(member, fromNode[member], endNode[member], sums[0], sums[1]);
              }
              return sums;
            })
        .forEach(
            sums -> {
              Vectors.addScaled(heldKwh, 1, sums[0]);
              Vectors.addScaled(roomKwh, 1, sums[1]);
            });
  }

  private int stepOf(int car, int node) {
    return isPlain ? elements[node] : elements[node] - links.network.shift(car);
  }

  private boolean usesSpare(int car) {
    return spareNode >= 0 && cars.leastKwh[car] < cars.mostKwh[car];
  }

  private int wordsOf(int car, int from, int end) {
    int stepWords = end > from ? ((end - 1) >> 6) - (from >> 6) + 1 : 0;
    return stepWords + (usesSpare(car) ? 1 : 0);
  }

  /** Sets a member's bit sets, and adds its energy and its room in each node to the sums. */
  private void initialiseMember(
      int member, int from, int end, double[] heldSums, double[] roomSums) {
    int car = members[member];
    double[] page = energies.page(car);
    int base = energies.base(car);
    double negligibleKwh = NEGLIGIBLE_SHARE * cars.mostKwh[car];
    int shift = links.network.shift(car);
    int entry = entriesBefore[member];
    for (int node = from; node < end; entry++) {
      entryWord[entry] = node >> 6;
      long give = 0;
      long take = 0;
      for (int wordEnd = Math.min(end, (node | 63) + 1); node < wordEnd; node++) {
        int step = elements[node] - shift;
        double held = page[base + step];
        double room = cars.capacityKwh(car, step) - held;
        heldSums[node] += held;
        roomSums[node] += room;
        give |= (held > negligibleKwh ? 1L : 0L) << node;
        take |= (room > negligibleKwh ? 1L : 0L) << node;
      }
      gives[entry] = give;
      takes[entry] = take;
    }
    if (usesSpare(car)) {
      entryWord[entry] = spareNode >> 6;
      heldSums[spareNode] += held(car, spareNode);
      roomSums[spareNode] += room(car, spareNode);
      refresh(car, entry, spareNode);
    }
  }

  /** The energy that a car can give up in a node. */
  double held(int car, int node) {
    if (node == spareNode) {
      return spareKwh[car];
    }
    int step = stepOf(car, node);
    boolean mayEmpty =
        moves == AllowedMoves.ALL
            || (moves == AllowedMoves.OFF_ENDS
                && !(charges(car, step - 1, 0) && charges(car, step + 1, 0)));
    return energies.kwh(car, step) - (mayEmpty ? 0 : floorKwh(car, step));
  }

  /** The least energy that a step must keep for the car's run to stay unbroken. */
  private double floorKwh(int car, int step) {
    if (car != cachedCar) {
      double minKw = cars.minPowerKw(car);
      cachedCar = car;
      cachedLeastShare =
          minKw > 0 ? Math.max(LEAST_POWER_SHARE, minKw / cars.maxPowerKw(car)) : LEAST_POWER_SHARE;
    }
    return cars.capacityKwh(car, step) * cachedLeastShare;
  }

  /** Whether a car has energy in a step, and more than this share of {@link #floorKwh}. */
  private boolean charges(int car, int step, double shareOfFloor) {
    return step >= cars.first[car]
        && step <= cars.last[car]
        && energies.kwh(car, step)
            > 1e-9 * cars.innerKwh[car]
                + (shareOfFloor > 0 ? shareOfFloor * floorKwh(car, step) : 0);
  }

  /**
   * Changes the allowed moves, and updates the arcs. Calls must follow the order of {@link
   * AllowedMoves}, and the nodes must not include the spare.
   */
  void allow(AllowedMoves allowed) {
    if (moves == AllowedMoves.ALL) {
      hasEnergy = gives.clone();
      canHaveEnergy = new long[gives.length];
      Arrays.setAll(canHaveEnergy, entry -> gives[entry] | takes[entry]);
      Arrays.fill(takes, 0);
    }
    moves = allowed;
    long[] borders = borders();
    for (int member = 0; member < members.length; member++) {
      for (int entry = entriesBefore[member]; entry < entriesBefore[member + 1]; entry++) {
        int word = entryWord[entry];
        for (long left = mayChange(entry, borders[word]); left != 0; left &= left - 1) {
          int node = word << 6 | Long.numberOfTrailingZeros(left);
          if (moves != AllowedMoves.BESIDE_RUNS) {
            refreshGives(members[member], entry, node);
          }
          if (moves != AllowedMoves.OFF_ENDS) {
            refreshTakes(members[member], entry, node);
          }
        }
      }
    }
  }

  /** The nodes whose previous or next step is not the adjacent bit of the same word. */
  private long[] borders() {
    long[] borders = new long[(nodes + 63) >> 6];
    Arrays.fill(borders, 1L | Long.MIN_VALUE);
    for (int node = 0; node < nodes; node++) {
      if (node == 0 || node == nodes - 1 || elements[node + 1] - elements[node - 1] > 2) {
        borders[node >> 6] |= 1L << node;
      }
    }
    return borders;
  }

  /** The nodes of an entry whose arcs may differ from the arcs under the previous allowed moves. */
  private long mayChange(int entry, long borders) {
    long held = hasEnergy[entry];
    return switch (moves) {
      case WITHIN_RUNS -> held;
      case BESIDE_RUNS -> (held << 1 | held >>> 1 | borders) & ~held & canHaveEnergy[entry];
      case OFF_ENDS -> held & (~(held << 1 & held >>> 1) | borders);
      case ALL -> canHaveEnergy[entry];
    };
  }

  /** The energy that a car can add in a node. */
  double room(int car, int node) {
    if (node == spareNode) {
      return cars.mostKwh[car] - cars.leastKwh[car] - spareKwh[car];
    }
    int step = stepOf(car, node);
    boolean mayTake =
        moves == AllowedMoves.ALL
            || charges(car, step, 0)
            || (moves != AllowedMoves.WITHIN_RUNS
                && (charges(car, step - 1, 0.999) || charges(car, step + 1, 0.999)));
    return mayTake ? cars.capacityKwh(car, step) - energies.kwh(car, step) : 0;
  }

  /** Adds energy to a car in a node of one of its entries. */
  void add(int car, int entry, int node, double kwh) {
    if (node == spareNode) {
      spareKwh[car] += kwh;
    } else {
      energies.page(car)[energies.base(car) + stepOf(car, node)] += kwh;
    }
    refresh(car, entry, node);
    if (moves != AllowedMoves.ALL) {
      boolean held = energies.kwh(car, stepOf(car, node)) > NEGLIGIBLE_SHARE * cars.mostKwh[car];
      hasEnergy[entry] = withBit(hasEnergy[entry], node, held);
      for (int beside = node - 1; beside <= node + 1; beside += 2) {
        if (beside >= 0
            && beside < nodes
            && stepOf(car, beside) >= cars.first[car]
            && stepOf(car, beside) <= cars.last[car]) {
          refresh(car, entry + (beside >> 6) - (node >> 6), beside);
        }
      }
    }
  }

  private void refresh(int car, int entry, int node) {
    refreshGives(car, entry, node);
    refreshTakes(car, entry, node);
  }

  private void refreshGives(int car, int entry, int node) {
    gives[entry] =
        withBit(gives[entry], node, held(car, node) > NEGLIGIBLE_SHARE * cars.mostKwh[car]);
  }

  private void refreshTakes(int car, int entry, int node) {
    takes[entry] =
        withBit(takes[entry], node, room(car, node) > NEGLIGIBLE_SHARE * cars.mostKwh[car]);
  }

  private static long withBit(long set, int node, boolean isIn) {
    return isIn ? set | 1L << node : set & ~(1L << node);
  }

  /**
   * The cars that can move energy among the nodes whose flag is {@code wanted}: they can give in
   * one such node and take in another.
   */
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
