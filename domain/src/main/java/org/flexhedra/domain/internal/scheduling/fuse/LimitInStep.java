package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * The state of one limit, on a circuit's kW or on one of its lines, while {@link PowerSharing}
 * shares out power second by second within a step: its <em>room</em>, the power that its limit
 * leaves for cars, and how much of that is still free. A large fleet is handled in groups of cars,
 * and this is then only one group's share of the circuit.
 */
final class LimitInStep {

  final List<PowerSpan> room;

  /** Whether the {@link LayoutGuide} plans to use all of the circuit's room in this step. */
  final boolean isFull;

  /** The cars on this circuit and below it. The cars that can best wait come first. */
  final List<CarInStep> carsInStep = new ArrayList<>();

  /** Whether the circuit's cars should use all free power as soon as they can. */
  boolean isTight;

  double freeKw;

  LimitInStep(List<PowerSpan> room, boolean isFull) {

    this.room = room;
    this.isFull = isFull;
  }

  PowerSpan roomAt(long second) {
    return room.get(PowerSpan.indexAt(room, second));
  }
}
