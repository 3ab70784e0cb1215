package org.flexhedra.web.pages.chargers;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.StationMessageView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** One charger: its state, its messages, its settings, its password and its drivers' links. */
@Path("/fleets/{id}/chargers")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class ChargerPages {
  private final CurrentCaller caller;
  private final Fleets fleets;
  private final Stations stations;
  private final ChargerRows rows;

  ChargerPages(CurrentCaller caller, Fleets fleets, Stations stations, ChargerRows rows) {
    this.caller = caller;
    this.fleets = fleets;
    this.stations = stations;
    this.rows = rows;
  }

  @CheckedTemplate(basePath = "chargers", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance charger(
        Viewer viewer, StoredFleet fleet, ChargerRow charger, ChargerForm form, boolean isLocal);

    static native TemplateInstance renewed(
        Viewer viewer, StoredFleet fleet, ChargerRow charger, boolean isLocal);

    static native TemplateInstance messages(
        Viewer viewer, StoredFleet fleet, ChargerRow charger, List<StationMessageView> messages);
  }

  @GET
  @Path("{token}")
  public Response charger(@RestPath String id, @RestPath String token) {
    Station station = rows.find(id, token);
    return page(id, station, ChargerForm.stateOf(station.settings())).build();
  }

  private Response.ResponseBuilder page(String id, Station station, FormState state) {
    return Screens.page(
        Templates.charger(
            viewer(),
            fleet(id),
            rows.of(station),
            ChargerForm.of(state, false, stations.circuits(caller.tenant(), id)),
            rows.areLocal()));
  }

  @GET
  @Path("{token}/messages")
  public Response messages(@RestPath String id, @RestPath String token) {
    Station station = rows.find(id, token);
    return Screens.page(
            Templates.messages(
                viewer(),
                fleet(id),
                rows.of(station),
                stations.messages(caller.tenant(), id, station.id()).stream()
                    .map(StationMessageView::of)
                    .toList()))
        .build();
  }

  @POST
  @Path("{token}")
  public Response act(@RestPath String id, @RestPath String token, MultipartFormDataInput input) {
    Form form = new Form(input);
    Tenant tenant = caller.tenant();
    Station station = rows.find(id, token);
    Response.ResponseBuilder answer =
        switch (form.text("action")) {
          case "save" -> save(id, station, new FormState(form.texts()));
          case "password" ->
              Screens.page(
                  Templates.renewed(
                      viewer(),
                      fleet(id),
                      rows.of(stations.renewPassword(tenant, id, station.id())),
                      rows.areLocal()));
          case "link" -> {
            int connector = OptionValues.whole(form.text("connector"), "The connector");
            stations.renewDriverLink(tenant, id, station.id(), connector);
            yield done(
                rows.of(station).page(),
                "Connector "
                    + connector
                    + " has a new link. Print its code again, as the old one no longer works.");
          }
          case "delete" -> {
            stations.remove(tenant, id, station.id(), !form.text("unplugged").isEmpty());
            yield done(
                ChargerRow.listOf(station.fleetId()),
                "The charger " + Words.quoted(station.id()) + " has been deleted.");
          }
          default -> throw Form.noAction();
        };
    return answer.build();
  }

  private Response.ResponseBuilder save(String id, Station station, FormState state) {
    if (!state.text(ChargerForm.SEEN).equals(ChargerForm.stampOf(station.settings()))) {
      state.refuse(
          "",
          "The settings were changed after this page was loaded, so nothing was saved. Load the"
              + " page again.");
    }
    Optional<StationSettings> settings = ChargerForm.settingsIn(state);
    if (settings.isPresent()) {
      try {
        stations.put(caller.tenant(), id, station.id(), settings.get());
        return done(rows.of(station).page(), "The settings have been saved.");
      } catch (InvalidInputException refusal) {
        ChargerForm.refuse(state, refusal);
      }
    }
    return page(id, station, state).status(400);
  }

  private static Response.ResponseBuilder done(String page, String confirmation) {
    return Screens.redirect(page).cookie(Confirmation.of(confirmation));
  }

  private StoredFleet fleet(String id) {
    return fleets.find(caller.tenant(), id);
  }

  private Viewer viewer() {
    return Viewer.of(caller.get());
  }
}
