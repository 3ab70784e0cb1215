package org.flexhedra.domain.fleet;

import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Internal;

/**
 * The columns that only some sessions have, each declared once. Fleets, uploads and the written CSV
 * carry whatever is listed here.
 */
@Internal
public enum Detail {
  /** The number of the connector or EVSE. */
  CONNECTOR(Type.WHOLE),
  /** The charger's id for the running transaction. */
  TRANSACTION(Type.TEXT),
  /** The number of phases, or DC. */
  PHASES(Type.PHASES),
  /** The name of the charging station. */
  STATION(Type.TEXT),
  /** The circuit that feeds the charger. */
  CIRCUIT(Type.TEXT),
  /** The battery's usable capacity. This, the next seven and the curve make a {@link Battery}. */
  BATTERY_KWH(Type.NUMBER),
  /** The state of charge on arrival. */
  SOC(Type.NUMBER),
  /** The least state at departure. A session has one only if its energy follows from that. */
  TARGET_SOC(Type.NUMBER),
  /** The state below which it is not discharged. */
  MIN_SOC(Type.NUMBER),
  /** The state above which it is not charged. */
  MAX_SOC(Type.NUMBER),
  /** The most power that it gives back. */
  MAX_DISCHARGE_KW(Type.NUMBER),
  /** The percentage that is not lost, each way. */
  EFFICIENCY(Type.NUMBER),
  /** The cost of each kWh discharged. */
  WEAR_PER_KWH(Type.NUMBER),
  /** 1 for a battery that stands on the site. */
  STATIONARY_BATTERY(Type.WHOLE),
  /** When the driver said that the car would leave. */
  STATED_DEPARTURE(Type.TIME),
  /** Under overload, cars of a higher priority are served first. */
  PRIORITY(Type.WHOLE),
  /** Who drives the car. A driver's past stays tell what to expect of the next. */
  DRIVER(Type.TEXT),
  /** The site's lines in the charger's order. */
  ROTATION(Type.ROTATION),
  /** The most power that the battery takes at each state of charge. */
  CURVE(Type.CURVE),
  /** The vehicle whose stay this is. */
  VEHICLE(Type.TEXT),
  /** What the trip after this stay takes from the vehicle's battery. */
  TRIP_KWH(Type.NUMBER);

  /** The columns of a {@link Battery}. */
  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
  public static final List<Detail> OF_A_BATTERY =
      Stream.concat(EnumSet.range(BATTERY_KWH, WEAR_PER_KWH).stream(), Stream.of(CURVE)).toList();

  /** What a value is. */
  @Internal
  public enum Type {
    /** A String. */
    TEXT,
    /** An Integer. */
    WHOLE,
    /** A Double. */
    NUMBER,
    /** An Instant. */
    TIME,
    /** One of the {@link Phases}. */
    PHASES,
    /** A {@link Rotation}. */
    ROTATION,
    /** A {@link ChargingCurve}. */
    CURVE;

    /** The value whose {@code toString} gave this text. */
    public Object parse(String text) {
      return switch (this) {
        case TEXT -> text;
        case WHOLE -> Integer.valueOf(text);
        case NUMBER -> Double.valueOf(text);
        case TIME -> Instant.parse(text);
        case PHASES -> Phases.named(text).orElseThrow();
        case ROTATION -> Rotation.of(text);
        case CURVE -> ChargingCurve.of(text);
      };
    }
  }

  private final Type type;

  Detail(Type type) {
    this.type = type;
  }

  /** What its values are. */
  public Type type() {
    return type;
  }

  /** Its name in the plain form, and in stored uploads. */
  public String column() {
    return name().toLowerCase(Locale.ROOT);
  }
}
