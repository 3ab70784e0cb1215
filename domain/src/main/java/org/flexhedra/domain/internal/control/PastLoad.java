package org.flexhedra.domain.internal.control;

import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Remembers a live site's load in each time step of the last day, and its peak before that. The
 * next plan needs it to know the month's peak so far, and the month's costs are counted from it.
 *
 * @param steps in order of time. The last is still under way
 * @param olderPeak the highest of the earlier steps, within the month of the latest of them
 * @param olderPeaks the same for each demand charge and month
 */
public record PastLoad(
    List<SiteStep> steps, @Nullable SiteStep olderPeak, List<PastPeak> olderPeaks) {
  /** How long a step is kept. A car's usage must reach as far back. */
  public static final long KEPT_SECONDS = 86_400;

  public static final PastLoad NONE = new PastLoad(List.of(), null);

  /** A past that an earlier release stored has only one peak. */
  public PastLoad {
    olderPeaks = Objects.requireNonNullElse(olderPeaks, List.of());
  }

  /** A past with no peaks of named demand charges. */
  public PastLoad(List<SiteStep> steps, @Nullable SiteStep olderPeak) {
    this(steps, olderPeak, List.of());
  }

  /** The past when a goal's horizon opens, from all that the cars have drawn. */
  public PastLoad upTo(StepGoal goal, List<CarUsage> usages, SiteReports reports) {
    ZoneId zone = goal.horizon.zone();
    long start = goal.horizon.startSecondOf(0);
    List<SiteStep> all = new ArrayList<>();
    SiteStep peak = olderPeak;
    List<PastPeak> peaks = olderPeaks;
    for (SiteStep step : steps) {
      if (step.start() < start - KEPT_SECONDS) {
        peak =
            peak == null
                    || !peak.month(zone).equals(step.month(zone))
                    || step.billedKw() > peak.billedKw()
                ? step
                : peak;
        peaks = PastPeak.after(peaks, step, step.billedKw(), goal.goal.peaks(), zone);
      } else if (step.end() <= start) {
        all.add(step);
      }
    }
    if (!all.isEmpty() && all.get(all.size() - 1).end() < start) {
      all.addAll(missedAfter(all.get(all.size() - 1), goal));
    }
    all.add(SiteStep.of(goal, 0));
    return new PastLoad(
        SiteStep.filled(all.stream().map(step -> step.meteredBy(reports)).toList(), usages),
        peak,
        peaks);
  }

  /**
   * The steps in which no plan was made, as the service was down. Where the goal cannot tell their
   * conditions, the last known ones stand.
   */
  private static List<SiteStep> missedAfter(SiteStep last, StepGoal goal) {
    Horizon ahead = goal.horizon;
    long count = (ahead.startSecondOf(0) - last.end() - 1) / ahead.stepSeconds() + 1;
    Horizon missed =
        Horizon.of(
                ahead.start().minusSeconds(count * ahead.stepSeconds()),
                ahead.start(),
                ahead.step())
            .shownIn(ahead.zone());
    List<SiteStep> known;
    try {
      known = SiteStep.listOf(new StepGoal(goal.goal, missed));
    } catch (InvalidInputException unknown) {
      known = Collections.nCopies(missed.steps(), last);
    }
    List<SiteStep> steps = new ArrayList<>();
    for (int step = 0; step < missed.steps(); step++) {
      steps.add(
          known
              .get(step)
              .with(
                  Math.max(last.end(), missed.startSecondOf(step)),
                  missed.startSecondOf(step + 1),
                  0));
    }
    return steps;
  }

  /** The steps that are over. */
  public List<SiteStep> finished() {
    return steps.subList(0, Math.max(0, steps.size() - 1));
  }

  public SiteStep underWay() {
    return steps.get(steps.size() - 1);
  }

  /** The highest total load of a finished step in this month, if it has one. */
  public OptionalDouble peakKw(ZoneId zone) {
    YearMonth month = underWay().month(zone);
    return Stream.concat(Stream.ofNullable(olderPeak), finished().stream())
        .filter(step -> step.month(zone).equals(month))
        .mapToDouble(SiteStep::billedKw)
        .max();
  }

  /**
   * The highest total load of a finished step that counts toward a demand charge in some time, or
   * 0.
   */
  public double peakKw(DemandCharge charge, Interval period, ZoneId zone) {
    double kw = PastPeak.highestKw(olderPeaks, charge.name(), period);
    // The month's highest step may be from before the policy had this charge.
    for (SiteStep step :
        Stream.concat(Stream.ofNullable(olderPeak), finished().stream()).toList()) {
      if (step.billedKw() > kw
          && step.start() >= period.start().getEpochSecond()
          && step.start() < period.end().getEpochSecond()
          && charge.counts(step.start(), step.end(), zone)) {
        kw = step.billedKw();
      }
    }
    return kw;
  }

  /** The fleet's energy in the last finished step, or infinity if there is none. */
  public double lastKwh() {
    return steps.size() > 1 ? steps.get(steps.size() - 2).fleetKwh() : Double.POSITIVE_INFINITY;
  }
}
