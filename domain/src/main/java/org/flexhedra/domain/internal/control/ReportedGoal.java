package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;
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
  private final SiteLimits site;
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
    site = SiteLimits.of(given);
    tree = site.tree;
    this.reports =
        reports.keeping(
            meter -> tree.numberOf(meter.circuit()) >= 0,
            limit -> limit.end() > now && tree.numberOf(limit.circuit()) >= 0);
    Goal corrected = withLoads(given, corrections(meter -> true, meter -> errorOf(meter, 1)));
    for (int line = 0; line < SiteLimits.LINES; line++) {
      int own = line;
      corrected =
          withUnevenLoads(
              corrected,
              line,
              corrections(meter -> !meter.lines().isEmpty(), meter -> unevenErrorOf(meter, own)));
    }
    for (TemporaryLimit limit : this.reports.limits()) {
      int circuit = tree.numberOf(limit.circuit());
      corrected =
          withLimit(
              corrected, circuit, ChangedSeries.atMost(limitOf(corrected, circuit), limit.span()));
    }
    goal = corrected;
  }

  /**
   * By circuit, the load to add for the errors of some meters. A meter sees the circuits below it
   * too, so what their meters add is taken off again.
   */
  private Map<Integer, List<PowerSpan>> corrections(
      Predicate<Meter> counts, Function<Meter, List<PowerSpan>> errorOf) {
    Map<Integer, List<PowerSpan>> loads = new HashMap<>();
    for (Meter meter : reports.meters().stream().filter(counts).toList()) {
      int circuit = tree.numberOf(meter.circuit());
      List<PowerSpan> error = errorOf.apply(meter);
      loads.merge(circuit, error, ReportedGoal::sum);
      tree.pathUp(circuit)
          .skip(1)
          .filter(above -> reports.meterOf(tree.name(above)).filter(counts).isPresent())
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

  private static List<PowerSpan> sum(List<PowerSpan> some, List<PowerSpan> more) {
    return PowerSpan.combined(some, more, Double::sum);
  }

  /**
   * By how much the other load will be above its forecast, at a meter that sees this share of its
   * circuit's forecast.
   */
  private List<PowerSpan> errorOf(Meter meter, double share) {
    return meter.isSilent(now) ? upToTheHighest(meter, share) : fadingError(meter);
  }

  /**
   * By how much a line's error exceeds a third of its circuit's. If the latest reading had no
   * currents, the lines together still have at least the circuit's error.
   */
  private List<PowerSpan> unevenErrorOf(Meter meter, int line) {
    List<List<PowerSpan>> ofLines =
        meter.lines().stream().map(own -> errorOf(own, 1.0 / SiteLimits.LINES)).toList();
    List<PowerSpan> whole = errorOf(meter, 1);
    List<PowerSpan> shared =
        meter.showsLines()
            ? whole
            : PowerSpan.combined(
                whole, ofLines.stream().reduce(List.of(), ReportedGoal::sum), Math::min);
    return PowerSpan.combined(
        ofLines.get(line), shared, (own, all) -> own - all / SiteLimits.LINES);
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

  private List<PowerSpan> upToTheHighest(Meter meter, double share) {
    double[] forecastKw =
        Vectors.scaled(
            new StepGoal(given, horizon).circuits.baseKw(tree.numberOf(meter.circuit())), share);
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

  /** The goal with its limits lowered by what is kept free under them. */
  public Goal less(KeptFree kept) {
    Goal lowered = goal;
    for (int circuit = 0; circuit < tree.size(); circuit++) {
      if (kept.kwUnder(circuit) > 0 && hasLimitInKw(circuit)) {
        lowered =
            withLimit(
                lowered,
                circuit,
                ChangedSeries.less(limitOf(goal, circuit), kept.kwUnder(circuit)));
      }
    }
    if (kept.headroomKw > 0 && goal.limitA().isPresent()) {
      lowered =
          Goal.builder()
              .goal(lowered)
              .limitA(Math.max(0, goal.limitA().getAsDouble() - kept.headroomA()))
              .build();
    }
    // A limit in amperes is one figure for three lines, so fallbacks count as each line's own load.
    for (int line = 0; line < SiteLimits.LINES; line++) {
      lowered = withUnevenLoads(lowered, line, kept.fallbacksOn(line));
    }
    return lowered;
  }

  private boolean hasLimitInKw(int circuit) {
    return circuit == Circuits.CONNECTION
        ? goal.limitKw().isPresent()
        : Double.isFinite(tree.limitKw(circuit))
            || goal.circuitLimitsKw().containsKey(tree.name(circuit));
  }

  /**
   * The rooms that profiles may use. They never count on a metered load falling below its last
   * reading.
   *
   * @param fadesAt the second from which they go by the forecast and the fading reading
   */
  public HardLimits roomsAtTheLastReadings(KeptFree kept, long fadesAt) {
    HardLimits forecast = HardLimits.of(new StepGoal(less(kept), horizon));

    return forecast.with(
        limit -> {
          List<PowerSpan> room = forecast.room(limit);
          Meter meter = reports.meterOf(tree.name(site.circuitOf(limit))).orElse(null);
          if (meter == null || room.isEmpty()) {
            return room;
          }
          double otherKw =
              site.isLine(limit) ? meter.assumedKw(site.lineOf(limit), now) : meter.assumedKw(now);
          List<PowerSpan> left =
              PowerSpan.mapped(
                  PowerSpan.listOf(limitOf(goal, limit).staircase(horizon)),
                  limitKw -> Math.max(0, limitKw - kept.kwUnder(limit) - otherKw));
          List<PowerSpan> least =
              PowerSpan.between(PowerSpan.combined(room, left, Math::min), now, fadesAt);
          least.addAll(PowerSpan.between(room, fadesAt, Long.MAX_VALUE));
          return PowerSpan.withPauses(least, now, horizon.openSecondOf(horizon.steps()));
        });
  }

  /** One of the site's limits at the horizon's first second, which is infinite if it is not set. */
  public double limitNowKw(int limit) {
    return limitOf(goal, limit).staircase(horizon.part(0, 1, 1)).valueOf(0);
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

  /**
   * A goal in which one line of some circuits has this much more than its third of their other
   * load. The line is 0 for L1.
   */
  public static Goal withUnevenLoads(Goal goal, int line, Map<Integer, List<PowerSpan>> loads) {
    if (loads.isEmpty()) {
      return goal;
    }
    Goal.Builder changed = Goal.builder().goal(goal);
    loads.forEach(
        (circuit, spans) -> {
          Goal.Line place = new Goal.Line(goal.circuits().name(circuit), line);
          changed.unevenLoad(
              place,
              ChangedSeries.plus(
                  goal.unevenLoadsKw().getOrDefault(place, Series.constant(0)), spans));
        });
    return changed.build();
  }

  private Series limitOf(Goal own, int limit) {
    if (site.isLine(limit)) {
      return Series.constant(SiteLimits.of(own).wiredKw(limit));
    }
    return limit == Circuits.CONNECTION
        ? own.limitKw().orElse(Series.constant(Double.POSITIVE_INFINITY))
        : own.circuitLimitsKw()
            .getOrDefault(tree.name(limit), Series.constant(tree.limitKw(limit)));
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
