package org.flexhedra.web.pages.chargers;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.pages.live.IdTokens;
import org.flexhedra.web.views.StationView;
import org.jspecify.annotations.Nullable;

/**
 * A registered charger, in the pages' words.
 *
 * @param page the path of its own page
 * @param protocol empty if it has never connected
 */
public record ChargerRow(
    StationView view,
    String page,
    String state,
    String protocol,
    List<Outlet> outlets,
    Set<Stations.Caution> cautions) {
  /** The states that a search can ask for. */
  static final String CONNECTED = "Connected";

  static final String OFFLINE = "Offline";
  static final String NEVER_CONNECTED = "Never connected";
  static final String FAULTED = "Faulted";

  /** One connector. While its charger is offline, its state is the last that was reported. */
  public record Outlet(StationView.StationConnector view, String state) {
    public boolean isFaulted() {
      return state.equals(FAULTED);
    }

    /** What its car has taken, or an empty text. */
    public String charged() {
      Double kwh = view.chargedKwh();
      return kwh == null ? "" : Words.amount(kwh) + " kWh";
    }

    public String carInQuery() {
      return URLEncoder.encode(Objects.requireNonNullElse(view.car(), ""), StandardCharsets.UTF_8);
    }

    public QrPicture code() {
      return QrPicture.of(view.driverUrl());
    }
  }

  static ChargerRow of(
      Station station, @Nullable String password, Set<Stations.Caution> cautions, String origin) {
    StationView view = StationView.of(station, password, Optional.empty(), origin);
    String protocol = Objects.requireNonNullElse(view.protocol(), "").replace("ocpp", "OCPP ");
    return new ChargerRow(
        view,
        listOf(station.fleetId()) + "/" + IdTokens.of(station.id()),
        view.connected() ? CONNECTED : protocol.isEmpty() ? NEVER_CONNECTED : OFFLINE,
        protocol,
        station.connectors().stream()
            .map(
                connector ->
                    new Outlet(
                        view.connectors().get(connector.number() - 1), wordsOf(connector.state())))
            .toList(),
        cautions);
  }

  /** The path of the page that lists a fleet's chargers. */
  static String listOf(UUID fleet) {
    return "/fleets/" + fleet + "/chargers";
  }

  private static String wordsOf(@Nullable ConnectorState state) {
    return state == null
        ? "Not reported"
        : Words.capitalised(Names.ofState(state).replace("_by_", " by the "));
  }

  public String id() {
    return view.id();
  }

  public String idInQuery() {
    return URLEncoder.encode(id(), StandardCharsets.UTF_8);
  }

  public long clockErrorSeconds() {
    return Math.abs(view.clockLagSeconds());
  }

  public boolean isOffline() {
    return state.equals(OFFLINE);
  }

  /** Whether a car is plugged in, as far as the charger has said. */
  public boolean hasCar() {
    return outlets.stream().anyMatch(outlet -> outlet.view.car() != null);
  }

  /** Whether it has this caution, for a template. */
  public boolean has(String cautionName) {
    return cautions.contains(Stations.Caution.valueOf(cautionName));
  }

  /** The vendor, the model and the firmware, as far as the charger has named them. */
  public String make() {
    return Stream.of(view.vendor(), view.model(), view.firmware())
        .filter(Objects::nonNull)
        .collect(Collectors.joining(", "));
  }

  /** Its address for a charger that adds its own id to that. */
  public String urlWithoutId() {
    return view.url().substring(0, view.url().lastIndexOf('/'));
  }

  boolean isIn(String wantedState) {
    return state.equalsIgnoreCase(wantedState)
        || outlets.stream().anyMatch(outlet -> outlet.state.equalsIgnoreCase(wantedState));
  }

  boolean matches(String search) {
    return isIn(search)
        || Stream.of(id(), Objects.requireNonNullElse(view.circuit(), ""))
            .anyMatch(
                text -> text.toLowerCase(Locale.ROOT).contains(search.toLowerCase(Locale.ROOT)));
  }
}
