package org.flexhedra.application.internal.stages;

import java.util.stream.IntStream;
import org.flexhedra.application.Method;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.jspecify.annotations.Nullable;

/**
 * Holds the algorithm and solver for a plan that must model each car or battery (each device) by
 * itself, because some may discharge or have costs of their own. {@link Optimiser} makes this
 * record. Later stages use it to solve again, and to measure how far rearranged schedules are from
 * the optimum.
 *
 * @param backend the name of the solver that it runs on, if it needs one
 */
record DeviceMethod(Method method, @Nullable String backend, DeviceSolver solver) {
  /** The devices' total load, with the gap to its bound. */
  RatedLoad rate(TwoWayOptimum optimum, MethodInput problem) {
    StepEnergies energies = optimum.energies();
    int slots = energies.cars.slots;
    double value = TwoWayValue.of(problem.goal(), energies);
    double[] prices =
        IntStream.rangeClosed(0, slots)
            .mapToDouble(step -> step < slots ? optimum.prices().at(0, step) : 0)
            .toArray();
    FoundLoad load =
        new FoundLoad(
            energies.loadKwh(),
            Multipliers.of(prices, problem.fleet()),
            optimum.timedOut(),
            null,
            energies);
    Certificate certificate =
        new Certificate(Math.max(0, value - optimum.bound()), optimum.duals());
    RatedLoad rated =
        RatedLoad.of(
            method,
            backend,
            new BoundedLoad(load, certificate),
            value,
            problem.goal(),
            problem.fleet());
    return optimum.isShort() ? rated.partial() : rated;
  }
}
