package org.flexhedra.domain.flexibility;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.aggregate.AggregatedSite;
import org.flexhedra.domain.internal.model.aggregate.SiteWiring;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.cars.Placement;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.FleetTables;
import org.flexhedra.domain.internal.model.layers.RemovableTables;
import org.flexhedra.domain.internal.model.site.CarCircuits;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * An aggregate that follows a live site. Adding or withdrawing a session takes constant time and
 * keeps no session. A builder serves one thread, and can build any number of times.
 */
public final class AggregateBuilder {
  private final StepGoal site;
  private final FleetFingerprint start;
  private final Placement car;
  private final Map<Integer, RemovableTables> onCircuits = new TreeMap<>();
  // How many of the cars under a limit in amperes load the lines in each way.
  private final Map<LineUse, Long> lineUses = new EnumMap<>(LineUse.class);
  private long cars;
  private long fingerprint;

  AggregateBuilder(StepGoal site, FleetTables onConnection, FleetFingerprint start) {
    this.site = site;
    this.start = start;
    car = new Placement(site.horizon, start.wholeSteps());
    onCircuits.put(Circuits.CONNECTION, new RemovableTables(onConnection));
    cars = start.cars();
  }

  /** Adds a session. One that lies outside the horizon changes nothing. */
  public AggregateBuilder add(Session session) {
    change(session, 1);
    return this;
  }

  /**
   * Takes out a session, which must be just as it was added. An aggregate keeps no ids, so it
   * cannot always tell.
   *
   * @throws InvalidInputException if it can tell that the session is not there; nothing changes
   *     then
   */
  public AggregateBuilder withdraw(Session session) {
    if (!change(session, -1)) {
      change(session, 1);
      throw new InvalidInputException(
          "The session "
              + session.id()
              + " is not in this aggregate. Withdraw it with the times and energy that it was added"
              + " with.");
    }
    return this;
  }

  private boolean change(Session session, int sign) {
    if (!car.place(session)) {
      return true;
    }
    SiteLimits limits = site.circuits.site;
    int circuit = CarCircuits.circuitOf(limits.tree, session);
    if (limits.hasLines() && limits.hasLinesAbove(circuit)) {
      lineUses.merge(limits.lineUseOf(session, circuit), (long) sign, Long::sum);
    }
    cars += sign;
    fingerprint += sign * FleetFingerprint.fingerprint(session);
    RemovableTables tables =
        onCircuits.computeIfAbsent(
            circuit, first -> new RemovableTables(FleetTables.none(site.horizon.steps())));
    return tables.add(car, sign)
        && (cars > 0
            || (cars == 0
                && tables.toTables().envelope().totalKwh() <= 1e-6 * Math.max(1, car.mostKwh)));
  }

  /**
   * The aggregate as it stands, in a time that depends on its size and not on its cars.
   *
   * @throws InvalidInputException if cars under a limit in amperes load the lines in different ways
   */
  public Aggregate build() {
    List<Long> parts = new ArrayList<>(start.parts());
    if (!parts.remove(Long.valueOf(-fingerprint)) && fingerprint != 0) {
      parts.add(fingerprint);
    }
    FleetFingerprint origin =
        new FleetFingerprint(cars, start.wholeSteps(), cars == 0 ? List.of() : parts);
    Map<Integer, FleetTables> tables = new TreeMap<>();
    onCircuits.forEach((circuit, own) -> tables.put(circuit, own.toTables()));
    return Aggregate.ofSites(
        site.horizon,
        List.of(
            AggregatedSite.of(origin, SiteWiring.of(site, onlyLineUse()), site.horizon, tables)));
  }

  /** A limit in amperes is a limit on kW only if all cars under it load the lines alike. */
  private LineUse onlyLineUse() {
    List<LineUse> uses =
        lineUses.entrySet().stream()
            .filter(use -> use.getValue() > 0)
            .map(Map.Entry::getKey)
            .toList();
    if (uses.size() > 1) {
      throw new InvalidInputException(
          "An aggregate does not tell which lines its cars load, and the cars under this site's"
              + " limits in amperes load them in different ways. Give those limits in kW, or plan"
              + " the sessions themselves.");
    }
    return uses.isEmpty() ? LineUse.ALL : uses.get(0);
  }
}
