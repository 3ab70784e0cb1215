package org.flexhedra.application.internal.control;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;

/** A field that an event may have beside its type, id and time. */
public record EventField(String name, Detail.Type type) {
  public static final String ARRIVAL = "arrival";
  public static final String DEPARTURE = "departure";
  public static final String ENERGY = "energy_kwh";
  public static final String MIN_ENERGY = "min_energy_kwh";
  public static final String MAX_POWER = "max_power_kw";
  public static final String MIN_POWER = "min_power_kw";
  public static final String CHARGED = "charged_kwh";

  /** The only truth value. It is kept as a text. */
  public static final String CHARGE_NOW = "charge_now";

  /** The columns of a session, and what only a live car has. */
  public static final List<EventField> ALL =
      Stream.of(
              Stream.of(ARRIVAL, DEPARTURE).map(name -> new EventField(name, Detail.Type.TIME)),
              Stream.of(ENERGY, MIN_ENERGY, MAX_POWER, MIN_POWER, CHARGED)
                  .map(name -> new EventField(name, Detail.Type.NUMBER)),
              Stream.of(new EventField(CHARGE_NOW, Detail.Type.TEXT)),
              Stream.of(Detail.values())
                  .filter(detail -> detail != Detail.STATIONARY_BATTERY)
                  .map(detail -> new EventField(detail.column(), detail.type())))
          .flatMap(fields -> fields)
          .toList();
}
