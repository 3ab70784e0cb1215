package org.flexhedra.web.pages.fleets;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.service.live.DispatchedShares;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.Dispatches;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/**
 * A tenant's dispatches, and for each its progress, its report, its files and the way into the live
 * settings.
 */
@Path("/dispatches")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class DispatchPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final Dispatches dispatches;
  private final DispatchedShares shares;

  DispatchPages(
      CurrentCaller caller,
      Heavy heavy,
      Query query,
      Dispatches dispatches,
      DispatchedShares shares) {
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.dispatches = dispatches;
    this.shares = shares;
  }

  @CheckedTemplate(basePath = "fleets", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance dispatches(Viewer viewer, Listing<DispatchRow> dispatches);

    static native TemplateInstance dispatch(
        Viewer viewer, PlanView dispatch, ReportBody report, OfferPages.Sale sale);

    static native TemplateInstance unfinishedDispatch(Viewer viewer, PlanView dispatch);
  }

  @GET
  public Response list() {
    return Screens.page(
            Templates.dispatches(
                Viewer.of(caller.get()),
                Listing.of(
                        query,
                        (search, slice) ->
                            dispatches.list(caller.tenant(), Optional.empty(), slice))
                    .map(DispatchRow::of)))
        .build();
  }

  @GET
  @Path("{id}")
  public CompletionStage<Response> show(
      @RestPath String id, @RestQuery @DefaultValue("") String waiting) {
    PlanView dispatch = PlanView.of(dispatches.find(caller.tenant(), id));
    if (!waiting.isEmpty() && dispatch.finishedAt() != null) {
      return CompletableFuture.completedFuture(Screens.reload());
    }
    if (dispatch.summary() == null) {
      return CompletableFuture.completedFuture(
          Screens.page(Templates.unfinishedDispatch(Viewer.of(caller.get()), dispatch)).build());
    }
    return heavy.run(caller.tenant(), tenant -> page(dispatch, new FormState(Map.of())).build());
  }

  private Response.ResponseBuilder page(PlanView dispatch, FormState sale) {
    JsonNode summary = dispatch.summary();
    boolean anyIsLive =
        summary != null
            && summary
                .path("members")
                .valueStream()
                .anyMatch(member -> member.path("live").asBoolean());
    return Screens.page(
        Templates.dispatch(
            Viewer.of(caller.get()),
            dispatch,
            ReportBody.of(dispatches.results().report(caller.tenant(), dispatch.id().toString()))
                .reworded(OptionWords::reworded),
            new OfferPages.Sale(anyIsLive, SaleForm.prices(sale), sale.summary())));
  }

  @POST
  @Path("{id}")
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public CompletionStage<Response> act(@RestPath String id, MultipartFormDataInput input) {
    Form form = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant ->
            switch (form.text("action")) {
              case "hand-over" -> handOver(dispatches.find(tenant, id), form);
              case "cancel" ->
                  Screens.redirect("/dispatches/" + dispatches.cancel(tenant, id).id()).build();
              case "delete" -> {
                dispatches.remove(tenant, id);
                yield Screens.redirect("/dispatches")
                    .cookie(Confirmation.of("The dispatch is deleted."))
                    .build();
              }
              default -> throw Form.noAction();
            });
  }

  private Response handOver(PlanJob dispatch, Form form) {
    try {
      DispatchedShares.HandOver done =
          shares.handOver(
              caller.tenant(), dispatch.id().toString(), form.options(SoldOffers.OPTIONS));
      return Screens.redirect("/dispatches/" + dispatch.id())
          .cookie(
              Confirmation.of(
                  "The shares are in the live settings of "
                      + Words.counted(done.handedOver().size(), "fleet")
                      + "."
                      + (done.noLongerLive().isEmpty()
                          ? ""
                          : " Nothing went to "
                              + Words.counted(done.noLongerLive().size(), "fleet")
                              + " that had been stopped or deleted.")))
          .build();
    } catch (InvalidInputException refused) {
      return page(
              PlanView.of(dispatch),
              SaleForm.refused(form, "The shares were not handed over.", refused))
          .status(400)
          .build();
    }
  }

  @GET
  @Path("{id}/files/{name}")
  public Response file(@RestPath String id, @RestPath String name) {
    return Downloads.file(name, dispatches.results().open(caller.tenant(), id, name));
  }
}
