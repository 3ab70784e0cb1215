package org.flexhedra.domain.internal.methods.interior;

import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.methods.devices.LineRooms;

/**
 * The cars and batteries that one run of the interior-point method, {@link PredictorCorrector},
 * optimises. The method reads each device's data from the list, and hands each schedule back to it.
 */
interface DeviceList {
  int size();

  /** The device's place in {@link LineRooms#groups}. */
  int group(int index);

  /** The length of a device's stay. */
  int slots(int index);

  /** Whether a device only charges, and so has no losses either. */
  boolean onlyCharges(int index);

  /** Fills {@code device} with the data of the device at an index. */
  void describe(int index, Device device);

  /**
   * Stores a device's schedule, which begins at {@code start} in both arrays. Several threads call
   * this at once, for different devices.
   */
  void keep(int index, double[] inKwh, double[] outKwh, int start);
}
