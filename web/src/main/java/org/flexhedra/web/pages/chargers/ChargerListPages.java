package org.flexhedra.web.pages.chargers;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.read.Input;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** Lists a fleet's chargers, adds to them, and prints their drivers' codes. */
@Path("/fleets/{id}/chargers")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class ChargerListPages {
  // Twenty sheets of paper.
  private static final int CODES_ON_A_PAGE = 240;
  private static final int ERRORS_SHOWN = 10;
  private static final String PASTED = "pasted";
  private static final String FILE = "file";

  private final CurrentCaller caller;
  private final Heavy heavy;
  private final MemoryBudget memory;
  private final Fleets fleets;
  private final Stations stations;
  private final ChargerRows rows;
  private final Query query;

  ChargerListPages(
      CurrentCaller caller,
      Heavy heavy,
      MemoryBudget memory,
      Fleets fleets,
      Stations stations,
      ChargerRows rows,
      Query query) {
    this.caller = caller;
    this.heavy = heavy;
    this.memory = memory;
    this.fleets = fleets;
    this.stations = stations;
    this.rows = rows;
    this.query = query;
  }

  /** What is printed for one connector. */
  public record Sticker(ChargerRow charger, ChargerRow.Outlet outlet) {}

  @CheckedTemplate(basePath = "chargers", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance list(
        Viewer viewer, StoredFleet fleet, ChargerCounts counts, Listing<ChargerRow> chargers);

    static native TemplateInstance add(Viewer viewer, StoredFleet fleet, ChargerForm form);

    static native TemplateInstance added(
        Viewer viewer, StoredFleet fleet, ChargerRow charger, boolean isLocal);

    static native TemplateInstance table(
        Viewer viewer,
        StoredFleet fleet,
        List<FormField> fields,
        List<String> errors,
        int moreErrors);

    static native TemplateInstance tableAdded(
        Viewer viewer,
        StoredFleet fleet,
        List<ChargerRow> chargers,
        String passwords,
        List<String> warnings,
        boolean isLocal);

    static native TemplateInstance codes(
        Viewer viewer, StoredFleet fleet, Listing<Sticker> stickers, boolean isLocal);
  }

  @GET
  public CompletionStage<Response> list(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          ChargerCounts counts = new ChargerCounts();
          rows.all(id).forEach(counts::add);
          return Screens.page(
                  Templates.list(
                      viewer(),
                      fleet(id),
                      counts,
                      Listing.of(
                          query,
                          (search, slice) ->
                              slice.of(rows.all(id).filter(row -> row.matches(search))))))
              .build();
        });
  }

  /** The codes of the chargers that a search finds, or of the one with the id {@code only}. */
  @GET
  @Path("codes")
  public CompletionStage<Response> codes(
      @RestPath String id, @RestQuery @DefaultValue("") String only) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          Stream<ChargerRow> chargers =
              only.isEmpty() ? rows.all(id) : Stream.of(rows.of(stations.find(tenant, id, only)));
          Listing<Sticker> stickers =
              Listing.of(
                  query,
                  CODES_ON_A_PAGE,
                  (search, slice) ->
                      slice.of(
                          chargers
                              .filter(row -> row.matches(search))
                              .flatMap(
                                  row ->
                                      row.outlets().stream()
                                          .map(outlet -> new Sticker(row, outlet)))));
          return Screens.page(Templates.codes(viewer(), fleet(id), stickers, rows.areLocal()))
              .build();
        });
  }

  @GET
  @Path("add")
  public Response form(@RestPath String id) {
    return formPage(id, new FormState(Map.of())).build();
  }

  private Response.ResponseBuilder formPage(String id, FormState state) {
    return Screens.page(
        Templates.add(
            viewer(),
            fleet(id),
            ChargerForm.of(state, true, stations.circuits(caller.tenant(), id))));
  }

  @POST
  @Path("add")
  public Response add(@RestPath String id, MultipartFormDataInput input) {
    FormState state = new FormState(new Form(input).texts());
    Optional<StationSettings> settings = ChargerForm.settingsIn(state);
    if (state.text(ChargerForm.ID).isEmpty()) {
      state.refuse(ChargerForm.ID, "Give the charger an id.");
    }
    if (!state.hasErrors()) {
      try {
        Stations.Entry entry =
            new Stations.Entry(state.text(ChargerForm.ID), settings.orElseThrow(), "");
        return Screens.page(
                Templates.added(
                    viewer(),
                    fleet(id),
                    rows.of(stations.addAll(caller.tenant(), id, List.of(entry)).get(0)),
                    rows.areLocal()))
            .build();
      } catch (InvalidInputException refusal) {
        ChargerForm.refuse(state, refusal);
      }
    }
    return formPage(id, state).status(400).build();
  }

  @GET
  @Path("table")
  public Response table(@RestPath String id) {
    return tablePage(id, "", List.of()).build();
  }

  private Response.ResponseBuilder tablePage(String id, String pasted, List<String> errors) {
    FormState state = new FormState(Map.of(PASTED, pasted));
    return Screens.page(
        Templates.table(
            viewer(),
            fleet(id),
            List.of(
                state.field(
                    PASTED,
                    "Paste the table",
                    "With its header, from a spreadsheet or as CSV.",
                    FormField.Kind.LINES),
                state.field(FILE, "Or choose a file", "CSV, XLSX or JSON.", FormField.Kind.FILE)),
            errors.stream().limit(ERRORS_SHOWN).toList(),
            Math.max(0, errors.size() - ERRORS_SHOWN)));
  }

  @POST
  @Path("table")
  public CompletionStage<Response> addTable(@RestPath String id, MultipartFormDataInput input) {
    Form form = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          List<String> errors;
          try (Input file = inputIn(form)) {
            ChargerTable table =
                memory.with(MemoryNeeds.ofUpload(file::open), () -> ChargerTable.read(file));
            if (table.errors().isEmpty()) {
              List<ChargerRow> added =
                  stations.addAll(tenant, id, table.entries()).stream().map(rows::of).toList();
              return Screens.page(
                      Templates.tableAdded(
                          viewer(),
                          fleet(id),
                          added,
                          ChargerTable.linkToPasswords(added),
                          table.warnings(),
                          rows.areLocal()))
                  .build();
            }
            errors = table.errors();
          } catch (InvalidInputException refusal) {
            if (refusal.kind() != ErrorKind.INVALID_INPUT
                && refusal.kind() != ErrorKind.TOO_LARGE) {
              throw refusal;
            }
            errors = List.of(OptionWords.of(refusal));
          }
          return tablePage(id, form.text(PASTED), errors).status(400).build();
        });
  }

  private static Input inputIn(Form form) {
    String pasted = form.text(PASTED);
    if (pasted.isEmpty() == form.fileName(FILE).isEmpty()) {
      throw new InvalidInputException(
          pasted.isEmpty()
              ? "Paste a table, or choose a file."
              : "There is both a pasted table and a file. Remove one of them.");
    }
    if (!pasted.isEmpty()) {
      return Input.ofBytes("The table", (pasted + "\n").getBytes(StandardCharsets.UTF_8));
    }
    try (InputStream file = form.file(FILE).orElseThrow()) {
      return Input.spool(form.fileName(FILE), file);
    } catch (IOException lost) {
      throw new UncheckedIOException(lost);
    }
  }

  private StoredFleet fleet(String id) {
    return fleets.find(caller.tenant(), id);
  }

  private Viewer viewer() {
    return Viewer.of(caller.get());
  }
}
