package org.flexhedra.domain.internal.methods.interior;

import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * The devices that one run of {@link PredictorCorrector} moves, and where it puts their schedules.
 */
interface DeviceList {
  int size();

  int branch(int index);

  /** The length of a device's stay. */
  int slots(int index);

  void describe(int index, Device device);

  /**
   * Keeps a device's schedule, which begins at {@code start} in both arrays. Threads share the
   * devices out.
   */
  void keep(int index, double[] inKwh, double[] outKwh, int start);
}
