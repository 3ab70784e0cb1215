package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;
import org.jspecify.annotations.Nullable;

/** Finds the dialect of separated text: the one that gives the best header. */
final class CsvTables {
  private static final String SEPARATORS = ",;\t|";
  private static final String DECLARATION = "sep=";

  private final Text text;
  private final HeaderFinder finder;
  private @Nullable Found best;
  private @Nullable InvalidInputException fault;

  private CsvTables(Text text, HeaderFinder finder) {
    this.text = text;
    this.finder = finder;
  }

  static Found find(Text text, HeaderFinder finder) {
    return new CsvTables(text, finder).find();
  }

  private Found find() {
    String head = text.head();
    boolean declared = head.startsWith(DECLARATION) && head.length() > DECLARATION.length();
    char stated = declared ? head.charAt(DECLARATION.length()) : '"';
    String separators = "\"\r\n".indexOf(stated) < 0 ? String.valueOf(stated) : SEPARATORS;
    tryEach(separators, false);
    if (best == null && head.indexOf('"') >= 0) {
      tryEach(separators, true);
    }
    if (best == null) {
      tryEach(" ", false);
      // Prose splits at spaces too, so here the header must be beyond doubt.
      best = best != null && best.header().isConvincing() ? best : null;
    }
    if (best == null) {
      // This says so if the text cannot even be split into lines.
      new CsvGrid(text, ',', false).firstRows(1);
      throw fault != null ? fault : finder.noHeader(text.source());
    }
    return best;
  }

  private void tryEach(String separators, boolean wrapped) {
    for (int index = 0; index < separators.length(); index++) {
      char separator = separators.charAt(index);
      if (text.head().indexOf(separator) >= 0) {
        Grid grid = new CsvGrid(text, separator, wrapped);
        Header header = finder.find(rowsBeforeAnyFault(grid));
        if (header != null && (best == null || header.score() > best.header().score())) {
          best = new Found(grid, header);
        }
      }
    }
  }

  // Quotes seem broken under the wrong separator. Under the right one, the fault comes up again.
  private List<Row> rowsBeforeAnyFault(Grid grid) {
    List<Row> rows = new ArrayList<>();
    try {
      grid.scan(row -> rows.add(row) && rows.size() < InputLimits.HEADER_ROWS, Source.UNWATCHED);
    } catch (InvalidInputException e) {
      fault = fault == null ? e : fault;
    }
    return rows;
  }
}
