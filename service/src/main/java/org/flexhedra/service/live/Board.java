package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.live.SiteStep;

/**
 * All that an operator sees of a live fleet at one moment.
 *
 * @param steps from some hours ago to the last departure
 * @param circuits the fullest first
 * @param cars those at risk first, and then by departure
 */
public record Board(
    LiveStatus status,
    Instant at,
    ZoneId zone,
    Overview.Month month,
    List<Step> steps,
    List<Circuit> circuits,
    List<BoardCar> cars,
    List<BoardCar> batteries) {
  /**
   * A step's mean powers. {@code limitKw} is infinite where there is none, and {@code price} is NaN
   * where it is not known.
   */
  public record Step(
      Instant start,
      Instant end,
      double totalKw,
      double fleetKw,
      double generationKw,
      double limitKw,
      double price) {
    static Step of(SiteStep step, long pricedUntil) {
      return new Step(
          Instant.ofEpochSecond(step.start()),
          Instant.ofEpochSecond(step.end()),
          step.totalKw(),
          step.totalKw() - step.baseKw(),
          step.generationKw(),
          step.limitKw(),
          step.end() <= pricedUntil ? step.price() : Double.NaN);
    }

    /** The load that is neither the fleet nor the generation. */
    public double otherKw() {
      return totalKw - fleetKw + generationKw;
    }
  }

  /**
   * A circuit's mean load in the step under way, and the share of its limit that it uses then and
   * at most.
   */
  public record Circuit(
      String name, double nowKw, double limitKw, double shareNow, double fullestShare) {
    /** By more than would be rounded away. */
    public boolean isOverloaded() {
      return shareNow >= 1.005;
    }
  }

  /** The step under way, unless the policy's series cannot be laid on one. */
  public Optional<Step> underWay() {
    return steps.stream().filter(step -> step.end.isAfter(at)).findFirst();
  }

  /** The site's load at this second, where the steps have its means. */
  public double loadKw() {
    return underWay().map(step -> step.totalKw - step.fleetKw).orElse(0.0)
        + Stream.concat(cars.stream(), batteries.stream()).mapToDouble(BoardCar::powerKw).sum();
  }

  public Optional<BoardCar> car(String id) {
    return cars.stream().filter(car -> car.session().id().equals(id)).findFirst();
  }
}
