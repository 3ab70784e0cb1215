package org.flexhedra.domain.internal.model.layers;

import java.util.List;

/**
 * All that an aggregate stores about one group of cars.
 *
 * @param envelope what the cars can do together
 * @param halfSteps the {@link HalfSteps} among them, which the envelope includes
 */
public record FleetTables(Envelope envelope, Envelope halfSteps) {
  /** The tables of no cars. */
  public static FleetTables none(int steps) {
    return new FleetTables(new Envelope(new LayerTable(steps).toLayers()), HalfSteps.none(steps));
  }

  public FleetTables plus(FleetTables other) {
    return new FleetTables(envelope.plus(other.envelope), halfSteps.plus(other.halfSteps));
  }

  /** The sum of one or more. Halving the list copies each row only a few times. */
  public static FleetTables sumOf(List<FleetTables> all) {
    int half = all.size() / 2;
    return half == 0
        ? all.get(0)
        : sumOf(all.subList(0, half)).plus(sumOf(all.subList(half, all.size())));
  }
}
