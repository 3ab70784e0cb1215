package org.flexhedra.web.pages.chargers;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.stations.DriverView;
import org.flexhedra.service.stations.Drivers;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.views.StationView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** A connector's page for whoever is plugged in there. Its link is all that it asks for. */
@Path(StationView.DRIVERS_PATH + "{link}")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@PermitAll
@Blocking
public class DriverPage {
  private final Drivers drivers;
  private final Clock clock;

  DriverPage(Drivers drivers, Clock clock) {
    this.drivers = drivers;
    this.clock = clock;
  }

  @CheckedTemplate(basePath = "chargers", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance driver(
        String page, DriverView view, DriverOutlook outlook, String leaves, DriverForm form);

    static native TemplateInstance driverWithoutCar(String page, DriverView view, String error);

    static native TemplateInstance driverWithoutLink();
  }

  /**
   * An open page asks again and again, with the {@code stay} of the car that it shows, or 0 for
   * none.
   */
  @GET
  public Response see(@RestPath String link, @RestQuery @DefaultValue("") String stay) {
    Optional<DriverView> view = viewOf(link);
    DriverView.Car car = view.map(DriverView::car).orElse(null);
    if (!stay.isEmpty() && (view.isEmpty() || !stay.equals(stayOf(car)))) {
      return Screens.redirect(StationView.DRIVERS_PATH + link).build();
    }
    return view.map(own -> page(link, own, stateOf(own))).orElseGet(DriverPage::noLink).build();
  }

  @POST
  public Response set(@RestPath String link, MultipartFormDataInput input) {
    Optional<DriverView> view = viewOf(link);
    if (view.isEmpty()) {
      return noLink().build();
    }
    FormState state = new FormState(new Form(input).texts());
    if (!state.text(DriverForm.STAY).equals(stayOf(view.get().car()))) {
      FormState anew = stateOf(view.get());
      anew.refuse("", "That was for a car that is no longer plugged in, so nothing was changed.");
      return page(link, view.get(), anew).status(409).build();
    }
    DriverForm.submit(state, view.get().zone(), drivers, link);
    return (state.hasErrors()
            ? page(link, view.get(), state).status(400)
            : Screens.redirect(StationView.DRIVERS_PATH + link).cookie(Confirmation.of("Saved.")))
        .build();
  }

  private static String stayOf(DriverView.@Nullable Car car) {
    return Integer.toString(car == null ? 0 : car.stay());
  }

  private static FormState stateOf(DriverView view) {
    DriverView.Car car = view.car();
    return car == null ? new FormState(Map.of()) : DriverForm.stateOf(car, view.zone());
  }

  private Optional<DriverView> viewOf(String link) {
    try {
      return Optional.of(drivers.see(link));
    } catch (InvalidInputException refusal) {
      if (refusal.kind() != ErrorKind.NOT_FOUND) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  private Response.ResponseBuilder page(String link, DriverView view, FormState state) {
    String page = StationView.DRIVERS_PATH + link;
    DriverView.Car car = view.car();
    Instant now = clock.instant();
    return Screens.page(
        car == null
            ? Templates.driverWithoutCar(page, view, state.summary())
            : Templates.driver(
                page,
                view,
                DriverOutlook.of(car, view.zone(), now),
                Words.near(car.departure(), now, view.zone()),
                DriverForm.of(state, view.zone())));
  }

  private static Response.ResponseBuilder noLink() {
    return Screens.page(Templates.driverWithoutLink()).status(404);
  }
}
