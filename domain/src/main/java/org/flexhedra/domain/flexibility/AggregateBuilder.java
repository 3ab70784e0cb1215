package org.flexhedra.domain.flexibility;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.cars.Placement;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.RemovableLayers;
import org.flexhedra.domain.time.Horizon;

/**
 * An aggregate that follows a live site. Adding or withdrawing a session takes constant time and
 * keeps no session. A builder serves one thread, and can build any number of times.
 */
public final class AggregateBuilder {
  private final Horizon horizon;
  private final FleetFingerprint start;
  private final Placement car;
  private final RemovableLayers most;
  private final RemovableLayers least;
  private long cars;
  private long fingerprint;

  AggregateBuilder(Horizon horizon, Envelope envelope, FleetFingerprint start) {
    this.horizon = horizon;
    this.start = start;
    car = new Placement(horizon, start.wholeSteps());
    most = new RemovableLayers(envelope.most);
    least = new RemovableLayers(envelope.least);
    cars = start.cars();
  }

  /** Adds a session. One that lies outside the horizon changes nothing. */
  public AggregateBuilder add(Session session) {
    change(session, 1);
    return this;
  }

  /**
   * Takes out a session, which must be just as it was added. An aggregate keeps no ids, so it
   * cannot always tell.
   *
   * @throws InvalidInputException if it can tell that the session is not there; nothing changes
   *     then
   */
  public AggregateBuilder withdraw(Session session) {
    if (!change(session, -1)) {
      change(session, 1);
      throw new InvalidInputException(
          "The session "
              + session.id()
              + " is not in this aggregate. Withdraw it with the times and energy that it was added"
              + " with.");
    }
    return this;
  }

  private boolean change(Session session, int sign) {
    if (!car.place(session)) {
      return true;
    }
    cars += sign;
    fingerprint += sign * FleetFingerprint.fingerprint(session);
    boolean mostHolds = most.add(car, car.mostKwh, sign);
    boolean leastHolds = least.add(car, car.leastKwh, sign);
    return mostHolds
        && leastHolds
        && (cars > 0
            || (cars == 0 && most.toLayers().totalKwh() <= 1e-6 * Math.max(1, car.mostKwh)));
  }

  /** The aggregate as it stands, in a time that depends on its size and not on its cars. */
  public Aggregate build() {
    List<Long> parts = new ArrayList<>(start.parts());
    if (!parts.remove(Long.valueOf(-fingerprint)) && fingerprint != 0) {
      parts.add(fingerprint);
    }
    FleetFingerprint origin =
        new FleetFingerprint(cars, start.wholeSteps(), cars == 0 ? List.of() : parts);
    return new Aggregate(
        horizon, Envelope.between(most.toLayers(), least.toLayers()), () -> origin);
  }
}
