package org.flexhedra.web.description;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.sessions.Field;

/** What the description and the reference page say of a log's columns. */
public final class UploadColumns {
  /** The columns that a log cannot do without. */
  public static final String NEEDED =
      ("A session needs %s; %s or %s; %s, or else %s, %s and %s; and %s, unless the query gives"
              + " max_power.")
          .formatted(
              Field.ARRIVAL.column(),
              Field.DEPARTURE.column(),
              Field.DURATION.column(),
              Field.ENERGY.column(),
              Field.BATTERY.column(),
              Field.SOC.column(),
              Field.TARGET_SOC.column(),
              Field.MAX_POWER.column());

  static final String ALL =
      Stream.of(Field.values())
          .map(Field::column)
          .collect(Collectors.joining(", ", "The plain columns are ", "."));

  private UploadColumns() {}
}
