package org.flexhedra.benchmarks.peers;

import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPVariableProto;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.solver.Program;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;

/**
 * Gives another solver the per-car LP of cars that discharge, are on lines, hold reserve or make
 * trips. Each is written apart from Flexhedra's own.
 */
public final class ProgramPeer {
  // What LP solvers keep by default.
  private static final double TOLERANCE = 1e-6;

  private ProgramPeer() {}

  /** The cost of the verified optimum, by a solver of OR-Tools. */
  public static double solve(Workload work, LinearPeer peer) {
    Program program = programOf(work);
    MPModelProto.Builder model = MPModelProto.newBuilder();
    for (int variable = 0; variable < program.variables(); variable++) {
      model.addVariable(
          MPVariableProto.newBuilder()
              .setLowerBound(program.lower(variable))
              .setUpperBound(program.upper(variable))
              .setObjectiveCoefficient(program.cost(variable)));
    }
    for (Program.Row row : program.rows()) {
      MPConstraintProto.Builder constraint =
          MPConstraintProto.newBuilder().setLowerBound(row.lower()).setUpperBound(row.upper());
      IntStream.range(0, row.terms())
          .forEach(
              term -> constraint.addVarIndex(row.variable(term)).addCoefficient(row.factor(term)));
      model.addConstraint(constraint);
    }
    return verifiedCost(
        program,
        peer.optimum(model).getVariableValueList().stream()
            .mapToDouble(Double::doubleValue)
            .toArray());
  }

  /** The same by Clarabel. */
  public static double solveByClarabel(Workload work) {
    Program program = programOf(work);
    return verifiedCost(
        program,
        Solvers.installed().named("clarabel").solve(program, Duration.ofHours(1)).values());
  }

  private static double verifiedCost(Program program, double[] values) {
    if (!(program.violation(values) <= TOLERANCE)) {
      throw new IllegalStateException(
          "The peer's schedules break a bound by " + program.violation(values) + ".");
    }
    return program.objective(values);
  }

  /**
   * Each step of a stay has the kWh in, the kWh out and the kWh stored at its end. Under overload,
   * only the missing kWh cost anything.
   */
  private static Program discharging(Workload work) {
    boolean isOverloaded = work.task.isOverloaded();
    double weight = isOverloaded ? 0 : 1;
    Horizon horizon = work.horizon;
    Program.Builder program = Program.builder();
    List<IntStream.Builder> flows =
        Stream.generate(IntStream::builder).limit(horizon.steps()).toList();
    for (Session car : work.fleet) {
      Battery battery = car.battery().orElseThrow();
      double percentKwh = battery.capacityKwh() / 100;
      double efficiency = battery.efficiencyPercent() / 100;
      int before = program.variable(percentKwh * battery.soc(), percentKwh * battery.soc(), 0);
      long departure = car.departure().getEpochSecond();
      for (int step = 0; step < horizon.steps(); step++) {
        long end = horizon.startSecondOf(step + 1);
        double hours =
            (Math.min(departure, end)
                    - Math.max(car.arrival().getEpochSecond(), horizon.startSecondOf(step)))
                / 3600.0;
        if (hours > 0) {
          int in = program.variable(0, car.maxPowerKw() * hours, weight * work.prices[step]);
          int out =
              program.variable(
                  0,
                  battery.maxDischargeKw() * hours,
                  weight * (battery.wearPerKwh() - work.prices[step]));
          int stored =
              program.variable(
                  percentKwh
                      * (end < departure
                          ? battery.minSoc()
                          : isOverloaded
                              ? Math.min(battery.soc(), battery.targetSoc().orElseThrow())
                              : battery.targetSoc().orElseThrow()),
                  percentKwh * battery.maxSoc(),
                  0);
          program.row(
              0, 0, new int[] {before, in, out, stored}, 1, efficiency, -1 / efficiency, -1);
          flows.get(step).add(in).add(out);
          before = stored;
        }
      }
      if (isOverloaded) {
        program.row(
            percentKwh * battery.targetSoc().orElseThrow(),
            Double.POSITIVE_INFINITY,
            new int[] {before, program.variable(0, battery.capacityKwh() / efficiency, 1)},
            1,
            efficiency);
      }
    }
    double limitKwh = work.limitKw * horizon.stepHours();
    for (IntStream.Builder step : flows) {
      int[] variables = step.build().toArray();
      program.row(
          -limitKwh,
          limitKwh,
          variables,
          IntStream.range(0, variables.length)
              .mapToDouble(place -> place % 2 == 0 ? 1 : -1)
              .toArray());
    }
    return program.build();
  }

  /** Whether this class writes the program of some work. */
  public static boolean serves(Workload work) {
    return work.fleet.canDischarge()
        || work.task.hasLines()
        || work.task == Task.RESERVE
        || work.task.hasTrips();
  }

  /** Each step of a stay has its kWh, and each line of a circuit has a row in each step. */
  private static Program onLines(Workload work) {
    Horizon horizon = work.horizon;
    Program.Builder program = Program.builder();
    int connection = work.circuitKw.length;
    // By circuit, line and step: each variable's amperes for a kWh.
    Map<List<Integer>, Map<Integer, Double>> rows = new LinkedHashMap<>();
    for (int index = 0; index < work.fleet.size(); index++) {
      Session car = work.fleet.session(index);
      int phases = car.phases().orElseThrow();
      IntStream.Builder own = IntStream.builder();
      double fitsKwh = 0;
      for (int step = 0; step < horizon.steps(); step++) {
        double hours =
            (Math.min(car.departure().getEpochSecond(), horizon.startSecondOf(step + 1))
                    - Math.max(car.arrival().getEpochSecond(), horizon.startSecondOf(step)))
                / 3600.0;
        if (hours > 0) {
          int variable = program.variable(0, car.maxPowerKw() * hours, work.prices[step]);
          own.add(variable);
          fitsKwh += car.maxPowerKw() * hours;
          for (int phase = 0; phase < phases; phase++) {
            int line = car.rotation().orElseThrow().charAt(2 * phase + 1);
            for (int circuit : new int[] {index / Workload.CARS_A_CIRCUIT, connection}) {
              rows.computeIfAbsent(List.of(circuit, line, step), row -> new LinkedHashMap<>())
                  .put(variable, 1000 / (230 * phases * horizon.stepHours()));
            }
          }
        }
      }
      int[] variables = own.build().toArray();
      double kwh = Math.min(fitsKwh, car.energyKwh());
      program.row(
          kwh, kwh, variables, IntStream.of(variables).mapToDouble(variable -> 1).toArray());
    }
    rows.forEach(
        (row, terms) -> {
          double amperes =
              Workload.amperesOf(
                  row.get(0) == connection ? work.limitKw : work.circuitKw[row.get(0)]);
          if (Double.isFinite(amperes)) {
            program.row(
                Double.NEGATIVE_INFINITY,
                amperes,
                terms.keySet().stream().mapToInt(Integer::intValue).toArray(),
                terms.values().stream().mapToDouble(Double::doubleValue).toArray());
          }
        });
    return program.build();
  }

  private static Program programOf(Workload work) {
    if (work.task.hasTrips()) {
      return BusProgram.of(work);
    }
    return work.task == Task.RESERVE
        ? withReserve(work)
        : work.task.hasLines() ? onLines(work) : discharging(work);
  }

  /**
   * Each hour has its kW of reserve, which is at most the load of the cars that are done half an
   * hour early.
   */
  private static Program withReserve(Workload work) {
    Horizon horizon = work.horizon;
    Program.Builder program = Program.builder();
    List<IntStream.Builder> counted =
        Stream.generate(IntStream::builder).limit(horizon.steps()).toList();
    for (Session car : work.fleet) {
      double arrival = (double) car.arrival().getEpochSecond();
      double departure = (double) car.departure().getEpochSecond();
      double done = Math.min(departure, arrival + 3600 * car.energyKwh() / car.maxPowerKw());
      boolean counts = done <= departure - 1800;
      IntStream.Builder own = IntStream.builder();
      for (int step = 0; step < horizon.steps(); step++) {
        double kwh =
            car.maxPowerKw()
                / 3600
                * (Math.min(
                        counts ? departure - 1800 : done, (double) horizon.startSecondOf(step + 1))
                    - Math.max(arrival, (double) horizon.startSecondOf(step)));
        if (kwh > 0) {
          int variable = program.variable(counts ? 0 : kwh, kwh, work.prices[step]);
          if (counts) {
            own.add(variable);
            counted.get(step).add(variable);
          }
        }
      }
      int[] variables = own.build().toArray();
      if (counts) {
        program.row(
            car.energyKwh(), car.energyKwh(), variables, Vectors.filled(variables.length, 1));
      }
    }
    double[] prices = Workload.reservePrices(horizon);
    for (int[] hour : StepReserve.blocksOf(horizon, Duration.ofHours(1))) {
      int reserveKw =
          program.variable(0, 1e9, -horizon.stepHours() * Vectors.sum(Vectors.at(prices, hour)));
      for (int step : hour) {
        int[] variables = counted.get(step).add(reserveKw).build().toArray();
        program.row(
            0,
            Double.POSITIVE_INFINITY,
            variables,
            IntStream.of(variables)
                .mapToDouble(variable -> variable == reserveKw ? -horizon.stepHours() : 1)
                .toArray());
      }
    }
    return program.build();
  }
}
