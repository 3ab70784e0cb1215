package org.flexhedra.web.views;

import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.Instant;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.stations.StationMessage;

/** One of a charger's recent messages. */
@RegisterForReflection
@Schema(name = "StationMessage")
public record StationMessageView(
    Instant time,
    @Schema(description = "from_charger or to_charger.") String direction,
    String action,
    @Schema(description = "The start of the frame, as it was sent.") String text) {
  public static StationMessageView of(StationMessage message) {
    return new StationMessageView(
        Instant.ofEpochMilli(message.time()),
        message.direction().name().toLowerCase(Locale.ROOT),
        message.action(),
        message.text());
  }
}
