package org.flexhedra.ocpp.protocol;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.CarNeeds;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StationConnection;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.StayAddress;

/** The service's side of a connection, which notes what it is told. */
final class NotedStation implements StationConnection {
  final List<String> told = new ArrayList<>();
  final List<String> errors = new ArrayList<>();
  final List<Reading> readings = new ArrayList<>();
  Abilities abilities;
  CarNeeds needs;
  boolean isOverItsRate;

  /** Runs whenever something is stored. */
  Runnable storing = () -> {};

  private void store(Object... words) {
    storing.run();
    told.add(Stream.of(words).map(String::valueOf).collect(Collectors.joining(" ")));
  }

  @Override
  public boolean mayReceive() {
    return !isOverItsRate;
  }

  @Override
  public void log(StationMessage.Direction direction, String action, String text) {}

  @Override
  public void booted(String vendor, String model, String firmware) {
    store("booted", vendor, model);
  }

  @Override
  public void accepts(Abilities abilities) {
    this.abilities = abilities;
  }

  @Override
  public void ready() {
    store("ready");
  }

  @Override
  public void connectorIs(int connector, ConnectorState state, String error, Instant time) {
    store("connector", connector, state);
    if (error != null) {
      errors.add(error);
    }
  }

  @Override
  public void failed(String error) {
    errors.add(error);
  }

  @Override
  public boolean mayCharge(String card) {
    return !card.equals("stolen");
  }

  @Override
  public Started started(
      int connector, String transaction, String card, Double registerKwh, Instant time) {
    store("started", connector, transaction, card, registerKwh);
    return new Started(
        Objects.requireNonNullElse(transaction, "7"), card == null || mayCharge(card));
  }

  @Override
  public void read(StayAddress stay, List<Reading> readings) {
    store("read", stay.connector(), stay.transaction());
    this.readings.addAll(readings);
  }

  @Override
  public void needs(StayAddress stay, CarNeeds needs) {
    store("needs", stay.connector());
    this.needs = needs;
  }

  @Override
  public void stopped(StayAddress stay, Double registerKwh, Instant time) {
    store("stopped", stay.connector(), stay.transaction(), registerKwh);
  }

  @Override
  public void closed() {
    told.add("closed");
  }
}
