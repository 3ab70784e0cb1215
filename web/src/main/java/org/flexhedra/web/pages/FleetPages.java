package org.flexhedra.web.pages;

import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Validator;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.jobs.Dispatcher;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.FleetBody;
import org.flexhedra.web.views.FleetView;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A tenant's fleets: uploading a log, and asking for a plan. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class FleetPages {
  private static final List<OptionField> READING =
      OptionField.of(ReadingOptions.OF_A_LOG, Option.ZONE, Option.MAX_POWER);
  private static final List<OptionField> PLANNING =
      OptionField.of(
          PlanOptions.OF_A_PLAN,
          Option.OBJECTIVE,
          Option.PRICES,
          Option.LIMIT,
          Option.LIMIT_COLUMN,
          Option.SOLVER);
  private static final String SAMPLE_TARIFF =
      "from,to,price_per_kwh\n"
          + "07:00,17:00,0.24\n"
          + "17:00,21:00,0.38\n"
          + "21:00,01:00,0.2\n"
          + "01:00,07:00,0.12\n";
  private static final int DEMONSTRATION_CARS = 200;
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final Plans plans;
  private final Dispatcher dispatcher;
  private final Validator validator;
  private final Query query;

  FleetPages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      Plans plans,
      Dispatcher dispatcher,
      Validator validator,
      Query query) {
    this.query = query;
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.plans = plans;
    this.dispatcher = dispatcher;
    this.validator = validator;
  }

  @GET
  @RolesAllowed({CurrentCaller.ADMIN, CurrentCaller.TENANT})
  public Response home() {
    return (caller.get().isAdmin()
            ? Screens.redirect("/admin")
            : Screens.page(
                Screens.Templates.fleets(
                    caller.tenant().name(),
                    query.page(slice -> fleets.list(caller.tenant(), slice)).map(FleetView::of),
                    READING)))
        .build();
  }

  @POST
  @Path("fleets")
  public CompletionStage<Response> create(MultipartFormDataInput input) {
    return heavy.run(caller.tenant(), tenant -> create(new Form(input)));
  }

  private Response create(Form form) {
    OptionValues reading = form.options(ReadingOptions.OF_A_LOG);
    StoredFleet fleet =
        form.text("action").equals("demonstration")
            ? fleets.create(caller.tenant(), "Demonstration", FleetPages::demonstration, reading)
            : fleets.create(
                caller.tenant(),
                form.body(FleetBody.class, validator, "name").name(),
                () -> log(form),
                reading);
    return Screens.redirect("/fleets/" + fleet.id()).build();
  }

  private static Input log(Form form) {
    try (InputStream file =
        form.file("log")
            .orElseThrow(() -> new InvalidInputException("No file was chosen. Choose a log."))) {
      return Input.spool("The upload", file);
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }

  private static Input demonstration() {
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    try {
      SessionsCsv.plain(
              FleetProfile.HOME.sessions(
                  DEMONSTRATION_CARS, 1, LocalDate.now(ZoneOffset.UTC), ZoneOffset.UTC),
              ZoneOffset.UTC)
          .writeTo(csv);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Input.ofBytes("The demonstration", csv.toByteArray());
  }

  @GET
  @Path("fleets/{id}")
  public Response fleet(@RestPath String id) {
    Tenant tenant = caller.tenant();
    return Screens.page(
            Screens.Templates.fleet(
                tenant.name(),
                FleetView.of(fleets.find(tenant, id)),
                query.page(slice -> plans.list(tenant, Optional.of(id), slice)).map(PlanView::of),
                READING,
                PLANNING))
        .build();
  }

  @POST
  @Path("fleets/{id}")
  public CompletionStage<Response> act(
      @RestPath String id, MultipartFormDataInput input, HttpServerRequest request) {
    return heavy.run(caller.tenant(), tenant -> act(id, new Form(input), RequestIds.of(request)));
  }

  private Response act(String id, Form form, String requestId) {
    String next =
        switch (form.text("action")) {
          case "upload" ->
              "/fleets/"
                  + fleets
                      .replaceSessions(
                          caller.tenant(),
                          id,
                          () -> log(form),
                          form.options(ReadingOptions.OF_A_LOG))
                      .id();
          case "plan" -> "/plans/" + plan(id, form, requestId);
          case "delete" -> {
            fleets.remove(caller.tenant(), id);
            yield "/";
          }
          default -> throw Form.noAction();
        };
    return Screens.redirect(next).build();
  }

  private UUID plan(String id, Form form, String requestId) {
    OptionValues options = form.options(PlanOptions.OF_A_PLAN);
    UUID plan =
        plans.submit(
            caller.tenant(),
            id,
            options.has(Option.PRICES) || form.text("sample_tariff").isEmpty()
                ? options
                : options.with(Option.PRICES, Map.of("text", SAMPLE_TARIFF)),
            requestId);
    dispatcher.callWorker();
    return plan;
  }
}
