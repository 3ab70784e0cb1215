package org.flexhedra.web.pages.chargers;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.pages.live.IdTokens;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.Loopback;
import org.flexhedra.web.security.Origin;

/** Finds the chargers of the tenant that is asking, as the pages show them. */
@RequestScoped
class ChargerRows {
  private static final int READ_AT_ONCE = 500;

  private final CurrentCaller caller;
  private final RoutingContext http;
  private final Stations stations;

  ChargerRows(CurrentCaller caller, RoutingContext http, Stations stations) {
    this.caller = caller;
    this.http = http;
    this.stations = stations;
  }

  Station find(String fleet, String token) {
    return stations.find(caller.tenant(), fleet, IdTokens.read(token, "charger"));
  }

  ChargerRow of(Station station) {
    return rowsIn(station.fleetId().toString()).apply(station);
  }

  /** A charger with the password that it has just been given. */
  ChargerRow of(Stations.Registered made) {
    return ChargerRow.of(made.station(), made.password(), Set.of(), Origin.of(http));
  }

  /** All of a fleet's chargers, of which only a few are in memory at a time. */
  Stream<ChargerRow> all(String fleet) {
    return Stream.iterate(0, offset -> offset + READ_AT_ONCE)
        .map(offset -> stations.list(caller.tenant(), fleet, new ListPage(offset, READ_AT_ONCE)))
        .takeWhile(part -> !part.isEmpty())
        .flatMap(List::stream)
        .map(rowsIn(fleet));
  }

  private Function<Station, ChargerRow> rowsIn(String fleet) {
    Function<Station, Set<Stations.Caution>> cautions = stations.cautions(caller.tenant(), fleet);
    return station -> ChargerRow.of(station, null, cautions.apply(station), Origin.of(http));
  }

  /** Whether the addresses on the pages are such that no charger and no phone can reach them. */
  boolean areLocal() {
    return Loopback.isNameOf(http.request().authority().host());
  }
}
