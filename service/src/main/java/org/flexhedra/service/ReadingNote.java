package org.flexhedra.service;

import java.util.List;

/**
 * How an input was understood, for a person to check.
 *
 * @param source the input's name
 * @param description one line, such as a file's columns, units and zone
 * @param warnings whole sentences
 */
public record ReadingNote(String source, String description, List<String> warnings) {
  public ReadingNote {
    warnings = List.copyOf(warnings);
  }
}
