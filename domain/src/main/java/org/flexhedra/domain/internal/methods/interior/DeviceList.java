package org.flexhedra.domain.internal.methods.interior;

import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * The devices that one run of {@link PredictorCorrector} optimises: their data going in, and their
 * schedules coming out.
 */
interface DeviceList {
  int size();

  int branch(int index);

  /** The length of a device's stay. */
  int slots(int index);

  /** Fills {@code device} with the data of the device at an index. */
  void describe(int index, Device device);

  /**
   * Stores a device's schedule, which begins at {@code start} in both arrays. Several threads call
   * this at once, for different devices.
   */
  void keep(int index, double[] inKwh, double[] outKwh, int start);
}
