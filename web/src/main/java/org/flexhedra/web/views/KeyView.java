package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.accounts.ApiKey;
import org.jspecify.annotations.Nullable;

/** A key. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Key")
public record KeyView(
    UUID id,
    @Nullable Instant createdAt,
    @Schema(description = "Only in the first answer to its creation.") @Nullable String apiKey) {
  public static KeyView of(ApiKey key) {
    return new KeyView(key.id(), key.createdAt().truncatedTo(ChronoUnit.SECONDS), null);
  }
}
