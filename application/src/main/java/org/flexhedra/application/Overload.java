package org.flexhedra.application;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * How far the load of a replay's rolling plans went above one limit, counted to the second.
 *
 * @param circuit empty for the connection
 * @param seconds the time above the limit
 * @param energyKwh the energy above the limit in that time
 * @param mostKw the most by which the load was above the limit
 * @param longestSeconds the longest unbroken time above the limit
 */
public record Overload(
    Optional<String> circuit, long seconds, double energyKwh, double mostKw, long longestSeconds) {
  /** Only Flexhedra makes one, so that it can grow. */
  @Internal
  public Overload {}

  /** The figures of the times above a limit, which are in order. */
  static Overload of(String circuit, List<PowerSpan> excess) {
    return new Overload(
        Optional.of(circuit).filter(name -> !name.isEmpty()),
        excess.stream().mapToLong(PowerSpan::seconds).sum(),
        PowerSpan.kwhOf(excess),
        excess.stream().mapToDouble(PowerSpan::kw).reduce(0, Math::max),
        PowerSpan.mapped(excess, kw -> 1).stream()
            .mapToLong(PowerSpan::seconds)
            .reduce(0, Math::max));
  }
}
