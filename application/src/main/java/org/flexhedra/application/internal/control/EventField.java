package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;

/**
 * The name and type of one value that a message to a live site (an {@link Event}) can carry, such
 * as {@code departure} or {@code power_kw}. It also lists the fields of each type of event, so that
 * incoming messages can be parsed and checked.
 */
public record EventField(String name, Detail.Type type) {
  public static final String ARRIVAL = "arrival";
  public static final String DEPARTURE = "departure";
  public static final String ENERGY = "energy_kwh";
  public static final String MIN_ENERGY = "min_energy_kwh";
  public static final String MAX_POWER = "max_power_kw";
  public static final String MIN_POWER = "min_power_kw";
  public static final String CHARGED = "charged_kwh";

  /** A truth value, which is kept as a text. */
  public static final String CHARGE_NOW = "charge_now";

  public static final String STATUS = "status";
  public static final String POWER = "power_kw";
  public static final String SOC_NOW = "soc_now";
  public static final String APPLIED = "applied";
  public static final String LIMIT = "limit_kw";
  public static final String CHANGE = "change_kw";
  public static final String REBOUND = "rebound_kw";
  public static final String START = "start";
  public static final String END = "end";
  public static final String CIRCUIT = "circuit";

  /** Whether a meter is gone for good. It is kept as a text. */
  public static final String REMOVED = "removed";

  /** A meter's currents on L1 to L3. They are kept as one text, with commas between them. */
  public static final String AMPS = "amps";

  // No event has these two. The controller sets them for a car that states nothing.
  static final String GUESSED_DEPARTURE = "guessed_departure";
  static final String GUESSED_ENERGY = "guessed_energy_kwh";

  /**
   * The state of charge with which a vehicle arrives, going by its stay before. No sender gives it.
   * Its time is the end of that stay.
   */
  static final String CARRIED_SOC = "carried_soc";

  /**
   * What a charger reports of the moment. A later report outdates an earlier one, so nothing is
   * lost if one comes late.
   */
  static final Set<String> OF_THE_MOMENT = Set.of(STATUS, POWER, SOC_NOW, APPLIED);

  /** The columns of a session, and what only a live car has. */
  public static final List<EventField> ALL =
      Stream.of(
              Stream.of(ARRIVAL, DEPARTURE).map(name -> new EventField(name, Detail.Type.TIME)),
              Stream.of(ENERGY, MIN_ENERGY, MAX_POWER, MIN_POWER, CHARGED)
                  .map(name -> new EventField(name, Detail.Type.NUMBER)),
              Stream.of(
                  new EventField(CHARGE_NOW, Detail.Type.TEXT),
                  new EventField(STATUS, Detail.Type.TEXT),
                  new EventField(POWER, Detail.Type.NUMBER),
                  new EventField(SOC_NOW, Detail.Type.NUMBER),
                  new EventField(APPLIED, Detail.Type.WHOLE)),
              Stream.of(Detail.values())
                  .filter(detail -> detail != Detail.STATIONARY_BATTERY)
                  .map(detail -> new EventField(detail.column(), detail.type())))
          .flatMap(fields -> fields)
          .toList();

  /** The fields of a type of event, apart from a meter's {@link #AMPS}. */
  public static List<EventField> of(Event.Type type) {
    EventField circuit = new EventField(CIRCUIT, Detail.Type.TEXT);
    return switch (type) {
      case ARRIVE, UPDATE, UPLOAD -> ALL;
      case LEAVE, REMOVE -> List.of();
      case METER ->
          List.of(
              new EventField(POWER, Detail.Type.NUMBER),
              circuit,
              new EventField(REMOVED, Detail.Type.TEXT));
      case LIMIT ->
          List.of(
              new EventField(LIMIT, Detail.Type.NUMBER),
              new EventField(START, Detail.Type.TIME),
              new EventField(END, Detail.Type.TIME),
              circuit);
      case ACTIVATE ->
          List.of(
              new EventField(CHANGE, Detail.Type.NUMBER),
              new EventField(START, Detail.Type.TIME),
              new EventField(END, Detail.Type.TIME),
              new EventField(REBOUND, Detail.Type.NUMBER));
    };
  }
}
