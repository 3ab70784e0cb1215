package org.flexhedra.web.pages.fleets;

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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormField;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.pages.forms.GivenFile;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** An offer: its progress, its report and its files, and the way into the live settings. */
@Path("/offers/{id}")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class OfferPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final Offers offers;
  private final OfferResults results;
  private final SoldOffers sold;
  private final LivePolicies policies;

  /** The form that takes an offer over. It asks for the prices that the live settings lack. */
  public record Sale(boolean isLive, List<FormField> fields, String error) {}

  OfferPages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      Offers offers,
      OfferResults results,
      SoldOffers sold,
      LivePolicies policies) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.offers = offers;
    this.results = results;
    this.sold = sold;
    this.policies = policies;
  }

  @CheckedTemplate(basePath = "fleets", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance offer(
        Viewer viewer,
        StoredFleet fleet,
        PlanView offer,
        ReportBody report,
        Sale sale,
        List<FileLink> inputs);

    static native TemplateInstance unfinishedOffer(
        Viewer viewer, StoredFleet fleet, PlanView offer, @Nullable HistoryCard history);
  }

  @GET
  public CompletionStage<Response> offer(
      @RestPath String id, @RestQuery @DefaultValue("") String waiting) {
    PlanJob job = offers.find(caller.tenant(), id);
    PlanView offer = PlanView.of(job);
    if (!waiting.isEmpty() && offer.finishedAt() != null) {
      return CompletableFuture.completedFuture(Screens.reload());
    }
    if (offer.summary() == null) {
      StoredFleet fleet = fleets.find(caller.tenant(), job.fleetId().toString());
      return CompletableFuture.completedFuture(
          Screens.page(
                  Templates.unfinishedOffer(
                      Viewer.of(caller.get()),
                      fleet,
                      offer,
                      HistoryCard.of(fleets, fleet, offers.zoneOf(fleet))))
              .build());
    }
    return heavy.run(caller.tenant(), tenant -> page(job, new FormState(Map.of())).build());
  }

  private Response.ResponseBuilder page(PlanJob offer, FormState sale) {
    Tenant tenant = caller.tenant();
    String id = offer.id().toString();
    StoredFleet fleet = fleets.find(tenant, offer.fleetId().toString());
    Optional<OptionValues> policy = policies.options(tenant, fleet.id().toString());
    List<FormField> prices =
        policy.filter(SoldOffers::pricesImbalance).isPresent() ? List.of() : SaleForm.prices(sale);
    return Screens.page(
        Templates.offer(
            Viewer.of(caller.get()),
            fleet,
            PlanView.of(offer),
            ReportBody.of(results.report(tenant, id)).reworded(OptionWords::reworded),
            new Sale(policy.isPresent(), prices, sale.summary()),
            GivenFile.in(results.request(tenant, id)).stream()
                .map(file -> file.link(fleet, OptionsForms.OF_AN_OFFER + id))
                .toList()));
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public CompletionStage<Response> act(@RestPath String id, MultipartFormDataInput input) {
    Form form = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          PlanJob offer = offers.find(tenant, id);
          return switch (form.text("action")) {
            case "take-over" -> takeOver(offer, form);
            case "cancel" -> Screens.redirect("/offers/" + offers.cancel(tenant, id).id()).build();
            case "delete" -> {
              offers.remove(tenant, id);
              yield Screens.redirect("/fleets/" + offer.fleetId() + "/offers")
                  .cookie(Confirmation.of("The offer is deleted."))
                  .build();
            }
            default -> throw Form.noAction();
          };
        });
  }

  private Response takeOver(PlanJob offer, Form form) {
    try {
      sold.takeOver(caller.tenant(), offer.id().toString(), form.options(SoldOffers.OPTIONS));
      return Screens.redirect("/fleets/" + offer.fleetId() + "/live")
          .cookie(Confirmation.of("The offer is in the live settings."))
          .build();
    } catch (InvalidInputException refused) {
      return page(offer, SaleForm.refused(form, "Nothing was changed.", refused))
          .status(400)
          .build();
    }
  }

  @GET
  @Path("files/{name}")
  public Response file(@RestPath String id, @RestPath String name) {
    return Downloads.file(name, results.open(caller.tenant(), id, name));
  }

  @GET
  @Path("offer.zip")
  public CompletionStage<Response> folder(@RestPath String id) {
    return heavy.run(
        caller.tenant(), tenant -> Downloads.zip("offer.zip", results.folder(tenant, id)));
  }
}
