package org.flexhedra.service;

import java.util.List;

/**
 * Tells the user how one input, such as a file of sessions or prices, was interpreted. The readers
 * guess at columns, units and time zones, so a plan's summary and report show these notes for a
 * person to check.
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
