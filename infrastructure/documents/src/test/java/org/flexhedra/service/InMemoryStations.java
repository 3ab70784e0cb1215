package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.documents.StationFormats;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.live.LiveSites;
import org.flexhedra.service.stations.Admission;
import org.flexhedra.service.stations.Drivers;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationChanges;
import org.flexhedra.service.stations.StationHub;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.Stations;

/** One live fleet whose chargers connect, all on the test's thread. */
abstract class InMemoryStations extends InMemoryLive {
  /** Room for one car of 16 A on three phases, and 6 A more. */
  static final String FUSE = "{'prices':0.25,'limit':15.2,'hard_limit':true}";

  static final String WALLBOX = "{'max_power_kw':11.04,'phases':3}";

  final LiveSites sites = new LiveSites(storage.live(), policies);
  final StationChanges changes =
      new StationChanges(storage.stations(), sites, storage.transactions(), clock);
  final Stations stations =
      new Stations(
          fleets,
          storage.stations(),
          changes,
          sites,
          storage.tenants(),
          storage.transactions(),
          clock);
  final Drivers drivers = new Drivers(storage.stations(), sites, events, storage.tenants(), clock);
  final Map<String, String> passwords = new HashMap<>();

  /** The replicas that run. Chargers connect to the first. */
  final List<StationHub> hubs = new ArrayList<>(List.of(newHub()));

  StationHub newHub() {
    return new StationHub(
        storage.stations(), changes, sites, new StationFormats(), Runnable::run, clock);
  }

  /** Settings as JSON, with apostrophes for quotes. */
  static StationSettings settings(String json) {
    return StationSettings.read(
        JsonTree.read(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8)), "");
  }

  void register(String id, String json) {
    passwords.putIfAbsent(id, stations.put(tenant, fleet, id, settings(json)).password());
  }

  Admission admit(String id, String password) {
    return hubs.get(0).admit(fleet, id, password.getBytes(StandardCharsets.UTF_8));
  }

  /** Registers a charger, and connects it. */
  FakeCharger charger(String id, String json, OcppVersion version) {
    register(id, json);
    FakeCharger charger = new FakeCharger(clock);
    connect(charger, id, version);
    return charger;
  }

  FakeCharger wallbox(String id) {
    return charger(id, WALLBOX, OcppVersion.V1_6);
  }

  void connect(FakeCharger charger, String id, OcppVersion version) {
    charger.service = ((Admission.Admitted) admit(id, passwords.get(id))).open(version, charger);
    charger.service.ready();
  }

  /** Plans and delivers until every confirmation has had its effect. */
  void settle() {
    hubs.forEach(StationHub::keepAlive);
    hubs.forEach(StationHub::watch);
    for (int round = 0; round < 3 || status().pending() > 0; round++) {
      assertThat(round).as("rounds before the fleet comes to rest").isLessThan(20);
      replica.tick();
      hubs.forEach(StationHub::deliver);
    }
  }

  void passSeconds(long seconds) {
    clock.pass(Duration.ofSeconds(seconds));
    settle();
  }

  Station station(String id) {
    return stations.find(tenant, fleet, id);
  }

  LiveCar liveCar(String id) {
    return storage.live().cars(UUID.fromString(fleet), List.of(id)).get(0);
  }

  /** One field of a car, as the controller has it. */
  String fact(String car, String name) {
    return liveCar(car).facts().texts().get(name);
  }

  double chargedKwh(String car) {
    return Double.parseDouble(fact(car, "charged_kwh"));
  }

  List<String> presentCars() {
    return storage.live().cars(UUID.fromString(fleet), null).stream()
        .filter(car -> car.facts().isPresent(clock.instant().getEpochSecond()))
        .map(LiveCar::id)
        .sorted()
        .toList();
  }

  Object conditionOf(String car) {
    return car(car, null).get("charger");
  }

  String linkOf(String id, int connector) {
    return station(id).driverLink(station(id).connectors().get(connector - 1));
  }

  /** Starts a car that needs all of a wallbox's power until it leaves. */
  String startInAHurry(FakeCharger charger, String id) {
    String transaction = charger.start(1, 0);
    drivers.set(
        linkOf(id, 1), station(id).stays().lastNumber(), clock.instant().plusSeconds(3600), 11.04);
    return transaction;
  }

  /** What a station is warned of, or an empty text. */
  String warningOf(String id) {
    return stations.warnings(tenant, fleet).apply(station(id)).orElse("");
  }
}
