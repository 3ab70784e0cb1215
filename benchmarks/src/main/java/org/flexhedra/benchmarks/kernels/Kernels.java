package org.flexhedra.benchmarks.kernels;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Planner;
import org.flexhedra.benchmarks.work.Case;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.optimise.ShortcutScheduler;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.scheduling.onoff.LargeFleetOnOff;
import org.flexhedra.domain.internal.scheduling.onoff.OnOff;
import org.flexhedra.domain.internal.scheduling.proportional.Proportional;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SessionsCsv;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each stage alone, on a {@code home} fleet with prices and a limit. */
@State(Scope.Benchmark)
// JMH runs the setup before anything reads a field.
@SuppressWarnings("NullAway.Init")
public class Kernels {
  @Param("100000")
  public int carCount;

  @Param({"48", "288"})
  public int steps;

  private Cars cars;
  private Envelope fleet;
  private SeparableCost cost;
  private Function<int[], double[]> vertices;
  private int[] order;
  private Dispatch dispatch;
  private double[] loadKwh;
  private Schedules schedules;
  private byte[] csv;

  /** For JMH. */
  public Kernels() {}

  @Setup
  public void prepare() throws IOException {
    Workload work = new Workload(new Case(Task.PRICES_AND_LIMIT, Population.HOME, carCount, steps));
    Plan plan = Planner.standard().plan(work.request().method(Method.SPLIT).build());
    cars = plan.schedules().cars();
    fleet = plan.aggregate().envelope();
    cost = new StepGoal(plan.goal(), work.horizon).separable();
    vertices = fleet.vertices();
    order = Orders.ascending(work.prices);
    dispatch = plan.dispatch().orElseThrow();
    loadKwh = dispatch.energyKwh(fleet);
    schedules = plan.schedules();
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    SessionsCsv.plain(work.fleet, ZoneOffset.UTC).writeTo(text);
    csv = text.toByteArray();
  }

  @Benchmark
  public SessionLog read() {
    try (Input input = Input.ofBytes("sessions.csv", csv)) {
      return SessionReader.read(input, SessionOptions.builder().build());
    }
  }

  @Benchmark
  public Envelope aggregate() {
    return Envelope.of(cars);
  }

  @Benchmark
  public double[] vertex() {
    return vertices.apply(order);
  }

  @Benchmark
  public FoundLoad split() {
    return solve(SeparableSolver.split(fleet, cars.horizon));
  }

  @Benchmark
  public FoundLoad flow() {
    return solve(SeparableSolver.flow(fleet, cars, Network.plain(cars), ShortcutScheduler.NONE));
  }

  @Benchmark
  public StepEnergies proportional() {
    return Proportional.schedule(cars, dispatch);
  }

  @Benchmark
  public StepEnergies onOffByBlocks() {
    return LargeFleetOnOff.schedule(
            cars,
            dispatch.blocks().stream().map(block -> block.elements).toList(),
            loadKwh,
            fleet.unitKwh())
        .orElseThrow();
  }

  @Benchmark
  public FoundLoad outline() {
    return solve(SeparableSolver.outline(fleet, cars.horizon));
  }

  /** It works in place, so each call needs fresh schedules. */
  @Benchmark
  public StepEnergies proportionalThenOnOff() {
    StepEnergies energies = proportional();
    OnOff.rearrange(energies, Network.plain(energies.cars));
    return energies;
  }

  @Benchmark
  public void write() throws IOException {
    PlanCsv.schedules(schedules).writeTo(OutputStream.nullOutputStream());
  }

  private FoundLoad solve(SeparableSolver solver) {
    return solver.solve(cost, Deadline.none(), share -> {}).orElseThrow();
  }
}
