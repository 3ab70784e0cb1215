package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.control.CircuitLoads;
import org.flexhedra.domain.internal.control.SiteStep;

/**
 * The data of the dashboard that an operator watches for a live fleet, which is a site whose cars
 * are planned again as they come and go. It is a snapshot of one moment: the site's past and
 * planned load, how full each circuit is, each car's state, and the month's costs. {@link
 * BoardReader} builds it, and the live web page shows it.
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
   * A circuit that has a limit.
   *
   * @param nowKw its load at this second
   * @param meanKw its mean load in the step under way
   * @param fullestShare the most of its limit that it uses on the mean of a step to come
   */
  public record Circuit(
      String name, double nowKw, double meanKw, double limitKw, double fullestShare) {
    static Circuit of(CircuitLoads loads, int circuit) {
      double[] meanKw = loads.meanKw(circuit);
      double[] limitKw = loads.limitKw(circuit);
      return new Circuit(
          loads.tree.name(circuit),
          loads.nowKw(circuit),
          meanKw[0],
          limitKw[0],
          IntStream.range(0, meanKw.length)
              .mapToDouble(step -> share(meanKw[step], limitKw[step]))
              .max()
              .orElse(0));
    }

    /** A circuit is as full when it feeds in as when it draws. One that is switched off is full. */
    private static double share(double kw, double limitKw) {
      return limitKw > 0 ? Math.abs(kw) / limitKw : 1;
    }

    public double shareNow() {
      return share(nowKw, limitKw);
    }

    public double meanShare() {
      return share(meanKw, limitKw);
    }

    /**
     * Whether the load exceeds the limit by more than rounding, at this second or on the step's
     * mean.
     */
    public boolean isOverloaded() {
      return Math.max(shareNow(), meanShare()) >= 1.005;
    }
  }

  /** The cars at risk by cause, with the limits first. A car can have several causes. */
  public List<Map.Entry<RiskCause, List<BoardCar>>> risks() {
    Map<RiskCause, List<BoardCar>> byCause = new LinkedHashMap<>();
    for (BoardCar car : cars) {
      car.causes()
          .forEach(cause -> byCause.computeIfAbsent(cause, own -> new ArrayList<>()).add(car));
    }
    return byCause.entrySet().stream()
        .sorted(Comparator.comparing(risk -> risk.getKey().kind()))
        .toList();
  }

  /** The step under way. There is none if the policy's series do not cover the present. */
  public Optional<Step> underWay() {
    return steps.stream().filter(step -> step.end.isAfter(at)).findFirst();
  }

  /** The site's load at this second. The steps hold only mean loads. */
  public double loadKw() {
    return underWay().map(step -> step.totalKw - step.fleetKw).orElse(0.0)
        + Stream.concat(cars.stream(), batteries.stream()).mapToDouble(BoardCar::powerKw).sum();
  }

  public Optional<BoardCar> car(String id) {
    return cars.stream().filter(car -> car.session().id().equals(id)).findFirst();
  }
}
