package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of the built-in solver: improves the charging schedules of a list of cars and
 * batteries round by round, until they keep all constraints and cost as little as possible. Each
 * round solves a system of linear equations to find how all schedules should change.
 *
 * <p>This is the interior-point method of S. Mehrotra, "On the implementation of a primal-dual
 * interior point method" (1992). Each round factors the Newton system once. It solves for the
 * <em>predictor</em>, which aims straight at the optimum, and then for the <em>corrector</em>,
 * which also stays clear of the bounds. A round takes O(stay²) for each device in {@link
 * DeviceChains}, and O(slots³) for each branch in {@link CircuitRows}.
 */
final class PredictorCorrector {
  private static final int MOST_ROUNDS = 200;
  // The stopping tolerances. The gap is relative to the steepest slope times the devices' energy,
  // and a residual to its row's scale.
  private static final double GAP_TOLERANCE = 1e-13;
  private static final double RESIDUAL_TOLERANCE = 1e-11;
  // Rounding can stall the method short of those tolerances. It then accepts errors this many times
  // larger.
  private static final double STALLED_TOLERANCE_FACTOR = 1e3;
  // Once the complementarity is below this share of the cost's size, each step gets one iterative
  // refinement.
  private static final double REFINE_BELOW = 1e-6;
  private static final double FRACTION_TO_BOUNDARY = 0.99;
  private static final int MOST_SHARES = 4;
  private static final int DEVICES_PER_WIDE_SHARE = 16;
  private static final int LEAST_ENTRIES_PER_SHARE = 3000;
  private static final int BYTES_PER_ENTRY = 410;

  private final DeviceProgram program;
  private final DeviceList devices;
  private final LimitTree tree;
  private final CircuitRows[] branches;
  private final List<List<CircuitRows>> byDepth = new ArrayList<>();
  private final List<ThreadShare> shares;
  private final double sizeOfCost;
  private final boolean isLinear;
  private final boolean isWorthThreads;

  /** The multipliers at the best point so far, or null until a point satisfies the rows. */
  private @Nullable CircuitPrices prices;

  private double[] columnValues = {};
  private boolean timedOut;

  /**
   * {@code fixedKwh} has, by branch and slot, the energy of the devices that are held still. With
   * lines, none may be.
   */
  PredictorCorrector(DeviceProgram program, DeviceList devices, double[][] fixedKwh) {
    this.program = program;
    this.devices = devices;
    long entries = IntStream.range(0, devices.size()).mapToLong(devices::slots).sum();
    tree = new LimitTree(program, devices);
    requireMemory(entries);
    double slope = program.steepestSlope();
    branches = new CircuitRows[tree.nodes.size()];
    int[] depth = new int[branches.length];
    for (int own = 0; own < branches.length; own++) {
      CircuitRows parent = own == 0 ? null : branches[tree.parent.get(own)];
      RowEntries node = tree.nodes.get(own);
      int branch = tree.branch.get(own);
      int from = branch < 0 ? 0 : node.firstSlot - program.rooms.wiring.first[branch];
      branches[own] =
          new CircuitRows(
              program.connection,
              node,
              parent,
              own == 0 ? tree.connectionSystem() : null,
              branch < 0
                  ? new double[0]
                  : Arrays.copyOfRange(fixedKwh[branch], from, from + node.own),
              slope);
      if (parent != null) {
        parent.children.add(branches[own]);
        depth[own] = depth[tree.parent.get(own)] + 1;
      }
      if (depth[own] == byDepth.size()) {
        byDepth.add(new ArrayList<>());
      }
      byDepth.get(depth[own]).add(branches[own]);
    }
    isWorthThreads =
        entries > 2 * LEAST_ENTRIES_PER_SHARE
            || (branches.length > 2 && tree.nodes.stream().anyMatch(node -> node.size > 100));
    shares = threadShares(slope);
    shares.forEach(share -> share.branch.shares.add(share));
    isLinear = program.connection.isLinear() && !program.costs.mayMiss();
    sizeOfCost = program.sizeOfCost();
  }

  private void requireMemory(long entries) {
    if (tree.nodes.stream().skip(1).anyMatch(node -> node.slots > InteriorSolver.MOST_STEPS)
        || IntStream.range(0, devices.size())
            .anyMatch(device -> devices.slots(device) > InteriorSolver.MOST_STEPS)) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "The method interior takes at most "
              + Numbers.count(InteriorSolver.MOST_STEPS)
              + " steps in one stay, or in a row in which a limited circuit always has a car. Set a"
              + " longer "
              + Option.STEP
              + " or an earlier "
              + Option.END
              + ".");
    }
    Memory.require(
        bytesFor(
            entries,
            0,
            Math.min(program.cars.slots, InteriorSolver.MOST_STEPS),
            tree.nodes.stream()
                .skip(1)
                .mapToLong(
                    node ->
                        (long) node.size * node.size
                            + (node.isPlain()
                                ? 0
                                : (long) LineUse.values().length * node.slots * node.slots / 2))
                .sum()),
        "The method interior, for "
            + Numbers.count(program.cars.size)
            + " cars on these steps and circuits,");
  }

  /**
   * Estimates the memory of a run.
   *
   * @param entries the slots of all stays together
   * @param rows the connection's rows
   * @param cells the sum over the branches of their slots squared
   */
  static long bytesFor(long entries, long rows, long slots, long cells) {
    return BYTES_PER_ENTRY * entries
        + Double.BYTES * (rows * rows + (MOST_SHARES - 1) * slots * slots + 2 * cells);
  }

  /**
   * Divides the devices among threads. The number of shares depends on the problem's size alone, so
   * the answer is the same on any machine.
   */
  private List<ThreadShare> threadShares(double slope) {
    List<Supplier<ThreadShare>> makers = new ArrayList<>();
    Set<CircuitRows> hasShare = new HashSet<>();
    IntStream.range(0, devices.size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                device -> (long) devices.group(device) * branches.length + tree.nodeOf(device),
                TreeMap::new,
                Collectors.toList()))
        .values()
        .forEach(
            own -> {
              LineUse lineUse = program.rooms.lines.groups.get(devices.group(own.get(0))).lineUse();
              CircuitRows branch = branches[tree.nodeOf(own.get(0))];
              for (int[] indices : partsOf(own, branch.entries.slots)) {
                boolean isFirst = hasShare.add(branch);
                makers.add(
                    () -> new ThreadShare(branch, lineUse, indices, devices, isFirst, slope));
              }
            });
    return Parallel.map(makers.size(), 1, (index, next) -> makers.get(index).get());
  }

  /**
   * A share has a dense matrix of its slots and its trips. Where those are many, each share takes a
   * few devices that arrive together.
   */
  private List<int[]> partsOf(List<Integer> own, int slots) {
    boolean isWide =
        slots > InteriorSolver.MOST_STEPS
            || own.stream()
                .anyMatch(
                    device -> devices.tripAfter(device) >= 0 || devices.tripBefore(device) >= 0);
    List<Integer> inTurn =
        isWide ? own.stream().sorted(Comparator.comparingInt(devices::first)).toList() : own;
    long entries = own.stream().mapToLong(devices::slots).sum();
    int count =
        isWide
            ? (own.size() - 1) / DEVICES_PER_WIDE_SHARE + 1
            : (int)
                Math.max(
                    1,
                    Math.min(
                        MOST_SHARES,
                        entries / Math.max(LEAST_ENTRIES_PER_SHARE, slots * slots / 16)));
    return IntStream.range(0, count)
        .mapToObj(
            part ->
                inTurn
                    .subList(
                        (int) ((long) part * own.size() / count),
                        (int) ((part + 1L) * own.size() / count))
                    .stream()
                    .mapToInt(Integer::intValue)
                    .sorted()
                    .toArray())
        .toList();
  }

  /**
   * Optimises, and stores the best schedules in the device list. Returns the prices that go with
   * them, or empty if no point satisfied the rows.
   */
  Optional<CircuitPrices> run(Deadline deadline, DoubleConsumer progress) {
    double leastError = Double.POSITIVE_INFINITY;
    double leastResidual = Double.POSITIVE_INFINITY;
    double keptError = Double.POSITIVE_INFINITY;
    PassTotals lengths = new PassTotals();
    lengths.primalLength = 0;
    lengths.dualLength = 0;
    for (int round = 0, stalledRounds = 0; round < MOST_ROUNDS; round++) {
      PassTotals now = move(lengths.primalLength, lengths.dualLength);
      double error =
          Math.max(now.gap / (GAP_TOLERANCE * sizeOfCost), now.residual / RESIDUAL_TOLERANCE);
      // Counts the rounds without progress. Early on, a falling residual is progress even if the
      // gap grows.
      stalledRounds =
          error < 0.9 * leastError
                  || (now.residual > STALLED_TOLERANCE_FACTOR * RESIDUAL_TOLERANCE
                      && lengths.primalLength > 0.02
                      && now.residual < leastResidual)
              ? 0
              : stalledRounds + 1;
      leastResidual = Math.min(leastResidual, 0.99 * now.residual);
      leastError = error < leastError ? error : leastError;
      timedOut = deadline.passed();
      if (now.residual <= STALLED_TOLERANCE_FACTOR * RESIDUAL_TOLERANCE
          && error < keptError
          && (error < 1e7 || timedOut || stalledRounds > 0)) {
        keptError = error;
        columnValues = branches[0].variables.value.clone();
        inParallel(shares, share -> share.keep(devices));
        prices = presentPrices();
      }
      if (!(error > 1)
          || timedOut
          || stalledRounds > (keptError < STALLED_TOLERANCE_FACTOR ? 1 : 8)) {
        break;
      }
      progress.accept(Math.max(0, 1 - Math.log10(leastError) / 14));
      lengths = findStep(now);
    }
    if (prices == null && timedOut) {
      throw Deadline.noPlanInTime();
    }
    return Optional.ofNullable(prices);
  }

  private CircuitPrices presentPrices() {
    LineRooms lines = program.rooms.lines;
    double[][] surcharges = new double[lines.rows.size()][];
    for (int place = 0; place < lines.circuits.size(); place++) {
      for (LineRooms.Row row : lines.circuits.get(place).rows()) {
        double[] own = new double[row.slots().length];
        for (int node : tree.nodesOfLines(place)) {
          int[] entries = branches[node].entries.entriesOf(row);
          Arrays.setAll(
              own, at -> entries[at] < 0 ? own[at] : branches[node].surcharge(entries[at]));
        }
        surcharges[row.number()] = own;
      }
    }
    BindingCircuits wiring = program.rooms.wiring;
    double[][] multipliers = new double[wiring.branches][];
    multipliers[0] = Arrays.copyOf(branches[0].multiplier, program.connection.rows());
    for (int branch = 1; branch < wiring.branches; branch++) {
      // Where a circuit has no car, it has its parent's price.
      int from = wiring.first[branch] - wiring.first[wiring.parent[branch]];
      multipliers[branch] =
          Arrays.copyOfRange(
              multipliers[wiring.parent[branch]],
              from,
              from + program.rooms.mostKwh[branch].length);
      for (int node : tree.nodesOfBranch(branch)) {
        RowEntries entries = branches[node].entries;
        System.arraycopy(
            branches[node].multiplier,
            0,
            multipliers[branch],
            entries.firstSlot - wiring.first[branch],
            entries.own);
      }
    }
    return new CircuitPrices(program.rooms, multipliers, surcharges);
  }

  /** The values of the connection's variables at the best point. */
  double[] columnValues() {
    return columnValues;
  }

  boolean timedOut() {
    return timedOut;
  }

  private PassTotals move(double primalLength, double dualLength) {
    PassTotals totals = new PassTotals();
    for (CircuitRows branch : branches) {
      branch.move(primalLength, dualLength, totals);
    }
    inParallel(shares, share -> share.predict(primalLength, dualLength));
    shares.forEach(share -> totals.add(share.totals));
    for (int node = branches.length - 1; node >= 0; node--) {
      totals.residual = Math.max(totals.residual, branches[node].residual());
    }
    return totals;
  }

  /** Finds the next Newton step, and returns its primal and dual lengths. */
  private PassTotals findStep(PassTotals now) {
    leavesFirst(CircuitRows::factor);
    solveBranches();
    PassTotals predicted = finishStep(1);
    double complementarity =
        now.complementarity
            + predicted.primalLength * predicted.byPrimal
            + predicted.dualLength * (predicted.byDual + predicted.primalLength * predicted.byBoth);
    // Mehrotra's rule: the further the predictor gets, the lower the corrector aims.
    double reduction = Math.max(0, complementarity / now.complementarity);
    double target = reduction * reduction * reduction * now.complementarity / now.bounds;
    for (CircuitRows branch : branches) {
      branch.variables.correct(target);
    }
    inParallel(shares, share -> share.correct(target));
    solveBranches();
    if (now.complementarity < REFINE_BELOW * sizeOfCost) {
      inParallel(shares, ThreadShare::refine);
      solveBranches();
    }
    return finishStep(FRACTION_TO_BOUNDARY);
  }

  private void solveBranches() {
    leavesFirst(CircuitRows::solveUp);
    byDepth.forEach(level -> inParallel(level, CircuitRows::solveDown));
  }

  /** Completes the step. Its lengths go this fraction of the way to the nearest bound. */
  private PassTotals finishStep(double fraction) {
    PassTotals totals = new PassTotals();
    inParallel(shares, ThreadShare::finishStep);
    shares.forEach(share -> totals.add(share.totals));
    for (CircuitRows branch : branches) {
      branch.variables.finishStep(totals);
    }
    double both =
        isLinear ? Double.POSITIVE_INFINITY : Math.min(totals.primalLength, totals.dualLength);
    totals.primalLength = Math.min(1, fraction * Math.min(both, totals.primalLength));
    totals.dualLength = Math.min(1, fraction * Math.min(both, totals.dualLength));
    return totals;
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
