package org.flexhedra.web.views;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.accounts.TenantChange;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.web.http.Body;
import org.jspecify.annotations.Nullable;

/** New values for a tenant. What is left out stays. */
@RegisterForReflection
@Schema(name = "TenantChange", examples = "{\"name\": \"North depot\", \"solver\": \"ojalgo\"}")
public record TenantBody(
    @Name @Nullable String name,
    @Schema(description = "A name from /solvers.") @Nullable String solver,
    @Schema(description = "In one fleet; 1,000,000 by default.") @Min(1) @Max(10_000_000)
        @Nullable Integer maxSessions,
    @Schema(description = "2 by default.") @Min(1) @Max(1000) @Nullable Integer maxRunningPlans,
    @Schema(description = "250 by default.") @Min(1) @Max(100_000) @Nullable Integer maxQueuedPlans,
    @Schema(description = "For one optimisation; 300 by default.") @Min(1) @Max(86_400)
        @Nullable Integer maxSeconds,
    @Schema(description = "On each replica. None by default, and with null or 0.", nullable = true)
        @com.fasterxml.jackson.databind.annotation.JsonDeserialize(using = NullAsZero.class)
        @Min(0)
        @Max(1_000_000)
        @Nullable Integer maxRequestsPerSecond,
    @Schema(description = "Chargers that connect, in all its fleets; 5,000 by default.")
        @Min(0)
        @Max(1_000_000)
        @Nullable Integer maxStations)
    implements Body {
  public TenantChange toChange() {
    return new TenantChange(
        Optional.ofNullable(name).map(String::strip),
        Optional.ofNullable(solver),
        old ->
            new TenantLimits(
                Objects.requireNonNullElse(maxSessions, old.maxSessions()),
                Objects.requireNonNullElse(maxRunningPlans, old.maxRunningPlans()),
                Objects.requireNonNullElse(maxQueuedPlans, old.maxQueuedPlans()),
                Objects.requireNonNullElse(maxSeconds, old.maxSeconds()),
                maxRequestsPerSecond == null
                    ? old.maxRequestsPerSecond()
                    : maxRequestsPerSecond == 0 ? null : maxRequestsPerSecond,
                Objects.requireNonNullElse(maxStations, old.maxStations())),
        Stream.of(
                name,
                maxSessions,
                maxRunningPlans,
                maxQueuedPlans,
                maxSeconds,
                maxRequestsPerSecond,
                maxStations)
            .anyMatch(Objects::nonNull));
  }

  /** Tells a null, which lifts the limit, from a field that is left out. */
  @RegisterForReflection
  public static final class NullAsZero extends JsonDeserializer<Integer> {
    @Override
    public Integer deserialize(JsonParser json, DeserializationContext context) throws IOException {
      return context.readValue(json, Integer.class);
    }

    @Override
    public Integer getNullValue(DeserializationContext context) {
      return 0;
    }

    @Override
    public @Nullable Object getAbsentValue(DeserializationContext context) {
      return null;
    }
  }
}
