package org.flexhedra.domain.internal.methods.interior;

import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.LineRooms;

/**
 * The built-in solver's view of the cars and batteries that it must find schedules for. The solver,
 * {@link PredictorCorrector}, reads each one's power and energy bounds from this list, and hands
 * each finished schedule back to it.
 */
interface DeviceList {
  int size();

  /** The device's place in {@link LineRooms#groups}. */
  int group(int index);

  /** The length of a device's stay. */
  int slots(int index);

  /** The first slot of a device's stay. */
  int first(int index);

  /**
   * The trip before a device's stay, or -1. A trip has the number of the car that leaves for it.
   */
  int tripBefore(int index);

  /** The trip after a device's stay, or -1. */
  int tripAfter(int index);

  /**
   * Whether only a device's total energy is bounded. It then only charges, with no losses, no curve
   * and no trip.
   */
  boolean needsNoLevels(int index);

  /** Fills {@code device} with the data of the device at an index. */
  void describe(int index, Device device);

  /**
   * Stores a device's schedule, which begins at {@code start} in both arrays. Several threads call
   * this at once, for different devices.
   */
  void keep(int index, double[] inKwh, double[] outKwh, int start);
}
