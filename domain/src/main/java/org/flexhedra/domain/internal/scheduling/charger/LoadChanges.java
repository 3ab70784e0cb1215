package org.flexhedra.domain.internal.scheduling.charger;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Finds a fleet's highest power in any second, so that {@link FleetLimits} can compare the peak of
 * a plan with the peak under its charging profiles. It records only the net change of power at each
 * second. So its memory grows with the time that is covered, and not with the number of cars.
 */
final class LoadChanges {
  private static final int PAGE_BITS = 5;
  private final Map<Long, double[]> pages = new HashMap<>();

  void add(PowerSpan span) {
    if (span.kw() != 0) {
      change(span.start(), span.kw());
      change(span.end(), -span.kw());
    }
  }

  private void change(long second, double kw) {
    pages
            .computeIfAbsent(second >> PAGE_BITS, page -> new double[1 << PAGE_BITS])[
            (int) (second & ((1 << PAGE_BITS) - 1))] +=
        kw;
  }

  /** The peak load, or with a sign of -1 the peak power that is given back. */
  double peakKw(int sign) {
    double loadKw = 0;
    double peakKw = 0;
    for (double[] page : new TreeMap<>(pages).values()) {
      for (double change : page) {
        loadKw += sign * change;
        peakKw = Math.max(peakKw, loadKw);
      }
    }
    return peakKw;
  }
}
