package org.flexhedra.formats.read;

import java.util.List;
import org.flexhedra.domain.internal.Internal;

/**
 * How a file was understood, for a person to check.
 *
 * @param source the input's name
 * @param description one line with the container, columns, units, date order and zone
 * @param warnings whole sentences, each starting with the input's name
 */
public record Reading(String source, String description, List<String> warnings) {
  /** Keeps its own copy of the warnings. */
  @Internal
  public Reading {
    warnings = List.copyOf(warnings);
  }
}
