package org.flexhedra.domain.internal.control;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.time.Interval;

/**
 * The highest load of a live site in one month, within the times of one demand charge. It is stored
 * as JSON, so its fields must keep their names.
 *
 * @param second since the epoch, at which its step began
 */
public record PastPeak(String charge, long second, double kw) {
  // A yearly charge looks back to the year before.
  private static final long KEPT_SECONDS = 2 * 366 * 86_400L;

  /**
   * Some peaks after one more step with this load. A goal with only a bare demand charge needs
   * none.
   */
  static List<PastPeak> after(
      List<PastPeak> peaks, SiteStep step, double kw, PeakRules rules, ZoneId zone) {
    if (rules.isPlain) {
      return peaks;
    }
    Interval month = Billing.MONTH.periodAt(Instant.ofEpochSecond(step.start()), zone);
    List<PastPeak> next = new ArrayList<>(peaks);
    for (PeakRules.Rule rule : rules.all) {
      if (kw > highestKw(peaks, rule.name(), month)
          && rule.charge().counts(step.start(), step.end(), zone)) {
        next.removeIf(
            peak -> peak.isIn(rule.name(), month) || peak.second < step.start() - KEPT_SECONDS);
        next.add(new PastPeak(rule.name(), step.start(), kw));
      }
    }
    return List.copyOf(next);
  }

  /** The highest of one charge's peaks in some time, or 0. */
  public static double highestKw(List<PastPeak> peaks, String charge, Interval period) {
    return peaks.stream()
        .filter(peak -> peak.isIn(charge, period))
        .mapToDouble(PastPeak::kw)
        .reduce(0, Math::max);
  }

  private boolean isIn(String name, Interval period) {
    return charge.equals(name)
        && second >= period.start().getEpochSecond()
        && second < period.end().getEpochSecond();
  }
}
