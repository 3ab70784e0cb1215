package org.flexhedra.domain.internal.methods.backend;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitPrices;
import org.flexhedra.domain.internal.methods.devices.ConnectionVariable;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.solver.Answer;
import org.flexhedra.domain.solver.Program;

/**
 * Has an external solver find the best charging schedules for cars and batteries that may
 * discharge. It writes their power limits, battery sizes and costs as one linear or quadratic
 * program, and reads the schedules from the solver's answer.
 *
 * <p>This is the planning method {@code direct} for a {@link DeviceProgram}. The program is written
 * out whole, with variables for every device in every time step of its stay.
 */
public final class DirectDevices implements DeviceSolver {
  private static final double MOST_VIOLATION = 1e-7;

  private final Backend backend;

  public DirectDevices(Backend backend) {
    this.backend = backend;
  }

  @Override
  public Optional<Solution> solve(DeviceProgram devices) {
    long stays = devices.cars.staySteps();
    long shared =
        devices.connection.rows()
            + Arrays.stream(devices.rooms.mostKwh).skip(1).mapToLong(own -> own.length).sum()
            + devices.rooms.lines.rows.stream().mapToLong(row -> row.slots().length).sum();
    long curved =
        IntStream.range(0, devices.cars.size)
            .mapToLong(
                car ->
                    Optional.ofNullable(devices.cars.taper(car))
                        .map(taper -> (long) taper.lineKw.length * devices.cars.staySteps(car))
                        .orElse(0L))
            .sum();
    backend.requireFits(
        new Program.Size(
            3 * stays + 2 * shared,
            stays + shared + curved,
            6 * stays + 3 * shared + 2 * curved,
            !devices.connection.isLinear() || devices.costs.mayMiss()),
        "direct",
        "Use " + Option.METHOD + " interior, or another " + Option.SOLVER + ".");
    Model model = new Model(devices);
    Program program = model.program.build();
    Answer answer = backend.solve(program);
    double[] values = answer.values();
    boolean timedOut = answer.status() == Answer.Status.TIME_LIMIT;
    if (values.length == 0 || !(program.violation(values) <= MOST_VIOLATION)) {
      if (timedOut) {
        throw Deadline.noPlanInTime();
      }
      return Optional.empty();
    }
    return Optional.of(
        new Solution(
            model.flows(values),
            model.prices(Arrays.copyOf(answer.duals(), program.rows().size())),
            timedOut));
  }

  /** The program. Each slot of a stay has its kWh in, its kWh out and its level, in that order. */
  private static final class Model {
    final Program.Builder program = Program.builder();
    private final DeviceProgram devices;
    private final int[] firstVariable;
    // The rows that devices share, by branch. They are added last.
    private final List<List<Terms>> shared = new ArrayList<>();

    // The rows of the lines, which come after those.
    private final List<List<Terms>> onLines;

    // By trip, the variable for what is carried over it.
    private final Map<Integer, Integer> carried = new HashMap<>();
    private int deviceRows;

    Model(DeviceProgram devices) {
      this.devices = devices;
      onLines =
          devices.rooms.lines.rows.stream()
              .map(row -> Stream.generate(Terms::new).limit(row.slots().length).toList())
              .toList();
      BindingCircuits wiring = devices.rooms.wiring;
      for (int branch = 0; branch < wiring.branches; branch++) {
        shared.add(
            Stream.generate(Terms::new)
                .limit(
                    branch == 0 ? devices.connection.rows() : devices.rooms.mostKwh[branch].length)
                .toList());
      }
      Device device = new Device(devices.cars.slots);
      firstVariable =
          IntStream.range(0, devices.cars.size)
              .map(car -> add(devices.describe(car, device)))
              .toArray();
      for (int branch = 1; branch < wiring.branches; branch++) {
        for (int slot = wiring.first[branch], place = 0;
            slot <= wiring.last[branch];
            slot++, place++) {
          int load =
              program.variable(
                  devices.rooms.leastKwh[branch][place], devices.rooms.mostKwh[branch][place], 0);
          balance(branch, slot).add(load, -1);
          balance(wiring.parent[branch], slot).add(load, 1);
        }
      }
      for (ConnectionVariable column : devices.connection.columns) {
        int variable = program.variable(column.low, column.high, column.cost);
        program.product(variable, variable, column.curvature / 2);
        IntStream.range(0, column.rows.length)
            .forEach(
                entry ->
                    shared.get(0).get(column.rows[entry]).add(variable, column.factors[entry]));
      }
      double[] rightSides = devices.connection.rightSides();
      IntStream.range(0, rightSides.length)
          .forEach(row -> shared.get(0).get(row).equate(rightSides[row], program));
      shared.stream().skip(1).flatMap(List::stream).forEach(row -> row.equate(0, program));
      addLines();
    }

    private void addLines() {
      Cars cars = devices.cars;
      LineRooms lines = devices.rooms.lines;
      for (int car = 0; car < cars.size; car++) {
        LineRooms.Group group = lines.groups.get(lines.groupOfCar[car]);
        for (LineRooms.Row row : group.rows()) {
          double factor = row.side().factor(group.lineUse());
          for (int place = Orders.firstAtLeast(row.slots(), cars.first[car]);
              place < row.slots().length && row.slots()[place] <= cars.last[car];
              place++) {
            int in = firstVariable[car] + 3 * (row.slots()[place] - cars.first[car]);
            onLines.get(row.number()).get(place).add(in, factor).add(in + 1, -factor);
          }
        }
      }
      for (LineRooms.Row row : lines.rows) {
        for (int place = 0; place < row.slots().length; place++) {
          onLines
              .get(row.number())
              .get(place)
              .add(program.variable(row.leastKwh()[place], row.mostKwh()[place], 0), -1)
              .equate(0, program);
        }
      }
    }

    private Terms balance(int branch, int slot) {
      return shared.get(branch).get(slot - devices.rooms.wiring.first[branch]);
    }

    /** Returns the device's first variable. */
    private int add(Device device) {
      int carriedIn = device.tripBefore < 0 ? -1 : carriedOver(device.tripBefore);
      int first = -1;
      boolean endsApart = device.hasCurveOrTrip();
      for (int place = 0; place < device.slots; place++) {
        boolean isEnd = place == device.slots - 1 && !endsApart;
        int in = program.variable(0, device.inKwh[place], device.inCost[place]);
        int out = program.variable(0, device.outKwh[place], device.outCost);
        int level =
            isEnd
                ? program.variable(device.endLeastKwh, device.endMostKwh, device.endCost)
                : program.variable(device.floorKwh(place), device.ceilingKwh(place), 0);
        Terms chain =
            new Terms().add(in, -device.efficiency).add(out, 1 / device.efficiency).add(level, 1);
        if (place > 0) {
          chain.add(in - 1, -1);
        } else if (carriedIn >= 0) {
          chain.add(carriedIn, -device.carriedShare);
        }
        first = place == 0 ? in : first;
        addRow(isEnd ? withMissing(chain, device) : chain, 0);
        for (int line = 0; line < device.curveRows(place); line++) {
          Device.CurveRow row = device.curveRow(place, line);
          program.row(
              Double.NEGATIVE_INFINITY,
              row.mostKwh(),
              new int[] {in, level},
              new double[] {row.perIn(), row.perLevel()});
          deviceRows++;
        }
        balance(device.branch, device.first + place).add(in, 1).add(out, -1);
      }
      if (endsApart) {
        int spare =
            device.tripAfter >= 0
                ? carriedOver(device.tripAfter)
                : program.variable(0, device.endMostKwh - device.endLeastKwh, device.endCost);
        addRow(
            withMissing(new Terms().add(spare, 1).add(first + 3 * device.slots - 1, -1), device),
            -device.endLeastKwh);
      }
      return first;
    }

    private int carriedOver(int trip) {
      return carried.computeIfAbsent(
          trip,
          car ->
              program.variable(
                  0, devices.bands.endMostKwh[car] - devices.bands.endLeastKwh[car], 0));
    }

    private Terms withMissing(Terms end, Device device) {
      if (device.missableKwh > 0) {
        int missing = program.variable(0, device.missableKwh, device.priceOfMissing);
        program.product(missing, missing, 1 / (2 * device.missableKwh));
        end.add(missing, -device.efficiency);
      }
      return end;
    }

    private void addRow(Terms terms, double value) {
      terms.equate(value, program);
      deviceRows++;
    }

    DeviceFlows flows(double[] values) {
      Cars cars = devices.cars;
      DeviceFlows flows = new DeviceFlows(cars);
      for (int car = 0; car < cars.size; car++) {
        for (int slot = cars.first[car], in = firstVariable[car];
            slot <= cars.last[car];
            slot++, in += 3) {
          flows.in().set(car, slot, values[in]);
          flows.out().set(car, slot, values[in + 1]);
        }
      }
      return flows;
    }

    CircuitPrices prices(double[] duals) {
      DoubleBuffer unread = DoubleBuffer.wrap(duals).position(deviceRows);
      Function<List<Terms>, double[]> next =
          rows -> {
            double[] own = new double[rows.size()];
            unread.get(own);
            return own;
          };
      double[][] multipliers =
          shared.stream().map(next).map(own -> Vectors.scaled(own, -1)).toArray(double[][]::new);
      return new CircuitPrices(
          devices.rooms, multipliers, onLines.stream().map(next).toArray(double[][]::new));
    }
  }

  /** A row that is being collected. */
  private static final class Terms {
    private final IntStream.Builder variables = IntStream.builder();
    private final DoubleStream.Builder factors = DoubleStream.builder();

    Terms add(int variable, double factor) {
      variables.add(variable);
      factors.add(factor);
      return this;
    }

    void equate(double value, Program.Builder program) {
      program.row(value, value, variables.build().toArray(), factors.build().toArray());
    }
  }
}
