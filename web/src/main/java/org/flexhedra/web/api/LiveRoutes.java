package org.flexhedra.web.api;

import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.formats.internal.live.EventReader;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.live.LiveActivations;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.LiveQueries;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.LoadQueries;
import org.flexhedra.service.live.Webhooks;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.OptionsBody;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.ActivationView;
import org.flexhedra.web.views.CarWarnings;
import org.flexhedra.web.views.LiveView;
import org.flexhedra.web.views.LoadView;
import org.flexhedra.web.views.WebhookBody;
import org.flexhedra.web.views.WebhookView;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** A live fleet's policy, its events, and what comes of them. */
@Path(Api.ROOT + "/fleets")
@Tag(name = "live")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class LiveRoutes {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final Idempotency idempotency;
  private final LivePolicies policies;
  private final LiveEvents events;
  private final LiveQueries questions;
  private final LoadQueries loads;
  private final Webhooks webhooks;
  private final LiveActivations activations;
  private final CallAnswers answers;
  private final Clock clock;

  LiveRoutes(
      CurrentCaller caller,
      Heavy heavy,
      Query query,
      Idempotency idempotency,
      LivePolicies policies,
      LiveEvents events,
      LiveQueries questions,
      LoadQueries loads,
      Webhooks webhooks,
      LiveActivations activations,
      CallAnswers answers,
      Clock clock) {
    this.activations = activations;
    this.answers = answers;
    this.clock = clock;
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.idempotency = idempotency;
    this.policies = policies;
    this.events = events;
    this.questions = questions;
    this.loads = loads;
    this.webhooks = webhooks;
  }

  @PUT
  @Path("{id}/policy")
  @Operation(
      operationId = "setPolicy",
      summary = "Make the fleet live, or change how it is planned")
  public CompletionStage<String> setPolicy(@RestPath String id, OptionsBody body) {
    return heavy.run(
        caller.tenant(),
        body,
        PolicyOptions.OPTIONS,
        options -> policies.set(caller.tenant(), id, options));
  }

  @GET
  @Path("{id}/policy")
  @Operation(operationId = "getPolicy", summary = "The policy")
  public CompletionStage<String> policy(@RestPath String id) {
    return heavy.run(caller.tenant(), tenant -> policies.get(tenant, id));
  }

  @DELETE
  @Path("{id}/policy")
  @Operation(operationId = "deletePolicy", summary = "Stop planning the fleet")
  public CompletionStage<Void> deletePolicy(@RestPath String id) {
    return heavy.perform(caller.tenant(), tenant -> policies.remove(tenant, id));
  }

  @POST
  @Path("{id}/events")
  @Operation(
      operationId = "sendEvents",
      summary = "Tell of cars, meters and temporary limits, or call for a change of load")
  @APIResponse(
      responseCode = "202",
      description =
          "Stored. Location has where to see them planned. Only a request with an activate event"
              + " gets a body: it waits up to 10 s for the plan, and says how much can be"
              + " delivered.",
      content = @Content(schema = @Schema(implementation = ActivationView.Promises.class)))
  public CompletionStage<RestResponse<ActivationView.Promises>> send(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      OptionsBody body) {
    return heavy
        .onBytes(
            caller.tenant(),
            body,
            bytes -> {
              String fleet =
                  idempotency.once(
                      repeatKey,
                      () ->
                          events.accept(
                              caller.tenant(),
                              id,
                              (zone, now) -> EventReader.read(bytes, zone, now)));
              RestResponse.ResponseBuilder<ActivationView.Promises> accepted =
                  RestResponse.ResponseBuilder.<ActivationView.Promises>create(
                          RestResponse.Status.ACCEPTED)
                      .header("Location", Api.ROOT + "/fleets/" + fleet + "/live");
              List<String> calls = EventReader.callsIn(bytes);
              return calls.isEmpty()
                  ? CompletableFuture.completedFuture(accepted.build())
                  : answers
                      .await(UUID.fromString(fleet), calls)
                      .thenApply(promises -> accepted.entity(promises).build());
            })
        .thenCompose(reply -> reply);
  }

  @GET
  @Path("{id}/activations/{activation}")
  @Operation(
      operationId = "getActivation",
      summary = "A call's baseline, promise and delivery in each minute")
  public ActivationView activation(@RestPath String id, @RestPath String activation) {
    return ActivationView.of(activations.get(caller.tenant(), id, activation), clock.instant());
  }

  @GET
  @Path("{id}/live")
  @Operation(
      operationId = "getLive",
      summary = "The last revision, and which cars have changed since another")
  public CompletionStage<LiveView> live(@RestPath String id) {
    Tenant tenant = caller.tenant();
    Optional<Long> since = query.only("since", "ocpp").map(text -> Query.count(text, "since"));
    Optional<String> version = query.text("ocpp");
    if (version.isPresent()) {
      return heavy.run(
          tenant,
          same -> {
            LiveQueries.Changes changes =
                questions.changes(tenant, id, since.orElse(0L), version.get());
            return CarWarnings.movedToSummary(
                LiveView.of(
                    changes.status(),
                    Optional.of(changes.ids()),
                    Optional.of(changes.payloads()),
                    webhooks.get(tenant, id)));
          });
    }
    Function<Tenant, LiveView> view =
        same -> {
          LiveStatus status = questions.status(tenant, id);
          return LiveView.of(
              status,
              since.map(from -> questions.changed(tenant, id, from, status.revision())),
              Optional.empty(),
              webhooks.get(tenant, id));
        };
    return since.isPresent()
        ? heavy.run(tenant, view)
        : CompletableFuture.completedFuture(view.apply(tenant));
  }

  @GET
  @Path("{id}/live/cars/{car}")
  @Operation(operationId = "getLiveCar", summary = "A car's schedule, and its OCPP payload")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = @Content(schema = @Schema(implementation = Documents.OneLiveCar.class)))
  public String car(@RestPath String id, @RestPath String car) {
    return questions.car(caller.tenant(), id, car, query.only("ocpp"));
  }

  @GET
  @Path("{id}/live/load")
  @Operation(
      operationId = "getLiveLoad",
      summary = "The site's load in each step, past and planned")
  public CompletionStage<LoadView> load(@RestPath String id) {
    LoadQueries.AskedTime from = askedTime(query.only("from", "to"), "from");
    LoadQueries.AskedTime to = askedTime(query.text("to"), "to");
    return heavy.run(caller.tenant(), tenant -> LoadView.of(loads.steps(tenant, id, from, to)));
  }

  private static LoadQueries.AskedTime askedTime(Optional<String> text, String name) {
    return zone -> text.map(own -> TimeText.parse(own, zone, name + ":"));
  }

  @PUT
  @Path("{id}/webhook")
  @Operation(operationId = "setWebhook", summary = "Have each revision's changed cars posted")
  public WebhookView setWebhook(@RestPath String id, WebhookBody body) {
    String url = Objects.requireNonNullElse(body.url(), "");
    return new WebhookView(url, webhooks.set(caller.tenant(), id, url));
  }

  @DELETE
  @Path("{id}/webhook")
  @Operation(operationId = "deleteWebhook", summary = "Stop posting")
  public void deleteWebhook(@RestPath String id) {
    webhooks.remove(caller.tenant(), id);
  }
}
