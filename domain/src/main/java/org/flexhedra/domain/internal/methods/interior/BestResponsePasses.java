package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.BestResponse;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.ConnectionVariable;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * Gives every car of a large fleet a nearly optimal charging schedule cheaply, as a start for the
 * exact search of {@link WorkingSet}. Each car or battery in turn picks its own cheapest schedule,
 * and prices rise where the load grows, which steers the next cars elsewhere.
 *
 * <p>This is block coordinate descent on an augmented Lagrangian. A pass costs one {@link
 * BestResponse} per device.
 */
final class BestResponsePasses {
  // A lane is one thread's part of the devices. Lanes run in parallel, and each assumes that the
  // other lanes change the load as it does.
  private static final int LANES = 2;

  // Sets the penalty: one more kW on every device raises a price by this many times the usual
  // price.
  private static final double STIFFNESS = 1;
  // Under overload, the devices' fair shares depend on a thousandth of the price. So the penalty
  // starts lower, and falls with each sweep.
  private static final double FIRST_UNDER_OVERLOAD = 0.03;
  private static final double LAST_UNDER_OVERLOAD = 0.003;
  private static final double SOFTENING = 0.4;
  // The connection's variables are optimised again after this many devices.
  private static final int DEVICES_PER_CONNECTION_UPDATE = 4;

  private final DeviceProgram program;
  private final BindingCircuits wiring;
  private final DeviceFlows flows;
  private final ConnectionVariable[] columns;
  private final double[] penalty;
  private double stiffness = STIFFNESS;
  private final double usualPrice;
  // By branch and row. The connection has prices, and a circuit has surcharges on its parent's
  // prices.
  private final double[][] multiplier;
  private double[][] loadKwh;
  private double[] columnValues;

  /**
   * Starts from estimated prices, with the values of the connection's variables and the load of
   * each branch that belong to those prices.
   */
  BestResponsePasses(
      DeviceProgram program,
      DeviceFlows flows,
      CircuitPrices prices,
      double[] columnValues,
      double[][] loadKwh) {
    this.program = program;
    this.flows = flows;
    this.loadKwh = loadKwh;
    this.columnValues = columnValues;
    wiring = program.rooms.wiring;
    columns = program.connection.columns.toArray(ConnectionVariable[]::new);
    double slope = program.steepestSlope();
    // Capped, because the price at a broken limit is a penalty and no guide to the usual price.
    usualPrice =
        Math.max(
            1e-3 * slope,
            Arrays.stream(prices.byBranch[0], 0, program.cars.slots)
                .map(price -> Math.min(slope, Math.abs(price)))
                .average()
                .orElse(0));
    if (program.costs.mayMiss()) {
      stiffness = FIRST_UNDER_OVERLOAD * Math.min(1, Device.PRICE_OF_MISSING / usualPrice);
    }
    multiplier = Arrays.stream(prices.byBranch).map(double[]::clone).toArray(double[][]::new);
    double[] devices = new double[wiring.branches];
    Arrays.stream(wiring.branchOfCar).forEach(branch -> devices[branch]++);
    for (int branch = wiring.branches - 1; branch > 0; branch--) {
      devices[wiring.parent[branch]] += devices[branch];
      for (int place = 0; place < multiplier[branch].length; place++) {
        multiplier[branch][place] -= prices.at(wiring.parent[branch], wiring.first[branch] + place);
      }
    }
    penalty =
        Arrays.stream(devices)
            .map(
                count ->
                    stiffness
                        * usualPrice
                        / (Math.max(1, count) * program.cars.horizon.stepHours()))
            .toArray();
  }

  /**
   * The first pass, for devices that are still idle. The starting loads are withdrawn bit by bit as
   * the devices get their schedules.
   */
  void fill() {
    join(Parallel.map(LANES, 1, (lane, next) -> new Pass(true).run(lane)));
  }

  /** A later pass, in which each device that would gain switches to its best response. */
  void sweep() {
    if (program.costs.mayMiss()) {
      double factor =
          Math.max(
              SOFTENING,
              Math.min(
                  1, LAST_UNDER_OVERLOAD * Device.PRICE_OF_MISSING / (stiffness * usualPrice)));
      stiffness *= factor;
      Arrays.setAll(penalty, branch -> penalty[branch] * factor);
    }
    join(Parallel.map(LANES, 1, (lane, next) -> new Pass(false).run(lane)));
  }

  /** Averages the lanes' loads and variables, and updates the multipliers from the result. */
  private void join(List<Pass> lanes) {
    loadKwh = program.rooms.table();
    columnValues = new double[columns.length];
    for (Pass lane : lanes) {
      Arrays.setAll(columnValues, index -> columnValues[index] + lane.values[index] / LANES);
      IntStream.range(0, loadKwh.length)
          .forEach(
              branch -> Vectors.addScaled(loadKwh[branch], 1.0 / LANES, lane.ownLoadKwh[branch]));
    }
    Pass joined = new Pass(false);
    joined.updateConnection(0);
    System.arraycopy(joined.price, 0, multiplier, 0, multiplier.length);
  }

  private static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  /** One lane's pass over its devices, with its own copy of the loads and prices. */
  private final class Pass {
    final double[][] ownLoadKwh = program.rooms.table();
    final double[][] price =
        Arrays.stream(multiplier).map(double[]::clone).toArray(double[][]::new);
    final double[] values = new double[columns.length];

    private final boolean isFirstPass;
    private final double[] stayPrices = new double[program.cars.slots];
    private final Device device = new Device(program.cars.slots);
    private final BestResponse response = new BestResponse(program.cars.slots);

    Pass(boolean isFirstPass) {
      this.isFirstPass = isFirstPass;
      Vectors.addScaled(price[0], -penalty[0], program.connection.rightSides());
      IntStream.range(0, columns.length).forEach(index -> move(index, columnValues[index]));
      addLoads(1);
    }

    Pass run(int first) {
      int count = (program.cars.size - first + LANES - 1) / LANES;
      for (int done = 0; done < count; done++) {
        if (done % DEVICES_PER_CONNECTION_UPDATE == 0) {
          updateConnection(
              isFirstPass
                  ? (double) Math.min(DEVICES_PER_CONNECTION_UPDATE, count - done) / count
                  : 0);
        }
        respond(first + done * LANES);
      }
      return this;
    }

    /**
     * Withdraws this share of the starting loads, and then minimises over each of the connection's
     * variables in turn.
     */
    void updateConnection(double share) {
      if (share > 0) {
        addLoads(-share);
      }
      for (int index = 0; index < columns.length; index++) {
        ConnectionVariable column = columns[index];
        double slope = column.cost + column.curvature * values[index] + column.dot(price[0]);
        double stiffness = column.curvature;
        for (double factor : column.factors) {
          stiffness += penalty[0] * factor * factor;
        }
        move(index, clamp(values[index] - slope / stiffness, column.low, column.high));
      }
    }

    private void move(int index, double value) {
      ConnectionVariable column = columns[index];
      for (int entry = 0; entry < column.rows.length; entry++) {
        price[0][column.rows[entry]] +=
            penalty[0] * column.factors[entry] * (value - values[index]);
      }
      values[index] = value;
    }

    private void addLoads(double share) {
      for (int branch = 0; branch < loadKwh.length; branch++) {
        for (int place = 0; place < loadKwh[branch].length; place++) {
          add(branch, place, share * loadKwh[branch][place]);
        }
      }
    }

    private void add(int branch, int place, double kwh) {
      ownLoadKwh[branch][place] += kwh;
      if (branch == 0) {
        price[0][place] += penalty[0] * kwh;
      } else {
        double pushedKwh = ownLoadKwh[branch][place] + multiplier[branch][place] / penalty[branch];
        price[branch][place] =
            penalty[branch]
                * (pushedKwh
                    - clamp(
                        pushedKwh,
                        program.rooms.leastKwh[branch][place],
                        program.rooms.mostKwh[branch][place]));
      }
    }

    private void respond(int car) {
      program.describe(car, device);
      System.arraycopy(price[0], device.first, stayPrices, 0, device.slots);
      for (int branch = device.branch; branch > 0; branch = wiring.parent[branch]) {
        for (int place = 0; place < device.slots; place++) {
          stayPrices[place] += price[branch][device.first - wiring.first[branch] + place];
        }
      }
      double least = response.find(device, stayPrices, 0);
      if (!isFirstPass && flows.cost(car, device, stayPrices, 0) - least < 1e-9 * usualPrice) {
        return;
      }
      for (int place = 0, slot = device.first; place < device.slots; place++, slot++) {
        double kwh =
            response.inKwh[place]
                - response.outKwh[place]
                - flows.in().kwh(car, slot)
                + flows.out().kwh(car, slot);
        for (int branch = device.branch; branch >= 0 && kwh != 0; branch = wiring.parent[branch]) {
          add(branch, slot - wiring.first[branch], LANES * kwh);
        }
      }
      flows.set(car, response.inKwh, response.outKwh, 0);
    }
  }
}
