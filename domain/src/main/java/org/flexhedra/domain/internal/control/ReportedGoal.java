package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * Brings the power limits and load forecasts by which a live site is planned up to date with what
 * the site has reported: its temporary limits, and the load beside the cars that its meters show.
 */
public final class ReportedGoal {
  /**
   * A reading holds until the end of the next quarter hour, and then fades a quarter hour at a
   * time.
   */
  public static final long QUARTER = 900;

  private static final double[] FADING = {1, 1, 0.75, 0.5, 0.25};

  /**
   * With the meters' other load and the temporary limits. It is the given goal itself if nothing
   * was reported.
   */
  public final Goal goal;

  private final Goal given;
  private final SiteReports reports;
  private final Circuits tree;
  private final Horizon horizon;
  private final long now;

  /**
   * The given goal must have all its values on the horizon. Reports of circuits that it lacks are
   * passed over.
   */
  public ReportedGoal(Goal given, SiteReports reports, Horizon horizon, long now) {
    this.given = given;
    this.horizon = horizon;
    this.now = now;
    tree = given.circuits();
    this.reports =
        reports.keeping(
            meter -> tree.numberOf(meter.circuit()) >= 0,
            limit -> limit.end() > now && tree.numberOf(limit.circuit()) >= 0);
    Goal corrected = withLoads(given, corrections());
    for (TemporaryLimit limit : this.reports.limits()) {
      int circuit = tree.numberOf(limit.circuit());
      corrected =
          withLimit(
              corrected, circuit, ChangedSeries.atMost(limitOf(corrected, circuit), limit.span()));
    }
    goal = corrected;
  }

  /**
   * By circuit, the load to add. A meter sees the circuits below it too, so what their meters add
   * is taken off again.
   */
  private Map<Integer, List<PowerSpan>> corrections() {
    Map<Integer, List<PowerSpan>> loads = new HashMap<>();
    for (Meter meter : reports.meters()) {
      int circuit = tree.numberOf(meter.circuit());
      List<PowerSpan> error =
          meter.isSilent(now) ? upToTheHighest(meter, circuit) : fadingError(meter);
      loads.merge(circuit, error, (some, more) -> PowerSpan.combined(some, more, Double::sum));
      tree.pathUp(circuit)
          .skip(1)
          .filter(above -> reports.meterOf(tree.name(above)).isPresent())
          .findFirst()
          .ifPresent(
              above ->
                  loads.put(
                      above,
                      PowerSpan.combined(
                          loads.getOrDefault(above, List.of()),
                          error,
                          (own, below) -> own - below)));
    }
    return loads;
  }

  private List<PowerSpan> fadingError(Meter meter) {
    List<PowerSpan> error = new ArrayList<>();
    long first = now / QUARTER * QUARTER;
    for (int quarter = 0;
        first + quarter * QUARTER < horizon.startSecondOf(horizon.steps());
        quarter++) {
      long start = first + quarter * QUARTER;
      double weight = quarter < FADING.length ? FADING[quarter] : 0;
      PowerSpan.append(
          error,
          new PowerSpan(
              start,
              start + QUARTER,
              weight * meter.errorKw() + (1 - weight) * meter.lastingErrorKw(start)));
    }
    return error;
  }

  private List<PowerSpan> upToTheHighest(Meter meter, int circuit) {
    double[] forecastKw = new StepGoal(given, horizon).circuits.baseKw(circuit);
    double highestKw = meter.assumedKw(now);
    return IntStream.range(0, horizon.steps())
        .mapToObj(
            step ->
                new PowerSpan(
                    horizon.startSecondOf(step),
                    horizon.startSecondOf(step + 1),
                    Math.max(0, highestKw - forecastKw[step])))
        .toList();
  }

  /** The goal with some power kept free under the connection's limit. */
  public Goal lessHeadroom(double kw) {
    return kw == 0 || goal.limitKw().isEmpty()
        ? goal
        : withLimit(
            goal, Circuits.CONNECTION, ChangedSeries.less(limitOf(goal, Circuits.CONNECTION), kw));
  }

  /**
   * The rooms that profiles may use. They never count on a metered load falling below its last
   * reading.
   *
   * @param fadesAt the second from which they go by the forecast and the fading reading
   */
  public HardLimits roomsAtTheLastReadings(double headroomKw, long fadesAt) {
    Goal own = lessHeadroom(headroomKw);
    HardLimits forecast = HardLimits.of(new StepGoal(own, horizon));

    return forecast.with(
        circuit -> {
          List<PowerSpan> room = forecast.room(circuit);
          Meter meter =
              forecast.site.isLine(circuit)
                  ? null
                  : reports.meterOf(tree.name(circuit)).orElse(null);
          if (meter == null || room.isEmpty()) {
            return room;
          }
          List<PowerSpan> left =
              PowerSpan.mapped(
                  PowerSpan.listOf(limitOf(own, circuit).staircase(horizon)),
                  limitKw -> Math.max(0, limitKw - meter.assumedKw(now)));
          List<PowerSpan> least =
              PowerSpan.between(PowerSpan.combined(room, left, Math::min), now, fadesAt);
          least.addAll(PowerSpan.between(room, fadesAt, Long.MAX_VALUE));
          return PowerSpan.withPauses(least, now, horizon.openSecondOf(horizon.steps()));
        });
  }

  /** A circuit's limit at the horizon's first second, which is infinite if it has none. */
  public double limitNowKw(int circuit) {
    return limitOf(goal, circuit).staircase(horizon.part(0, 1, 1)).valueOf(0);
  }

  /** A goal with more other load on some circuits. */
  public static Goal withLoads(Goal goal, Map<Integer, List<PowerSpan>> loads) {
    if (loads.isEmpty()) {
      return goal;
    }
    Goal.Builder changed = Goal.builder().goal(goal);
    loads.forEach(
        (circuit, spans) -> {
          String name = goal.circuits().name(circuit);
          if (circuit == Circuits.CONNECTION) {
            changed.baseLoad(
                ChangedSeries.plus(goal.baseLoadKw().orElse(Series.constant(0)), spans));
          } else {
            changed.circuitLoad(
                name,
                ChangedSeries.plus(
                    goal.circuitLoadsKw().getOrDefault(name, Series.constant(0)), spans));
          }
        });
    return changed.build();
  }

  private Series limitOf(Goal own, int circuit) {
    return circuit == Circuits.CONNECTION
        ? own.limitKw().orElse(Series.constant(Double.POSITIVE_INFINITY))
        : own.circuitLimitsKw()
            .getOrDefault(tree.name(circuit), Series.constant(tree.limitKw(circuit)));
  }

  private Goal withLimit(Goal own, int circuit, Series limit) {
    Goal.Builder changed = Goal.builder().goal(own);
    if (circuit != Circuits.CONNECTION) {
      return changed.circuitLimit(tree.name(circuit), limit).build();
    }
    // With no export limit of its own, the site would have that lowered too.
    own.exportLimitKw().or(own::limitKw).ifPresent(changed::exportLimit);
    return changed.limit(limit).build();
  }
}
