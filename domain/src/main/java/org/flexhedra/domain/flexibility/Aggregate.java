package org.flexhedra.domain.flexibility;

import java.time.ZoneId;
import java.util.Collections;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.Layers;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * Exactly what a fleet can do together: the Minkowski sum of its cars' sets, held as one
 * permutahedron for each window of steps (equation 11 of Mukhi and Abate). That holds for stays
 * counted to the second too. It is built in constant time a car, holds no ids, and its size is
 * bounded by the number of steps alone. An aggregate never changes.
 */
public final class Aggregate implements FlexibilitySet {
  private final Horizon horizon;
  private final Envelope envelope;

  private final Supplier<FleetFingerprint> origin;

  /**
   * Wraps the stored form. The origin costs a pass over the cars, so it is asked for only when
   * needed.
   */
  @Internal
  public Aggregate(Horizon horizon, Envelope envelope, Supplier<FleetFingerprint> origin) {
    this.horizon = horizon;
    this.envelope = envelope;
    this.origin = origin;
  }

  /** Starts an aggregate with no cars, to which they are added one at a time. */
  public static AggregateBuilder builder(Horizon horizon, StayRounding rounding) {
    return of(Fleet.of(), horizon, rounding).toBuilder();
  }

  /** A builder that starts from this aggregate, to add cars or withdraw them. */
  public AggregateBuilder toBuilder() {
    return new AggregateBuilder(horizon, envelope, origin());
  }

  /** The aggregate of a fleet, with its stays counted to the second. */
  public static Aggregate of(Fleet fleet, Horizon horizon) {
    return of(fleet, horizon, StayRounding.EXACT);
  }

  /** The aggregate of a fleet. */
  public static Aggregate of(Fleet fleet, Horizon horizon, StayRounding rounding) {
    Cars cars = new Cars(fleet, horizon, rounding == StayRounding.WHOLE_STEPS);
    FleetFingerprint origin = FleetFingerprint.of(cars);
    return new Aggregate(horizon, Envelope.of(cars), () -> origin);
  }

  /**
   * The aggregate of both fleets together.
   *
   * @throws InvalidInputException if the two are on other steps, round stays differently, or share
   *     their cars
   */
  public Aggregate plus(Aggregate other) {
    FleetFingerprint own = origin();
    FleetFingerprint theirs = other.origin();
    if (!horizon.hasSameSteps(other.horizon)) {
      throw new InvalidInputException(
          "One runs from "
              + horizon
              + ", and the other from "
              + other.horizon
              + ". Aggregate both with the same "
              + Option.START
              + ", "
              + Option.END
              + " and "
              + Option.STEP
              + ".");
    }
    if (own.wholeSteps() != theirs.wholeSteps()) {
      throw new InvalidInputException(
          "Only one was made with "
              + Option.WHOLE_STEPS
              + ". Aggregate both with it, or both without.");
    }
    if (!Collections.disjoint(own.parts(), theirs.parts())) {
      throw new InvalidInputException(
          "Both hold the same cars, which would count twice. Leave one out.");
    }
    FleetFingerprint both =
        new FleetFingerprint(
            own.cars() + theirs.cars(),
            own.wholeSteps(),
            Stream.concat(own.parts().stream(), theirs.parts().stream()).toList());
    return new Aggregate(horizon, envelope.plus(other.envelope), () -> both);
  }

  /** The same aggregate, with its times shown, and its tariffs read, in another zone. */
  public Aggregate shownIn(ZoneId zone) {
    return new Aggregate(horizon.shownIn(zone), envelope, origin);
  }

  /** The number of sessions in it. */
  public long cars() {
    return origin().cars();
  }

  /** Which cars it stands for. */
  @Internal
  public FleetFingerprint origin() {
    return origin.get();
  }

  /** The steps that the aggregate is on. */
  public Horizon horizon() {
    return horizon;
  }

  @Override
  public int steps() {
    return horizon.steps();
  }

  @Override
  public double[] vertex(int[] order) {
    Orders.require(order, order.length == steps() ? steps() : steps() + 1);
    return envelope.vertex(order);
  }

  /** The least energy that the fleet must take in each step, taken one step at a time. */
  public double[] leastKwhPerStep() {
    return envelope.least.floorKwh();
  }

  /** The most energy that the fleet can take in each step, taken one step at a time. */
  public double[] mostKwhPerStep() {
    return envelope.most.ceilingKwh();
  }

  /**
   * The permutahedron of one window, with every car at its most energy (equation 10).
   *
   * @param firstStep the window's first step
   * @param endStep the step after its last
   */
  public Permutahedron window(int firstStep, int endStep) {
    if (firstStep < 0 || endStep <= firstStep || endStep > steps()) {
      throw new InvalidInputException(
          "Steps %d up to %d are no window. Give a rising pair from 0 to %d."
              .formatted(firstStep, endStep, steps()));
    }
    double[] entries = new double[endStep - firstStep];
    Layers layers = envelope.most;
    for (int layer = 0; layer < layers.size(); layer++) {
      if (layers.first(layer) == firstStep && layers.last(layer) == endStep - 1) {
        for (int entry = 0; entry < layers.count(layer); entry++) {
          entries[entry] += layers.kwh(layer);
        }
      }
    }
    return Permutahedron.of(entries);
  }

  /** The stored form. */
  @Internal
  public Envelope envelope() {
    return envelope;
  }
}
