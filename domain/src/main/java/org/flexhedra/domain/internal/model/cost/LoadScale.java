package org.flexhedra.domain.internal.model.cost;

import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;

/**
 * Gives the size of a typical step's energy for a fleet, so that checks of a load can use a
 * tolerance that suits both one car and a million. {@link StepGoal#LOAD_TOLERANCE} is multiplied by
 * it.
 */
public final class LoadScale {
  private LoadScale() {}

  /** For devices that may discharge. It allows for the cleanup of an interior-point answer. */
  public static double unitKwh(Cars cars) {
    BatteryBounds bands = cars.bands;
    double kwh =
        bands == null
            ? Vectors.sum(cars.mostKwh)
            : Vectors.sum(bands.ceilingKwh) - Vectors.sum(bands.floorKwh);
    return kwh / cars.horizon.steps() + Shortfall.NOISE_KWH / StepGoal.LOAD_TOLERANCE;
  }
}
