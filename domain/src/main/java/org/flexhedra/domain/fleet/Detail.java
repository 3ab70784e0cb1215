package org.flexhedra.domain.fleet;

import java.util.Locale;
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
  /** The number of phases. */
  PHASES(Type.WHOLE),
  /** The name of the charging station. */
  STATION(Type.TEXT),
  /** The circuit that feeds the charger. */
  CIRCUIT(Type.TEXT);

  /** What a value is. */
  @Internal
  public enum Type {
    /** A String. */
    TEXT,
    /** An Integer. */
    WHOLE;

    /** The value whose {@code toString} gave this text. */
    public Object parse(String text) {
      return switch (this) {
        case TEXT -> text;
        case WHOLE -> Integer.valueOf(text);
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
