package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.Webhook;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** Where a live fleet stands. */
@Schema(name = "Live")
public record LiveView(
    @Schema(
            description =
                "0 before the first plan. It never repeats or goes back. Give it as applied once a"
                    + " charger has accepted its payload from cars.")
        long revision,
    @Nullable Instant plannedAt,
    @Schema(description = "The events that are stored and not yet planned.") long pending,
    @Schema(description = "Why the schedules are not the plan that the policy asks for.")
        @Nullable String problem,
    @Schema(description = "What an operator should know, by kind and then the newest first.")
        List<LiveAlert> alerts,
    @Schema(description = "The temporary limits that hold now or later.") List<LiveLimit> limits,
    @Schema(implementation = Documents.Summary.class) @Nullable JsonNode summary,
    @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "With since: the cars to send new profiles to, in this order.")
        @Nullable List<String> changed,
    @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(
            description =
                "With ocpp: the default profiles to clear. Send these before the cars' payloads.",
            type = SchemaType.ARRAY,
            implementation = Documents.ClearedProfile.class)
        @Nullable JsonNode clear,
    @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(
            description = "With ocpp too: those cars with their payloads, all of this revision.",
            type = SchemaType.ARRAY,
            implementation = Documents.LiveCar.class)
        @Nullable JsonNode cars,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable WebhookState webhook) {

  /** Something that an operator should know. */
  public record LiveAlert(
      @Schema(
              description =
                  "One of overload, charger, silent_meter, unplanned, at_risk, activation, reserve,"
                      + " ignored_event, no_arrival, timetable, meter, clock and charge_now. Later"
                      + " releases may add kinds.")
          String kind,
      @Schema(
              description =
                  "The car, battery, limit or call, or a meter's circuit, which is empty for the"
                      + " connection. Null where the message says that there are more alerts of the"
                      + " kind.")
          @Nullable String id,
      String message) {
    static LiveAlert of(Alert alert) {
      return new LiveAlert(Names.ofState(alert.kind()), alert.id(), alert.message());
    }
  }

  /** A limit that an event has set for a while. */
  public record LiveLimit(
      String id,
      @Schema(description = "Null for the connection.") @Nullable String circuit,
      Instant start,
      Instant end,
      double limitKw) {
    static LiveLimit of(TemporaryLimit limit) {
      return new LiveLimit(
          limit.id(),
          limit.circuit().isEmpty() ? null : limit.circuit(),
          Instant.ofEpochSecond(limit.start()),
          Instant.ofEpochSecond(limit.end()),
          limit.limitKw());
    }
  }

  /** How far a webhook has got. */
  public record WebhookState(
      String url,
      @Schema(description = "The last revision that was taken.") long delivered,
      @Schema(description = "Why the next one was not.") @Nullable String problem) {}

  public static LiveView of(
      LiveStatus status,
      Optional<List<String>> changed,
      Optional<String> payloads,
      Optional<Webhook> webhook) {
    Optional<JsonNode> tree = payloads.map(PlanView::treeOf);
    return new LiveView(
        status.revision(),
        status.plannedAt(),
        status.pending(),
        status.problem(),
        status.alerts().items().stream().map(LiveAlert::of).toList(),
        status.limits().stream().map(LiveLimit::of).toList(),
        PlanView.treeOf(status.summary()),
        changed.orElse(null),
        tree.map(own -> own.get("clear")).orElse(null),
        tree.map(own -> own.get("cars")).orElse(null),
        webhook
            .map(own -> new WebhookState(own.url(), own.delivered(), own.problem()))
            .orElse(null));
  }
}
