package org.flexhedra.web.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.Fleets;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Depots;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Views;
import org.flexhedra.web.jobs.Dispatcher;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A tenant's fleets: uploading a log, and asking for a plan. */
@Path("/")
@Consumes(MediaType.MULTIPART_FORM_DATA)
public class FleetPages {
  private static final String[] READING_FIELDS = {
    "zone", "max_power", "column", "date_order", "decimal", "efficiency", "sheet"
  };
  private static final List<String> PLAN_FIELDS =
      List.of(
          "objective",
          "limit",
          "hard_limit",
          "demand_charge",
          "surcharge",
          "tax",
          "min_power",
          "start",
          "end",
          "step");
  private static final String SAMPLE_TARIFF =
      "from,to,price_per_kwh\n"
          + "07:00,17:00,0.24\n"
          + "17:00,21:00,0.38\n"
          + "21:00,01:00,0.2\n"
          + "01:00,07:00,0.12\n";
  private static final int PAGE = 50;
  private static final int DEMONSTRATION_CARS = 200;

  private final Visit visit;
  private final Depots depots;
  private final Fleets fleets;
  private final Plans plans;
  private final Dispatcher dispatcher;

  FleetPages(Visit visit, Depots depots, Fleets fleets, Plans plans, Dispatcher dispatcher) {
    this.visit = visit;
    this.depots = depots;
    this.fleets = fleets;
    this.plans = plans;
    this.dispatcher = dispatcher;
  }

  @GET
  public Response home() {
    Caller caller = visit.caller();
    if (caller.isAdmin()) {
      return Screens.redirect("/admin").build();
    }
    return visit.show(
        "fleets",
        caller,
        listed(
            Fields.JSON.createObjectNode(),
            offset ->
                fleets.page(caller.tenant().id, offset, PAGE).stream().map(Views::of).toList()));
  }

  private ObjectNode listed(ObjectNode data, IntFunction<List<ObjectNode>> page) {
    int offset = visit.query().whole("offset", 0, 1_000_000_000).orElse(0);
    List<ObjectNode> items = page.apply(offset);
    data.putArray("items").addAll(items);
    return data.put("more", items.size() == PAGE ? offset + PAGE : 0);
  }

  @POST
  @Path("fleets")
  public Response create(MultipartFormDataInput input) {
    Form form = new Form(input);
    TenantRow tenant = visit.sender(form.proof()).tenant();
    boolean demonstration = form.text("action").equals("demonstration");
    String name = demonstration ? "Demonstration" : form.fields("name").name().orElse("Fleet");
    FleetRow fleet = depots.find(tenant, fleets.add(tenant.id, name).toString());
    try {
      depots.upload(
          tenant,
          fleet,
          demonstration ? FleetPages::demonstration : () -> log(form),
          form.fields(READING_FIELDS),
          false);
    } catch (RuntimeException refused) {
      fleets.remove(fleet);
      throw refused;
    }
    return Screens.redirect("/fleets/" + fleet.id).build();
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
  public Response fleet(@PathParam("id") String id) {
    Caller caller = visit.caller();
    FleetRow fleet = depots.find(caller.tenant(), id);
    return visit.show(
        "fleet",
        caller,
        listed(
            Fields.JSON.createObjectNode().set("fleet", Views.of(fleet)),
            offset ->
                plans.page(fleet.tenantId, fleet.id, offset, PAGE).stream()
                    .map(Views::of)
                    .toList()));
  }

  @POST
  @Path("fleets/{id}")
  public Response act(@PathParam("id") String id, MultipartFormDataInput input) {
    Form form = new Form(input);
    TenantRow tenant = visit.sender(form.proof()).tenant();
    FleetRow fleet = depots.find(tenant, id);
    String next = "/fleets/" + fleet.id;
    switch (form.text("action")) {
      case "upload" ->
          depots.upload(tenant, fleet, () -> log(form), form.fields(READING_FIELDS), false);
      case "plan" -> {
        next = "/plans/" + dispatcher.accept(tenant, fleet, request(form));
        dispatcher.callWorker();
      }
      case "delete" -> {
        fleets.remove(fleet);
        next = "/";
      }
      default -> throw new InvalidInputException("The form names no action. Load its page again.");
    }
    return Screens.redirect(next).build();
  }

  /** The form as the request that the API takes. */
  private static byte[] request(Form form) {
    ObjectNode request = Fields.JSON.createObjectNode();
    PLAN_FIELDS.stream()
        .filter(name -> !form.text(name).isEmpty())
        .forEach(name -> request.put(name, form.text(name)));
    if (!form.text("sample_tariff").isEmpty()) {
      request.putObject("prices").put("text", SAMPLE_TARIFF);
    }
    for (String name : List.of("prices", "base_load", "signal")) {
      form.file(name)
          .ifPresent(
              file -> {
                try (file) {
                  request
                      .putObject(name)
                      .put("base64", Base64.getEncoder().encodeToString(Fields.bytesOf(file)))
                      .put(
                          "column",
                          form.text(name + "_column").isEmpty()
                              ? null
                              : form.text(name + "_column"));
                } catch (IOException lost) {
                  throw new UncheckedIOException(lost);
                }
              });
    }
    return Fields.bytesOf(new ByteArrayInputStream(request.toString().getBytes(UTF_8)));
  }
}
