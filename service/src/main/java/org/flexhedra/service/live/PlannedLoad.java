package org.flexhedra.service.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.LoadSum;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * A live site's expected total power and its limit over time, stored so that the API can report
 * them without reading every car. It runs from the start of the current time step to the end of the
 * plan. A new plan replaces only the time that is still to come, so what was planned for the past
 * can be compared with the meter. Times are seconds since the epoch. It is stored as JSON, so its
 * fields must keep their names.
 *
 * @param start the end of the last finished step. After a policy with longer steps is set, that can
 *     be within a step
 * @param loadKw the cars and the other load, less the generation. A gap stands for 0 kW
 * @param limitKw of the connection, with its temporary limits. A gap stands for no limit
 * @param positionKw the load that was bought ahead. A gap stands for no position
 */
public record PlannedLoad(
    long start,
    long end,
    int stepSeconds,
    List<PowerSpan> loadKw,
    List<PowerSpan> limitKw,
    List<PowerSpan> positionKw) {
  public static final PlannedLoad NONE = new PlannedLoad(0, 0, 1, List.of(), List.of(), List.of());

  /** A load that was stored before positions were kept has none. */
  public PlannedLoad {
    positionKw = Objects.requireNonNullElse(positionKw, List.of());
  }

  // The next plan can come at any second of these steps. Later steps keep only their means.
  private static final int STEPS_TO_THE_SECOND = 2;

  /**
   * What a site's cars are now expected to draw, beside the other load of a goal as the site's
   * meters correct it.
   */
  static PlannedLoad of(Site site, Policy policy, Goal given, long now) {
    Instant moment = Instant.ofEpochSecond(now);
    Horizon whole = policy.horizonAt(moment, given);
    Horizon horizon = whole.openBetween(moment, whole.end());
    Goal goal =
        new ReportedGoal(new CautiousGoal(given, horizon).goal, site.reports(), horizon, now).goal;
    List<List<PowerSpan>> parts = new ArrayList<>();
    site.cars().forEach(car -> parts.add(car.usage().drawn()));
    LoadSum.otherLoadsOf(goal, horizon).forEach(parts::add);
    List<PowerSpan> limits =
        goal.limitKw().stream()
            .flatMap(
                limit ->
                    PowerSpan.between(
                        LoadSum.spansOf(limit, horizon), horizon.startSecondOf(0), Long.MAX_VALUE)
                        .stream())
            .filter(span -> Double.isFinite(span.kw()))
            .toList();
    return new PlannedLoad(
        horizon.startSecondOf(0),
        horizon.startSecondOf(horizon.steps()),
        horizon.stepSeconds(),
        sumOf(parts, horizon),
        limits,
        LoadSum.positionOf(goal, horizon));
  }

  private static List<PowerSpan> sumOf(List<List<PowerSpan>> parts, Horizon horizon) {
    int firstMean = Math.min(STEPS_TO_THE_SECOND, horizon.steps());
    long start = horizon.startSecondOf(0);
    long meansFrom = horizon.startSecondOf(firstMean);
    double[] riseKw = new double[(int) (meansFrom - start) + 1];
    double[] kwSeconds = new double[horizon.steps()];
    for (List<PowerSpan> part : parts) {
      for (PowerSpan span :
          PowerSpan.between(part, start, horizon.startSecondOf(horizon.steps()))) {
        if (span.start() < meansFrom) {
          riseKw[(int) (span.start() - start)] += span.kw();
          riseKw[(int) (Math.min(span.end(), meansFrom) - start)] -= span.kw();
        }
        for (long second = Math.max(span.start(), meansFrom); second < span.end(); ) {
          int step = (int) ((second - start) / horizon.stepSeconds());
          long until = Math.min(span.end(), horizon.startSecondOf(step + 1));
          kwSeconds[step] += span.kw() * (until - second);
          second = until;
        }
      }
    }
    List<PowerSpan> sum = new ArrayList<>();
    double kw = 0;
    for (long second = start; second < meansFrom; second++) {
      kw += riseKw[(int) (second - start)];
      PowerSpan.append(sum, new PowerSpan(second, second + 1, kw));
    }
    for (int step = firstMean; step < horizon.steps(); step++) {
      PowerSpan.append(
          sum,
          new PowerSpan(
              horizon.startSecondOf(step),
              horizon.startSecondOf(step + 1),
              kwSeconds[step] / horizon.stepSeconds()));
    }
    return sum;
  }

  /**
   * This plan up to a second, and a newer one from then on. The steps that are finished by then are
   * left out.
   */
  PlannedLoad replacedFrom(long second, PlannedLoad newer) {
    long first = Math.max(start, newer.start);
    long seam = Math.max(first, Math.min(second, end));
    return new PlannedLoad(
        first,
        newer.end,
        newer.stepSeconds,
        joined(loadKw, newer.loadKw, first, seam),
        joined(limitKw, newer.limitKw, first, seam),
        joined(positionKw, newer.positionKw, first, seam));
  }

  /** Unlike {@link PowerSpan#append}, this keeps spans of 0 kW, as a limit of 0 is a limit. */
  private static List<PowerSpan> joined(
      List<PowerSpan> older, List<PowerSpan> newer, long first, long seam) {
    List<PowerSpan> all =
        new ArrayList<>(first < seam ? PowerSpan.between(older, first, seam) : List.of());
    for (PowerSpan span : PowerSpan.between(newer, seam, Long.MAX_VALUE)) {
      PowerSpan last = all.isEmpty() ? span : all.get(all.size() - 1);
      if (last.end() == span.start() && Math.abs(last.kw() - span.kw()) < 1e-9) {
        all.set(all.size() - 1, new PowerSpan(last.start(), span.end(), last.kw()));
      } else {
        all.add(span);
      }
    }
    return all;
  }

  /**
   * The steps up to a second, each with what the connection's meter showed in it, if the reports
   * still have that.
   */
  List<LoadStep> stepsUntil(long second, SiteReports reports) {
    Optional<Meter> meter = reports.meterOf("");
    List<LoadStep> steps = new ArrayList<>();
    for (long from = start; from < Math.min(second, end); ) {
      long wholeStart = from - Math.floorMod(from - end, stepSeconds);
      long until = Math.min(second, wholeStart + stepSeconds);
      double plannedKw = PowerSpan.meanKw(loadKw, from, until);
      steps.add(
          new LoadStep(
              Instant.ofEpochSecond(from),
              Instant.ofEpochSecond(until),
              plannedKw,
              meter.flatMap(own -> own.stepAt(wholeStart)).map(Meter.Period::meanKw).orElse(null),
              baselineKw(from, until, reports),
              PowerSpan.between(limitKw, from, until).stream()
                  .map(PowerSpan::kw)
                  .min(Double::compare)
                  .orElse(null)));
      from = until;
    }
    return steps;
  }

  /**
   * The mean load from which a change counts: that of a call, or else the position, or else the
   * planned load.
   */
  private double baselineKw(long from, long until, SiteReports reports) {
    List<PowerSpan> kw = PowerSpan.between(loadKw, from, until);
    Stream<PowerSpan> called =
        reports.activations().stream()
            .sorted(Comparator.comparingLong(call -> call.terms().start()))
            .flatMap(
                call ->
                    PowerSpan.between(
                        PowerSpan.withPauses(
                            call.baseline().kw(), call.terms().start(), call.reboundEnd()),
                        from,
                        until)
                        .stream());
    for (PowerSpan span :
        Stream.concat(PowerSpan.between(positionKw, from, until).stream(), called).toList()) {
      kw = PowerSpan.replaced(kw, span);
    }
    return PowerSpan.meanKw(kw, from, until);
  }
}
