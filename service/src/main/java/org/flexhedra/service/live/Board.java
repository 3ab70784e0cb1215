package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.SiteStep;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.jspecify.annotations.Nullable;

/**
 * The data of the dashboard that an operator watches for a live fleet, which is a site whose cars
 * are planned again as they come and go. It is a snapshot of one moment: the site's past and
 * planned load, how full each circuit is, each car's and charger's state, and the month's costs.
 * {@link BoardReader} builds it, and the live web page shows it.
 *
 * @param steps from some hours ago to the last departure
 * @param connection none if the policy's series do not cover the present
 * @param headroomKw kept free under the connection's limit
 * @param circuits those with a limit or a meter, the fullest first
 * @param circuitNames of all the circuits below the connection
 * @param limits the temporary limits that hold now or later, by their start
 * @param calls those that are to come, are under way or have lately ended, by their start
 * @param reserveKw the reserve that is sold. A gap stands for none
 * @param cars those at risk first, and then by departure
 */
public record Board(
    LiveStatus status,
    Instant at,
    ZoneId zone,
    Overview.Month month,
    List<Step> steps,
    @Nullable BoardCircuit connection,
    double headroomKw,
    List<BoardCircuit> circuits,
    List<String> circuitNames,
    List<TemporaryLimit> limits,
    List<Activation> calls,
    List<PowerSpan> reserveKw,
    List<BoardCar> cars,
    List<BoardCar> batteries) {
  /**
   * A step's mean powers. {@code limitKw} is infinite where there is none, {@code price} is NaN
   * where it is not known, and {@code meteredKw} is NaN where the connection's meter gave no
   * reading. {@code positionKw} is NaN where nothing was bought ahead.
   */
  public record Step(
      Instant start,
      Instant end,
      double totalKw,
      double meteredKw,
      double fleetKw,
      double generationKw,
      double limitKw,
      double price,
      double positionKw) {
    static Step of(SiteStep step, long pricedUntil) {
      Meter.Period metered = step.metered();
      return new Step(
          Instant.ofEpochSecond(step.start()),
          Instant.ofEpochSecond(step.end()),
          step.totalKw(),
          metered == null ? Double.NaN : metered.meanKw(),
          step.totalKw() - step.baseKw(),
          step.generationKw(),
          step.limitKw(),
          step.end() <= pricedUntil ? step.price() : Double.NaN,
          Optional.ofNullable(step.position()).map(SiteStep.Position::kw).orElse(Double.NaN));
    }

    /** The load that is neither the fleet nor the generation. */
    public double otherKw() {
      return totalKw - fleetKw + generationKw;
    }
  }

  /**
   * The cars at risk by cause, in the order of the causes' kinds. A car can have several causes.
   */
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

  /** The most that the chargers which cannot be steered may be drawing now. */
  public double bookedKw() {
    return cars.stream().mapToDouble(BoardCar::bookedKw).sum();
  }

  public Optional<BoardCar> car(String id) {
    return cars.stream().filter(car -> car.session().id().equals(id)).findFirst();
  }

  public Optional<TemporaryLimit> limit(String id) {
    return limits.stream().filter(limit -> limit.id().equals(id)).findFirst();
  }

  public Optional<Activation> call(String id) {
    return calls.stream().filter(call -> call.id().equals(id)).findFirst();
  }

  /** The reserve that is sold in a step, or NaN where there is none. */
  public double reserveKw(Step step) {
    double kw = PowerSpan.meanKw(reserveKw, step.start.getEpochSecond(), step.end.getEpochSecond());
    return kw > 0 ? kw : Double.NaN;
  }
}
