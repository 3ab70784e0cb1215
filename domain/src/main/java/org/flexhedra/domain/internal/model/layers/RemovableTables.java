package org.flexhedra.domain.internal.model.layers;

import org.flexhedra.domain.internal.model.cars.Placement;

/** {@link FleetTables} to which single cars can be added, and from which they can be taken out. */
public final class RemovableTables {
  private final RemovableLayers most;
  private final RemovableLayers least;
  private final RemovableLayers halfStepsMost;
  private final RemovableLayers halfStepsLeast;

  public RemovableTables(FleetTables start) {
    most = new RemovableLayers(start.envelope().most);
    least = new RemovableLayers(start.envelope().least);
    halfStepsMost = new RemovableLayers(start.halfSteps().most);
    halfStepsLeast = new RemovableLayers(start.halfSteps().least);
  }

  /**
   * Adds a car, or with a sign of -1 takes it out. Returns false if the car cannot have been there.
   */
  public boolean add(Placement car, int sign) {
    HalfSteps.addCar(car, halfStepsLeast.sink(sign), halfStepsMost.sink(sign));
    boolean mostHolds = most.add(car, car.mostKwh, sign);
    return least.add(car, car.leastKwh, sign) && mostHolds;
  }

  public FleetTables toTables() {
    return new FleetTables(
        Envelope.between(most.toLayers(), least.toLayers()),
        Envelope.between(halfStepsMost.toLayers(), halfStepsLeast.toLayers()));
  }
}
