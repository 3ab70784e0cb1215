package org.flexhedra.application.internal.stages;

import java.util.Objects;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.jspecify.annotations.Nullable;

/**
 * The problem as an optimisation method receives it: the objective and limits for each time step,
 * and the cars. {@link MethodChoice} reads it to pick a method, and {@link Optimiser} solves it. It
 * may hold only the cars' aggregate, which describes the total loads that they can draw together
 * and names no single car.
 *
 * @param fleet what the cars can do together by charging alone
 * @param cars null if only their aggregate is known
 * @param network the circuits that the cars load. It is null for an aggregate, and for cars that
 *     are planned as devices
 * @param withLines the true goal, if {@code goal} has its limits in amperes as limits on kW
 */
record MethodInput(
    StepGoal goal,
    Envelope fleet,
    @Nullable Cars cars,
    @Nullable Network network,
    @Nullable StepGoal withLines) {
  MethodInput(StepGoal goal, Envelope fleet, @Nullable Cars cars, @Nullable Network network) {
    this(goal, fleet, cars, network, null);
  }

  /** Whether the cars are planned as devices, which may discharge or have costs of their own. */
  boolean hasDevices() {
    return cars != null && network == null;
  }

  Cars knownCars() {
    return Objects.requireNonNull(cars);
  }

  Network knownNetwork() {
    return Objects.requireNonNull(network);
  }
}
