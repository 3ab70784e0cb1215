package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.checking.schedules.Verdict;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link Optimiser} returns, whichever method it ran: the cars' best total load in each
 * time step. {@link PlanStages} then has a scheduler share that load out over the single cars.
 *
 * @param problem the problem that was solved. Where a limit is too low for cars that only charge,
 *     their minimum energies are cut to their fair shares
 * @param congestions the limits that are too low, the worst first
 * @param devices what more is known if the cars were planned as devices
 */
record Solution(
    MethodInput problem,
    RatedLoad optimum,
    Lazy<List<Congestion>> congestions,
    @Nullable Devices devices) {

  /** Each device's own optimum, with the method and the circuits' rooms that it was found by. */
  record Devices(TwoWayOptimum optimum, DeviceMethod method, CircuitEnergyBounds rooms) {}

  /** The solution in which every car that only charges is served. */
  static Solution ofAllServed(MethodInput problem, RatedLoad optimum) {
    return new Solution(problem, optimum, new Lazy<>(List::of), null);
  }

  /**
   * The plan of schedules that follow this solution, if they pass a check.
   *
   * @param asked what the schedules are checked against
   * @param load the load of the schedules
   * @param wasFixed whether some devices had to be held to only charging, or only discharging, in
   *     some steps
   */
  Attempt<RatedPlan> checked(
      ChargingProblem asked, Function<Checker, Verdict> check, RatedLoad load, boolean wasFixed) {
    Tolerance tolerance =
        devices == null
            ? Tolerance.ofCharging(problem.fleet())
            : Tolerance.ofDevices(problem.knownCars(), devices.optimum().isShort());
    return Attempt.ofCheck(check.apply(new Checker(asked, tolerance)))
        .map(verified -> new RatedPlan(load, problem.fleet(), verified, congestions, wasFixed));
  }
}
