package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.jobs.Dispatcher;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.OptionsForm;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.pages.forms.OptionsLayout;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** The form for a fleet's next offer, and its earlier offers. */
@Path("/fleets/{id}/offers")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class OfferListPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final Fleets fleets;
  private final Offers offers;
  private final OptionsForms forms;
  private final Dispatcher dispatcher;
  private final Clock clock;

  OfferListPages(
      CurrentCaller caller,
      Heavy heavy,
      Query query,
      Fleets fleets,
      Offers offers,
      OptionsForms forms,
      Dispatcher dispatcher,
      Clock clock) {
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.fleets = fleets;
    this.offers = offers;
    this.forms = forms;
    this.dispatcher = dispatcher;
    this.clock = clock;
  }

  @CheckedTemplate(basePath = "fleets")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance offers(
        Viewer viewer,
        StoredFleet fleet,
        @Nullable HistoryCard history,
        OptionsLayout form,
        Listing<OfferRow> offers);
  }

  @GET
  public CompletionStage<Response> list(
      @RestPath String id, @RestQuery @DefaultValue(OptionsForms.LIVE) String like) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.current(tenant, id);
          return page(fleet, like, OptionsForm.from(OfferOptions.OF_AN_OFFER, earlier(fleet, like)))
              .build();
        });
  }

  /** The options that the form starts from. Unless they are an offer's, they are for tomorrow. */
  private OptionValues earlier(StoredFleet fleet, String like) {
    OptionValues options = forms.earlier(caller.tenant(), fleet, like);
    if (like.startsWith(OptionsForms.OF_AN_OFFER)) {
      return options;
    }
    ZoneId zone = options.zone().orElseGet(() -> offers.zoneOf(fleet));
    // With no zone, the form takes the browser's.
    return (zone.getId().equals("UTC") ? options : options.with(Option.ZONE, zone.getId()))
        .with(
            Option.START,
            LocalDate.ofInstant(clock.instant(), zone).plusDays(1).atStartOfDay().toString());
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public CompletionStage<Response> make(
      @RestPath String id, MultipartFormDataInput input, HttpServerRequest request) {
    Form posted = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          String like = posted.text("like");
          OptionsForm form =
              OptionsForm.posted(posted, OfferOptions.OF_AN_OFFER, earlier(fleet, like));
          Optional<UUID> offer =
              form.submit(
                  posted, options -> offers.submit(tenant, id, options, RequestIds.of(request)));
          offer.ifPresent(queued -> dispatcher.callWorker());
          return offer
              .map(queued -> Screens.redirect("/offers/" + queued))
              .orElseGet(() -> page(fleet, like, form).status(400))
              .build();
        });
  }

  private Response.ResponseBuilder page(StoredFleet fleet, String like, OptionsForm form) {
    Tenant tenant = caller.tenant();
    return Screens.page(
        Templates.offers(
            Viewer.of(caller.get()),
            fleet,
            HistoryCard.of(fleets, fleet, offers.zoneOf(fleet)),
            forms.layout(tenant, fleet, like, form),
            Listing.of(
                    query,
                    (search, slice) ->
                        offers.list(tenant, Optional.of(fleet.id().toString()), slice))
                .map(OfferRow::of)));
  }
}
