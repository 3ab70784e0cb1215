package org.flexhedra.domain.internal.control;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * The power that a live site leaves unused under its limits. That is the headroom for jumps of
 * other load, and the fallback power of its chargers, which a car may draw unseen while its charger
 * is cut off. It is taken off the limits and is no load, so it costs nothing.
 */
public final class KeptFree {
  /** Kept free under the connection's limit, and evenly on its lines. */
  public final double headroomKw;

  private final SiteLimits site;
  private final List<Fallback> fallbacks;
  private final double[] kwByLimit;

  /** What cars may draw at one charger, with all its connectors, before they have a profile. */
  public record Fallback(int circuit, LineUse lineUse, double kw) {}

  public KeptFree(SiteLimits site, double headroomKw, List<Fallback> fallbacks) {
    this.site = site;
    this.headroomKw = headroomKw;
    this.fallbacks = fallbacks.stream().filter(fallback -> fallback.kw > 0).toList();
    kwByLimit = new double[site.count()];
    add(new Fallback(Circuits.CONNECTION, LineUse.ALL, headroomKw));
    this.fallbacks.forEach(this::add);
  }

  private void add(Fallback load) {
    for (SiteLimits.Use use : site.usesOf(load.circuit, load.lineUse, false)) {
      kwByLimit[use.limit()] += use.factor() * load.kw;
    }
  }

  /** All that is kept free under one of the {@link SiteLimits}. */
  public double kwUnder(int limit) {
    return kwByLimit[limit];
  }

  /** The headroom as a current on each line of the connection. */
  public double headroomA() {
    return headroomKw / SiteLimits.LINES / site.kwPerAmp();
  }

  public boolean hasFallbacks() {
    return !fallbacks.isEmpty();
  }

  /** By circuit, the fallback power of its own chargers on one line, with 0 for L1. */
  Map<Integer, List<PowerSpan>> fallbacksOn(int line) {
    Map<Integer, Double> kw = new HashMap<>();
    fallbacks.stream()
        .filter(fallback -> site.hasLinesAbove(fallback.circuit))
        .forEach(
            fallback ->
                kw.merge(
                    fallback.circuit,
                    fallback.kw * fallback.lineUse.shareOn(line, false),
                    Double::sum));
    return kw.entrySet().stream()
        .collect(
            Collectors.toMap(
                Map.Entry::getKey,
                own -> List.of(new PowerSpan(Long.MIN_VALUE, Long.MAX_VALUE, own.getValue()))));
  }
}
