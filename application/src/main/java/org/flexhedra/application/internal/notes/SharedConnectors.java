package org.flexhedra.application.internal.notes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Warns of sessions that put two cars on the same connector of a charger at the same time. That is
 * a mistake in the data, and one car's charging profile could replace the other's. Add the sessions
 * one by one, and then ask for the warnings.
 */
public final class SharedConnectors {
  private final Map<Connector, List<Stay>> stays = new LinkedHashMap<>();

  /** Where no station is named, the circuit is all that tells two chargers apart. */
  private record Connector(String station, String circuit, int number) {
    static Connector of(Session session, int number) {
      return session
          .station()
          .map(station -> new Connector(station, "", number))
          .orElseGet(() -> new Connector("", session.circuit().orElse(""), number));
    }
  }

  private record Stay(String id, long arrivalSecond, long departureSecond) {}

  /** The warnings for a plan's cars. A car that states no connector may be on any free one. */
  public static List<Warning> warningsOf(Cars cars) {
    SharedConnectors connectors = new SharedConnectors();
    for (int car = 0; car < cars.size && cars.fleet.has(Detail.CONNECTOR); car++) {
      Session session = cars.fleet.session(cars.session[car]);
      session.connector().ifPresent(number -> connectors.add(session, number));
    }
    return connectors.warnings();
  }

  /** Adds a session, which is on {@code usualConnector} if it names only its station. */
  public void add(Session session, int usualConnector) {
    if (session.station().isPresent() || session.connector().isPresent()) {
      stays
          .computeIfAbsent(
              Connector.of(session, session.connector().orElse(usualConnector)),
              connector -> new ArrayList<>(1))
          .add(
              new Stay(
                  session.id(),
                  session.arrival().getEpochSecond(),
                  session.departure().getEpochSecond()));
    }
  }

  /** A warning for each of the first few cars that arrive at an occupied connector. */
  public List<Warning> warnings() {
    FirstFew clashes = new FirstFew();
    for (Map.Entry<Connector, List<Stay>> connector : stays.entrySet()) {
      List<Stay> byArrival = connector.getValue();
      byArrival.sort(Comparator.comparingLong(Stay::arrivalSecond));
      Stay lastToLeave = byArrival.get(0);
      for (Stay next : byArrival.subList(1, byArrival.size())) {
        Stay earlier = lastToLeave;
        if (next.arrivalSecond < earlier.departureSecond) {
          clashes.add(() -> describe(connector.getKey(), earlier, next));
        }
        if (next.departureSecond > lastToLeave.departureSecond) {
          lastToLeave = next;
        }
      }
    }
    return clashes.warnings(
        Warning.Kind.DOUBTFUL_INPUT, "cars arrive at a connector that is occupied.");
  }

  private static String describe(Connector connector, Stay earlier, Stay later) {
    boolean hasStation = !connector.station.isEmpty();
    return "The cars \""
        + earlier.id
        + "\" and \""
        + later.id
        + "\" are both on connector "
        + connector.number
        + (hasStation ? " of the station \"" + connector.station + "\"" : "")
        + " at once. Only one can charge there, and one's profile may replace the other's. Correct"
        + " their times or connectors"
        + (hasStation ? "." : ", or name their stations.");
  }
}
