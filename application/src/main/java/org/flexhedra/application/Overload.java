package org.flexhedra.application;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * How far the load of a replay's rolling plans went above one limit, counted to the second.
 *
 * @param circuit empty for the connection
 * @param seconds the time above the limit
 * @param energyKwh the energy above the limit in that time
 * @param mostKw the most by which the load was above the limit
 * @param longestSeconds the longest unbroken time above the limit
 * @param line for a limit in amperes, the line whose figures these are
 */
public record Overload(
    Optional<String> circuit,
    long seconds,
    double energyKwh,
    double mostKw,
    long longestSeconds,
    Optional<Line> line) {
  /**
   * One line of a limit in amperes.
   *
   * @param number 1 to 3, for L1 to L3
   * @param mostA the most by which its current was above the limit
   */
  public record Line(int number, double mostA) {
    /** Only Flexhedra makes one, so that it can grow. */
    @Internal
    public Line {}
  }

  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Overload {}

  /** The figures of the times above a limit, which are in order. */
  static Overload of(SiteLimits site, int limit, List<PowerSpan> excess) {
    double mostKw = excess.stream().mapToDouble(PowerSpan::kw).reduce(0, Math::max);
    return new Overload(
        Optional.of(site.tree.name(site.circuitOf(limit))).filter(name -> !name.isEmpty()),
        excess.stream().mapToLong(PowerSpan::seconds).sum(),
        PowerSpan.kwhOf(excess),
        mostKw,
        PowerSpan.mapped(excess, kw -> 1).stream()
            .mapToLong(PowerSpan::seconds)
            .reduce(0, Math::max),
        site.isLine(limit)
            ? Optional.of(new Line(site.lineOf(limit) + 1, mostKw / site.kwPerAmp()))
            : Optional.empty());
  }
}
