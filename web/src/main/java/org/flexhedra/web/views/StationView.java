package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.service.stations.Connector;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Hardware;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stay;
import org.jspecify.annotations.Nullable;

/** A charger that connects to the service. */
@RegisterForReflection
@Schema(name = "Station")
public record StationView(
    String id,
    @Schema(description = "Where the charger connects, with its id as the user name.") String url,
    @JsonInclude(JsonInclude.Include.NON_NULL)
        @Schema(description = "Only in the answer that made it. It is not shown again.")
        @Nullable String password,
    double maxPowerKw,
    @Schema(
            description = "1, 2, 3 or dc.",
            anyOf = {Integer.class, String.class})
        @Nullable Object phases,
    @Nullable String rotation,
    @Schema(description = "Null for the connection.") @Nullable String circuit,
    double fallbackKw,
    @Schema(description = "The operator's override.") @Nullable String unit,
    @Schema(description = "The operator's override.") @Nullable Integer maxPeriods,
    @Schema(description = "The operator's override.") @Nullable Boolean relative,
    boolean connected,
    @Nullable Instant connectedAt,
    @Schema(description = "Of its last connection: ocpp1.6, ocpp2.0.1 or ocpp2.1.")
        @Nullable String protocol,
    @Nullable String vendor,
    @Nullable String model,
    @Nullable String firmware,
    @Schema(description = "The form in which its profiles are sent. Null until it has connected.")
        @Nullable StationAccepts accepts,
    @Schema(description = "How far its clock is behind. Its profiles allow for that.")
        long clockLagSeconds,
    List<StationConnector> connectors,
    @Nullable StationError lastError,
    @Schema(description = "What keeps it from being managed as you may expect.")
        @Nullable String warning) {
  /** Where the pages for drivers are, before a connector's link. */
  public static final String DRIVERS_PATH = "/drive/";

  /** The profiles that a charger takes. */
  public record StationAccepts(
      @Schema(description = "A or W.") String unit, int maxPeriods, boolean relative) {}

  /** One outlet of a charger. */
  public record StationConnector(
      int connector,
      @Schema(
              description =
                  "As last reported: available, occupied, charging, paused_by_charger,"
                      + " paused_by_car, finishing, reserved, unavailable or faulted.")
          @Nullable String state,
      @Nullable String error,
      @Schema(description = "The id of the car that is plugged in, as the live fleet knows it.")
          @Nullable String car,
      @Schema(description = "What that car has taken, by the charger's meter.")
          @Nullable Double chargedKwh,
      @Schema(description = "The page on which a driver sets the car's needs. It takes no key.")
          String driverUrl) {}

  /** The last thing that went wrong with a charger. */
  public record StationError(Instant time, String message) {}

  /** {@code origin} is the service's own address, with http or https. */
  public static StationView of(
      Station station, @Nullable String password, Optional<String> warning, String origin) {
    StationSettings settings = station.settings();
    Hardware hardware = station.hardware();
    ProfileShape shape = station.shape();
    Phases phases = settings.phases();
    Station.Contact contact = station.contact();
    Station.Fault fault = station.lastError();
    return new StationView(
        station.id(),
        urlOf(station, origin),
        password,
        settings.maxPowerKw(),
        phases == null ? null : phases == Phases.DC ? phases.toString() : (Object) phases.lines(),
        Objects.toString(settings.rotation(), null),
        unlessEmpty(settings.circuit()),
        settings.fallbackKw(),
        Objects.toString(settings.overrides().unit(), null),
        settings.overrides().maxPeriods(),
        settings.overrides().relative(),
        contact != null,
        contact == null ? null : secondOf(contact.since()),
        hardware.version() == null ? null : "ocpp" + hardware.version(),
        unlessEmpty(hardware.make().vendor()),
        unlessEmpty(hardware.make().model()),
        unlessEmpty(hardware.make().firmware()),
        hardware.version() == null
            ? null
            : new StationAccepts(
                shape.inAmps() ? "A" : "W", shape.maxPeriods(), shape.isRelative()),
        shape.lagSeconds(),
        station.connectors().stream()
            .map(connector -> connectorOf(station, connector, origin))
            .toList(),
        fault == null ? null : new StationError(secondOf(fault.time()), fault.text()),
        warning.orElse(null));
  }

  private static String urlOf(Station station, String origin) {
    return origin.replaceFirst("^http", "ws")
        + "/ocpp/"
        + station.fleetId()
        + "/"
        + URLEncoder.encode(station.id(), StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static StationConnector connectorOf(Station station, Connector connector, String origin) {
    Optional<Stay> stay =
        station.stays().openAt(connector.number()).filter(own -> own.transaction().isAllowed());
    ConnectorState state = connector.state();
    return new StationConnector(
        connector.number(),
        state == null ? null : state.name().toLowerCase(Locale.ROOT),
        connector.error(),
        stay.map(station::carId).orElse(null),
        stay.map(own -> Math.rint(1000 * own.meter().chargedKwh()) / 1000).orElse(null),
        origin + DRIVERS_PATH + station.driverLink(connector));
  }

  private static Instant secondOf(long millis) {
    return Instant.ofEpochSecond(millis / 1000);
  }

  private static @Nullable String unlessEmpty(String text) {
    return text.isEmpty() ? null : text;
  }
}
