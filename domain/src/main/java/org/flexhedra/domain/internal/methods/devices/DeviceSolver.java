package org.flexhedra.domain.internal.methods.devices;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;

/**
 * Finds the best charging schedule for every car and battery, by solving the linear or quadratic
 * program that a {@link DeviceProgram} describes. The planning method {@code interior} does so with
 * built-in code, and {@code direct} with an external solver.
 */
@FunctionalInterface
public interface DeviceSolver {
  /** An answer that keeps every bound, and is the optimum unless it timed out. */
  record Solution(DeviceFlows flows, CircuitPrices prices, boolean timedOut) {}

  /**
   * The answer, or empty if none was found that keeps the bounds.
   *
   * @throws InvalidInputException if the program is too large, or the time ran out with no answer
   */
  Optional<Solution> solve(DeviceProgram program);
}
