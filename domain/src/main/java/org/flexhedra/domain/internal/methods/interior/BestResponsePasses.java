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
 * Brings a large fleet near its optimum cheaply. Each device in turn takes its best response, and
 * the prices at once follow the load, as in an augmented Lagrangian.
 */
final class BestResponsePasses {
  // Lanes work side by side, and each supposes that the others change the load as it does.
  private static final int LANES = 2;

  // One more kW for each device raises a price by this many usual ones.
  private static final double STIFFNESS = 1;
  private static final int DEVICES_PER_TURN = 4;

  private final DeviceProgram program;
  private final BindingCircuits wiring;
  private final DeviceFlows flows;
  private final ConnectionVariable[] columns;
  private final double[] penalty;
  private final double usualPrice;
  // For each of the connection's rows its price, and for a circuit's its surcharge on the parent's.
  private final double[][] multiplier;
  private double[][] loadKwh;
  private double[] columnValues;

  /**
   * Starts from some prices, with the connection's columns and each branch's load that go with
   * them.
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
    // Where a limit was broken, a price is no guide to the usual.
    usualPrice =
        Math.max(
            1e-3 * slope,
            Arrays.stream(prices.byBranch[0], 0, program.cars.slots)
                .map(price -> Math.min(slope, Math.abs(price)))
                .average()
                .orElse(0));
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
                    STIFFNESS
                        * usualPrice
                        / (Math.max(1, count) * program.cars.horizon.stepHours()))
            .toArray();
  }

  /** The first sweep, in which idle devices take the place of the loads that it started with. */
  void fill() {
    join(Parallel.map(LANES, 1, (lane, next) -> new Pass(true).run(lane)));
  }

  void sweep() {
    join(Parallel.map(LANES, 1, (lane, next) -> new Pass(false).run(lane)));
  }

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
    joined.turn(0);
    System.arraycopy(joined.price, 0, multiplier, 0, multiplier.length);
  }

  private static double within(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  /** One lane's way through its devices. */
  private final class Pass {
    final double[][] ownLoadKwh = program.rooms.table();
    final double[][] price =
        Arrays.stream(multiplier).map(double[]::clone).toArray(double[][]::new);
    final double[] values = new double[columns.length];

    private final boolean fills;
    private final double[] stayPrices = new double[program.cars.slots];
    private final Device device = new Device(program.cars.slots);
    private final BestResponse response = new BestResponse(program.cars.slots);

    Pass(boolean fills) {
      this.fills = fills;
      Vectors.addScaled(price[0], -penalty[0], program.connection.rightSides());
      IntStream.range(0, columns.length).forEach(index -> move(index, columnValues[index]));
      addLoads(1);
    }

    Pass run(int first) {
      int count = (program.cars.size - first + LANES - 1) / LANES;
      for (int done = 0; done < count; done++) {
        if (done % DEVICES_PER_TURN == 0) {
          turn(fills ? (double) Math.min(DEVICES_PER_TURN, count - done) / count : 0);
        }
        respond(first + done * LANES);
      }
      return this;
    }

    /** The connection's turn, after a share of the starting loads has made way. */
    void turn(double share) {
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
        move(index, within(values[index] - slope / stiffness, column.low, column.high));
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
                    - within(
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
      if (!fills && flows.cost(car, device, stayPrices, 0) - least < 1e-9 * usualPrice) {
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
