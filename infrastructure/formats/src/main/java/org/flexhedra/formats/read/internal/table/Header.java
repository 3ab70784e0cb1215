package org.flexhedra.formats.read.internal.table;

import java.util.List;

/**
 * The top of a table.
 *
 * @param names the columns' names
 * @param lastLine the line after which the data starts
 * @param preamble the cells above it, or the values beside it in a document
 * @param score how much it looks like a header
 */
record Header(List<String> names, int lastLine, List<String> preamble, int score) {
  private static final int TWO_NAMES_AND_DATA = 9;

  boolean isConvincing() {
    return score >= TWO_NAMES_AND_DATA;
  }
}
