package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.BestResponse;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * Finds the best charging schedules for a large fleet quickly, by running the costly solver on only
 * a small set of the cars and batteries. That works because, at the right prices, nearly every
 * device's best schedule is simply its own cheapest one, its {@link BestResponse}.
 *
 * <p>A sample of the devices gives first prices, and {@link BestResponsePasses} bring most devices
 * into place. {@link PredictorCorrector} then optimises a random set with the other devices held
 * still. The devices that would gain most by their best response join the set, until no device
 * would gain.
 */
final class WorkingSet {
  private static final int LEAST_CARS = 4000;
  private static final int SAMPLE_SIZE = 400;
  private static final int FIRST_ADDED = 1500;
  private static final int SWEEPS = 4;
  private static final int ROUNDS_PER_SWEEPING = 5;
  private static final int MOST_ROUNDS = 60;
  // The total regret that counts as optimal, relative to the size of the program's cost.
  private static final double GAP_TOLERANCE = 1e-11;
  // Under overload, the shares of their needs that devices miss may be off by about this much.
  private static final double SHARE_TOLERANCE = 3e-3;
  private static final double LIMIT_TOLERANCE_KWH = 1e-6;

  private final DeviceProgram program;
  private final Cars cars;
  private final BindingCircuits wiring;
  private final Deadline deadline;
  private final DeviceFlows flows;
  private final Random random = new Random(1);
  private final int[] devicesOn;

  // The results of the last solve. keepsLimits says that the flows are still that solve's, and keep
  // every limit.
  private CircuitPrices prices;
  private double[] columnValues = {};
  private boolean keepsLimits;
  // A copy of the last feasible answer, in case the time runs out after best responses have changed
  // the flows.
  private Optional<DeviceSolver.Solution> beforeSweeping = Optional.empty();

  WorkingSet(DeviceProgram program, Deadline deadline) {
    this.program = program;
    this.deadline = deadline;
    cars = program.cars;
    wiring = program.rooms.wiring;
    flows = new DeviceFlows(cars);
    prices = program.noPrices();
    devicesOn = new int[wiring.branches];
    Arrays.stream(wiring.branchOfCar).forEach(branch -> devicesOn[branch]++);
  }

  /**
   * Whether a working set is faster than optimising all devices at once. Each branch needs a sample
   * of its own, so more branches need more cars. The passes of best responses know no lines and no
   * trips.
   */
  static boolean suits(DeviceProgram program) {
    return IntStream.range(0, program.cars.size).noneMatch(program.cars::isVehicle)
        && !program.cars.isCut()
        && program.rooms.lines.isEmpty()
        && program.cars.size >= leastCars(program.rooms.wiring.branches);
  }

  static long leastCars(long branches) {
    return LEAST_CARS + 5L * SAMPLE_SIZE / 2 * (branches - 1);
  }

  Optional<DeviceSolver.Solution> run(DoubleConsumer progress) {
    try {
      return search(progress);
    } catch (InvalidInputException refusal) {
      if (!deadline.passed()) {
        throw refusal;
      }
      return Optional.of(solution(true).or(() -> beforeSweeping).orElseThrow(() -> refusal));
    }
  }

  private Optional<DeviceSolver.Solution> search(DoubleConsumer progress) {
    double allowed =
        GAP_TOLERANCE * program.sizeOfCost()
            + (program.costs.mayMiss()
                ? SHARE_TOLERANCE
                    * SHARE_TOLERANCE
                    / 2
                    * Arrays.stream(program.bands.endLeastKwh).map(kwh -> Math.max(0, kwh)).sum()
                : 0);
    double[] regrets = new double[0];
    BitSet moved = new BitSet();
    BitSet first = sample();
    if (!solveScaledUp(first, program.rooms.table()) && program.isProvedOverloadedBy(prices)) {
      return Optional.empty();
    }
    for (int round = 0; round < MOST_ROUNDS; round++) {
      if (round % ROUNDS_PER_SWEEPING == 0 && (round == 0 || keepsLimits)) {
        sweep(
            round == 0
                ? filledFrom(first)
                : new BestResponsePasses(program, flows, prices, columnValues, loadKwh()));
        moved = sample();
      } else {
        addGreatestRegrets(
            moved,
            regrets,
            (long) FIRST_ADDED << (round / ROUNDS_PER_SWEEPING),
            allowed / cars.size);
      }
      boolean isSolved = !deadline.passed() && move(moved);
      if (deadline.passed()) {
        throw Deadline.noPlanInTime();
      }
      regrets = regrets();

      if ((isSolved && Vectors.sum(regrets) <= allowed)
          || (!keepsLimits && program.isProvedOverloadedBy(prices))) {
        break;
      }
      progress.accept(1 - 1.0 / (round + 2));
    }
    return solution(false);
  }

  private Optional<DeviceSolver.Solution> solution(boolean timedOut) {
    return keepsLimits
        ? Optional.of(new DeviceSolver.Solution(flows, prices, timedOut))
        : Optional.empty();
  }

  /**
   * Solves a sample that stands for the whole fleet, beside some fixed energy. The sample's flows
   * are then those of all the devices that each stands for. Returns whether they keep the limits.
   */
  private boolean solveScaledUp(BitSet sample, double[][] fixedKwh) {
    columnValues = program.connection.columns.stream().mapToDouble(column -> column.low).toArray();
    solve(
        new CarsWithLimitSlack(program, sample.stream().toArray(), countsOf(sample), flows),
        fixedKwh);
    boolean fits = keepsLimits;
    keepsLimits = false;
    return fits;
  }

  /** The number of devices that each device of a sample stands for. */
  private IntToDoubleFunction countsOf(BitSet sample) {
    int[] sampledOn = new int[wiring.branches];
    sample.stream().forEach(car -> sampledOn[wiring.branchOfCar[car]]++);
    return car -> (double) devicesOn[wiring.branchOfCar[car]] / sampledOn[wiring.branchOfCar[car]];
  }

  /** Gives every device a first schedule, from the prices of a sample that was scaled up. */
  private BestResponsePasses filledFrom(BitSet sample) {
    BestResponsePasses passes =
        new BestResponsePasses(program, flows, prices, columnValues, loadKwh());
    double[] idle = new double[cars.slots];
    sample.stream().forEach(car -> flows.set(car, idle, idle, 0));
    deadline.requireNotOverdue();
    passes.fill();
    if (!program.costs.mayMiss()) {
      return passes;
    }
    // Under overload, a step's price is near 0 or near that of missing energy, and passes take long
    // to cross from one to the other. So the sample answers once more, for what the whole fleet has
    // now done.
    deadline.requireNotOverdue();
    passes.sweep();
    double[][] fixedKwh = ownLoadKwh(new BitSet());
    IntToDoubleFunction count = countsOf(sample);
    sample.stream().forEach(car -> addLoad(car, -count.applyAsDouble(car), fixedKwh));
    int[] chosen = sample.stream().toArray();
    DeviceFlows own = new DeviceFlows(cars.only(chosen));
    IntStream.range(0, chosen.length).forEach(index -> own.copy(index, flows, chosen[index]));
    solveScaledUp(sample, fixedKwh);
    IntStream.range(0, chosen.length).forEach(index -> flows.copy(chosen[index], own, index));
    return new BestResponsePasses(program, flows, prices, columnValues, loadKwh());
  }

  private void sweep(BestResponsePasses sweeps) {
    beforeSweeping =
        solution(true)
            .map(
                found ->
                    new DeviceSolver.Solution(
                        new DeviceFlows(flows.in().ofFirst(cars), flows.out().ofFirst(cars)),
                        prices,
                        true));
    keepsLimits = false;
    for (int sweep = 0; sweep < SWEEPS && !deadline.passed(); sweep++) {
      sweeps.sweep();
    }
  }

  private BitSet sample() {
    BitSet sample = new BitSet();
    for (int car = 0; car < cars.size; car++) {
      sample.set(
          car,
          random.nextDouble() * Math.min(cars.size, 4.0 * devicesOn[wiring.branchOfCar[car]])
              < SAMPLE_SIZE);
    }
    return sample;
  }

  private static void addGreatestRegrets(BitSet moved, double[] regrets, long most, double least) {
    Arrays.stream(Orders.ascending(Vectors.scaled(regrets, -1)))
        .filter(car -> regrets[car] > least && !moved.get(car))
        .limit(most)
        .forEach(moved::set);
  }

  /** Optimises some devices, with the others held still. Returns false if that found no answer. */
  private boolean move(BitSet moved) {
    return solve(
        new CarsWithLimitSlack(program, moved.stream().toArray(), car -> 1, flows),
        ownLoadKwh(moved));
  }

  private boolean solve(CarsWithLimitSlack devices, double[][] fixedKwh) {
    PredictorCorrector interior = new PredictorCorrector(program, devices, fixedKwh);
    Optional<CircuitPrices> found = interior.run(deadline, share -> {});
    if (found.isPresent()) {
      prices = found.get();
      columnValues = interior.columnValues();
      keepsLimits = Vectors.max(devices.brokenKwh) <= LIMIT_TOLERANCE_KWH;
    }
    return found.isPresent();
  }

  /** The energy of the devices directly on each branch, without the devices in {@code leftOut}. */
  private double[][] ownLoadKwh(BitSet leftOut) {
    double[][] kwh = program.rooms.table();
    for (int car = leftOut.nextClearBit(0); car < cars.size; car = leftOut.nextClearBit(car + 1)) {
      addLoad(car, 1, kwh);
    }
    return kwh;
  }

  private void addLoad(int car, double factor, double[][] kwh) {
    int branch = wiring.branchOfCar[car];
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      kwh[branch][slot - wiring.first[branch]] +=
          factor * (flows.in().kwh(car, slot) - flows.out().kwh(car, slot));
    }
  }

  /** The energy that passes each branch. */
  private double[][] loadKwh() {
    double[][] kwh = ownLoadKwh(new BitSet());
    program.rooms.passUp(kwh);
    return kwh;
  }

  /** Each device's <em>regret</em>: how much it would gain by switching to its best response. */
  private double[] regrets() {
    double[] regrets = new double[cars.size];
    Parallel.forEach(
        cars.size,
        1024,
        (from, to) -> {
          Device device = new Device(cars.slots);
          BestResponse response = new BestResponse(cars.slots);
          for (int car = from; car < to; car++) {
            program.describe(car, device);
            double[] branchPrices = prices.byBranch[device.branch];
            int offset = device.first - wiring.first[device.branch];
            regrets[car] =
                flows.cost(car, device, branchPrices, offset)
                    - response.find(device, branchPrices, offset);
          }
        });
    return regrets;
  }
}
