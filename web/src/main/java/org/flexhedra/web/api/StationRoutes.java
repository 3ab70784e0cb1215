package org.flexhedra.web.api;

import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.OptionsBody;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.Origin;
import org.flexhedra.web.views.StationMessageView;
import org.flexhedra.web.views.StationView;
import org.jboss.resteasy.reactive.RestPath;

/** The chargers that connect to a fleet. */
@Path(Api.ROOT + "/fleets")
@Tag(name = "stations")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class StationRoutes {
  private final CurrentCaller caller;
  private final RoutingContext http;
  private final Heavy heavy;
  private final Query query;
  private final Stations stations;

  StationRoutes(
      CurrentCaller caller, RoutingContext http, Heavy heavy, Query query, Stations stations) {
    this.caller = caller;
    this.http = http;
    this.heavy = heavy;
    this.query = query;
    this.stations = stations;
  }

  @PUT
  @Path("{id}/stations/{station}")
  @Operation(operationId = "setStation", summary = "Register a charger, or replace its settings")
  public CompletionStage<StationView> put(
      @RestPath String id, @RestPath String station, OptionsBody body) {
    return heavy.onBytes(
        caller.tenant(),
        body,
        bytes ->
            viewsIn(id)
                .apply(
                    stations.put(
                        caller.tenant(),
                        id,
                        station,
                        StationSettings.read(JsonTree.read(bytes), ""))));
  }

  @POST
  @Path("{id}/stations")
  @Operation(operationId = "setStations", summary = "The same for many chargers, all or none")
  public CompletionStage<Page<StationView>> putAll(@RestPath String id, OptionsBody body) {
    return heavy.onBytes(
        caller.tenant(),
        body,
        bytes -> {
          // An unknown fleet is refused before the body is judged, as on every other route.
          var views = viewsIn(id);
          return new Page<>(stations.putAll(caller.tenant(), id, entriesIn(bytes)), null)
              .map(views);
        });
  }

  private static List<Stations.Entry> entriesIn(byte[] body) {
    if (!(JsonTree.readAny(body) instanceof List<?> items)) {
      throw new InvalidInputException(
          "The body is no JSON list. Send one, with an object for each station.");
    }
    List<Stations.Entry> entries = new ArrayList<>();
    for (Object item : items) {
      String place = "stations[" + entries.size() + "]";
      Map<String, Object> fields = JsonTree.object(item, place);
      String id =
          OptionValues.text(Objects.requireNonNullElse(fields.remove("id"), ""), place + ".id");
      entries.add(new Stations.Entry(id, StationSettings.read(fields, place + "."), place + "."));
    }
    return entries;
  }

  @GET
  @Path("{id}/stations")
  @Operation(
      operationId = "listStations",
      summary = "The fleet's chargers, in the order of their ids")
  public CompletionStage<Page<StationView>> list(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            query
                .page(slice -> stations.list(tenant, id, slice))
                .map(StationRoutes::withoutPassword)
                .map(viewsIn(id)));
  }

  @GET
  @Path("{id}/stations/{station}")
  @Operation(operationId = "getStation", summary = "A charger's settings and state")
  public StationView get(@RestPath String id, @RestPath String station) {
    return viewsIn(id).apply(withoutPassword(stations.find(caller.tenant(), id, station)));
  }

  @DELETE
  @Path("{id}/stations/{station}")
  @Operation(operationId = "deleteStation", summary = "Remove a charger, and close its connection")
  public void delete(@RestPath String id, @RestPath String station) {
    String unplugged = query.only("unplugged").orElse("false");
    if (!unplugged.matches("true|false")) {
      throw new InvalidInputException(
          "unplugged: "
              + UserText.quote(unplugged)
              + " is neither true nor false. Give one of them.");
    }
    stations.remove(caller.tenant(), id, station, Boolean.parseBoolean(unplugged));
  }

  @GET
  @Path("{id}/stations/{station}/messages")
  @Operation(
      operationId = "listStationMessages",
      summary = "A charger's recent messages, the newest first")
  public Page<StationMessageView> messages(@RestPath String id, @RestPath String station) {
    return query
        .page(slice -> slice.of(stations.messages(caller.tenant(), id, station).stream()))
        .map(StationMessageView::of);
  }

  @POST
  @Path("{id}/stations/{station}/password")
  @Operation(
      operationId = "renewStationPassword",
      summary = "Give a charger a new password, and close its connection")
  public StationView renewPassword(@RestPath String id, @RestPath String station) {
    return viewsIn(id).apply(stations.renewPassword(caller.tenant(), id, station));
  }

  @POST
  @Path("{id}/stations/{station}/connectors/{connector}/driver-url")
  @Operation(
      operationId = "renewDriverUrl",
      summary = "Give a connector a new page for drivers, in place of the old one")
  public StationView renewDriverUrl(
      @RestPath String id, @RestPath String station, @RestPath String connector) {
    return viewsIn(id)
        .apply(
            withoutPassword(
                stations.renewDriverLink(
                    caller.tenant(), id, station, OptionValues.whole(connector, "connector"))));
  }

  private static Stations.Registered withoutPassword(Station station) {
    return new Stations.Registered(station, null);
  }

  private Function<Stations.Registered, StationView> viewsIn(String fleet) {
    Function<Station, Optional<String>> warnings = stations.warnings(caller.tenant(), fleet);
    return own ->
        StationView.of(
            own.station(), own.password(), warnings.apply(own.station()), Origin.of(http));
  }
}
