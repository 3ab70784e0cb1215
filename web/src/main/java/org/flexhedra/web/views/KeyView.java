package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.Caller;
import org.jspecify.annotations.Nullable;

/** A key. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Key")
public record KeyView(
    UUID id,
    @Nullable Instant createdAt,
    @Schema(description = "Left out if it was given none.") @Nullable String name,
    @Schema(description = "Its last four. Left out if an earlier release made the key.")
        @Nullable String lastCharacters,
    @Schema(description = "Within a minute. Left out if no use is recorded.")
        @Nullable Instant lastUsedAt,
    @Schema(description = "Whether this request came with it.") boolean current,
    @Schema(description = "Only in the first answer to its creation.") @Nullable String apiKey) {
  public static KeyView of(ApiKey key, Caller caller, @Nullable String apiKey) {
    return new KeyView(
        key.id(),
        key.createdAt().truncatedTo(ChronoUnit.SECONDS),
        key.name(),
        key.lastCharacters(),
        key.lastUsedAt() == null ? null : key.lastUsedAt().truncatedTo(ChronoUnit.SECONDS),
        caller.uses(key),
        apiKey);
  }

  /** The answer to a repeated request, whose key has been revoked since. */
  public static KeyView revoked(UUID id) {
    return new KeyView(id, null, null, null, null, false, null);
  }
}
