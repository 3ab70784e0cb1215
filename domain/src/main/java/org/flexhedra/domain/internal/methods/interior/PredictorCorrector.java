package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.jspecify.annotations.Nullable;

/** Mehrotra's predictor and corrector, on a program's rows and some of its devices. */
final class PredictorCorrector {
  private static final int MOST_ROUNDS = 200;
  // Of the steepest slope times the devices' energy, and of each row's scale.
  private static final double GAP = 1e-13;
  private static final double RESIDUAL = 1e-11;
  // Rounding can stop it short of those. It then accepts so many times more.
  private static final double ACCEPTED = 1e3;
  // Below this share of the size of the cost, each step is refined once.
  private static final double LATE = 1e-6;
  private static final double SHARE_OF_THE_WAY = 0.99;
  private static final int MOST_LANES = 4;
  private static final int LEAST_ENTRIES_PER_LANE = 3000;
  private static final int BYTES_PER_ENTRY = 410;

  private final DeviceProgram program;
  private final DeviceList devices;
  private final CircuitRows[] branches;
  private final List<List<CircuitRows>> byDepth = new ArrayList<>();
  private final List<ThreadShare> lanes;
  private final double sizeOfCost;
  private final boolean isLinear;
  private final boolean isWorthThreads;

  /** Set once there is a point that keeps the rows. */
  private @Nullable CircuitPrices prices;

  private double[] columnValues = {};
  private boolean timedOut;

  /** {@code fixedKwh} has the energy of each branch's other devices. */
  PredictorCorrector(DeviceProgram program, DeviceList devices, double[][] fixedKwh) {
    this.program = program;
    this.devices = devices;
    long entries = IntStream.range(0, devices.size()).mapToLong(devices::slots).sum();
    requireMemory(entries);
    double slope = program.steepestSlope();
    BindingCircuits wiring = program.rooms.wiring;
    branches = new CircuitRows[wiring.branches];
    int[] depth = new int[wiring.branches];
    for (int own = 0; own < branches.length; own++) {
      CircuitRows parent = own == 0 ? null : branches[wiring.parent[own]];
      branches[own] = new CircuitRows(program, own, parent, fixedKwh[own], slope);
      if (parent != null) {
        parent.children.add(branches[own]);
        depth[own] = depth[wiring.parent[own]] + 1;
      }
      if (depth[own] == byDepth.size()) {
        byDepth.add(new ArrayList<>());
      }
      byDepth.get(depth[own]).add(branches[own]);
    }
    isWorthThreads =
        entries > 2 * LEAST_ENTRIES_PER_LANE || (branches.length > 2 && program.cars.slots > 100);
    lanes = lanesOf(slope);
    lanes.forEach(lane -> lane.branch.lanes.add(lane));
    isLinear = program.connection.isLinear() && !program.costs.mayMiss();
    sizeOfCost = program.sizeOfCost();
  }

  private void requireMemory(long entries) {
    Memory.require(
        bytesFor(
            entries,
            program.connection.rows(),
            program.cars.slots,
            Arrays.stream(program.rooms.mostKwh)
                .mapToLong(own -> (long) own.length * own.length)
                .sum()),
        "The method interior, for "
            + Numbers.count(program.cars.size)
            + " cars on these steps and circuits,");
  }

  /**
   * For this many slots of stays, rows of the connection, slots, and cells in a matrix of each
   * branch.
   */
  static long bytesFor(long entries, long rows, long slots, long cells) {
    return BYTES_PER_ENTRY * entries
        + Double.BYTES * (rows * rows + (MOST_LANES - 1) * slots * slots + 2 * cells);
  }

  /** Their number follows from the sizes alone, so that the answer is the same on any machine. */
  private List<ThreadShare> lanesOf(double slope) {
    List<Supplier<ThreadShare>> makers = new ArrayList<>();
    IntStream.range(0, devices.size())
        .boxed()
        .collect(Collectors.groupingBy(devices::branch, TreeMap::new, Collectors.toList()))
        .forEach(
            (branch, own) -> {
              long entries = own.stream().mapToLong(devices::slots).sum();
              int slots = branches[branch].slots;
              int count =
                  (int)
                      Math.max(
                          1,
                          Math.min(
                              MOST_LANES,
                              entries / Math.max(LEAST_ENTRIES_PER_LANE, slots * slots / 16)));
              for (int lane = 0; lane < count; lane++) {
                int[] share =
                    own.subList(lane * own.size() / count, (lane + 1) * own.size() / count).stream()
                        .mapToInt(Integer::intValue)
                        .toArray();
                boolean isFirst = lane == 0;
                makers.add(() -> new ThreadShare(branches[branch], share, devices, isFirst, slope));
              }
            });
    return Parallel.map(makers.size(), 1, (index, next) -> makers.get(index).get());
  }

  /**
   * Runs, and leaves the best schedules with the devices. Returns their prices, or empty if no
   * point kept the rows.
   */
  Optional<CircuitPrices> run(Deadline deadline, DoubleConsumer progress) {
    double best = Double.POSITIVE_INFINITY;
    double leastResidual = Double.POSITIVE_INFINITY;
    double bestKept = Double.POSITIVE_INFINITY;
    PassTotals lengths = new PassTotals();
    lengths.primalLength = 0;
    lengths.dualLength = 0;
    for (int round = 0, idle = 0; round < MOST_ROUNDS; round++) {
      PassTotals now = move(lengths.primalLength, lengths.dualLength);
      double error = Math.max(now.gap / (GAP * sizeOfCost), now.residual / RESIDUAL);
      // Far from the end, the gap may grow while the rows are being met.
      idle =
          error < 0.9 * best
                  || (now.residual > ACCEPTED * RESIDUAL
                      && lengths.primalLength > 0.02
                      && now.residual < leastResidual)
              ? 0
              : idle + 1;
      leastResidual = Math.min(leastResidual, 0.99 * now.residual);
      best = error < best ? error : best;
      timedOut = deadline.passed();
      if (now.residual <= ACCEPTED * RESIDUAL
          && error < bestKept
          && (error < 1e7 || timedOut || idle > 0)) {
        bestKept = error;
        columnValues = branches[0].variables.value.clone();
        inParallel(lanes, lane -> lane.keep(devices));
        prices =
            new CircuitPrices(
                program.rooms.wiring,
                Arrays.stream(branches).map(branch -> branch.multiplier).toArray(double[][]::new));
      }
      if (!(error > 1) || timedOut || idle > (bestKept < ACCEPTED ? 1 : 8)) {
        break;
      }
      progress.accept(Math.max(0, 1 - Math.log10(best) / 14));
      lengths = findStep(now);
    }
    if (prices == null && timedOut) {
      throw Deadline.noPlanInTime();
    }
    return Optional.ofNullable(prices);
  }

  /** The values of the connection's columns at the best point. */
  double[] columnValues() {
    return columnValues;
  }

  boolean timedOut() {
    return timedOut;
  }

  private PassTotals move(double primalLength, double dualLength) {
    PassTotals tally = new PassTotals();
    for (CircuitRows branch : branches) {
      branch.move(primalLength, dualLength, tally);
    }
    inParallel(lanes, lane -> lane.predict(primalLength, dualLength));
    lanes.forEach(lane -> tally.add(lane.tally));
    for (CircuitRows branch : branches) {
      tally.residual = Math.max(tally.residual, branch.residual());
    }
    return tally;
  }

  /** Finds the next step, and returns the lengths to go. */
  private PassTotals findStep(PassTotals now) {
    leavesFirst(CircuitRows::factor);
    solveBranches();
    PassTotals predicted = settle(1);
    double products =
        now.products
            + predicted.primalLength * predicted.byPrimal
            + predicted.dualLength * (predicted.byDual + predicted.primalLength * predicted.byBoth);
    double share = Math.max(0, products / now.products);
    double target = share * share * share * now.products / now.bounds;
    for (CircuitRows branch : branches) {
      branch.variables.correct(target);
    }
    inParallel(lanes, lane -> lane.correct(target));
    solveBranches();
    if (now.products < LATE * sizeOfCost) {
      inParallel(lanes, ThreadShare::refine);
      solveBranches();
    }
    return settle(SHARE_OF_THE_WAY);
  }

  private void solveBranches() {
    leavesFirst(CircuitRows::solveUp);
    byDepth.forEach(level -> inParallel(level, CircuitRows::solveDown));
  }

  /** Completes the step. Its lengths go this share of the way to the nearest bound. */
  private PassTotals settle(double share) {
    PassTotals tally = new PassTotals();
    inParallel(lanes, ThreadShare::settle);
    lanes.forEach(lane -> tally.add(lane.tally));
    for (CircuitRows branch : branches) {
      branch.variables.settle(tally);
    }
    double both =
        isLinear ? Double.POSITIVE_INFINITY : Math.min(tally.primalLength, tally.dualLength);
    tally.primalLength = Math.min(1, share * Math.min(both, tally.primalLength));
    tally.dualLength = Math.min(1, share * Math.min(both, tally.dualLength));
    return tally;
  }

  private void leavesFirst(Consumer<CircuitRows> work) {
    for (int depth = byDepth.size() - 1; depth >= 0; depth--) {
      inParallel(byDepth.get(depth), work);
    }
  }

  private <T> void inParallel(List<T> parts, Consumer<T> work) {
    Parallel.forEach(
        parts.size(),
        isWorthThreads ? 1 : Math.max(1, parts.size()),
        (from, to) -> parts.subList(from, to).forEach(work));
  }
}
