package org.flexhedra.formats.read.internal.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.jspecify.annotations.Nullable;

/** One sheet of an XLSX workbook. The workbook is in memory, so nothing needs closing. */
final class Workbook implements Grid {
  private static final int DAYS_FROM_1900_TO_1904 = 1462;

  private final Source source;
  private final ReadableWorkbook book;
  private final Sheet sheet;

  private Workbook(Source source, ReadableWorkbook book, Sheet sheet) {
    this.source = source;
    this.book = book;
    this.sheet = sheet;
  }

  /** The table on the chosen sheet, or on the one sheet that has the best header. */
  static Found find(Source source, @Nullable String chosen, HeaderFinder finder) {
    ReadableWorkbook book = open(source);
    List<Found> best = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (Sheet sheet : candidates(source, book.getSheets().toList(), chosen)) {
      Workbook grid = new Workbook(source, book, sheet);
      Header header = finder.find(grid.firstRows(InputLimits.HEADER_ROWS));
      int bestScore = best.isEmpty() ? 0 : best.get(0).header().score();
      if (header != null && header.score() >= bestScore) {
        if (header.score() > bestScore) {
          best.clear();
          names.clear();
        }
        best.add(new Found(grid, header));
        names.add(sheet.getName());
      }
    }
    if (best.isEmpty()) {
      throw finder.noHeader(source);
    }
    if (best.size() > 1) {
      throw source.refusal(
          "has a table on several sheets: %s. Choose one, as with %s."
              .formatted(UserText.listed(names), new Advice(Option.SHEET, names.get(0))));
    }
    return best.get(0);
  }

  static List<String> sheetsOf(Source source) {
    return candidates(source, open(source).getSheets().toList(), null).stream()
        .map(Sheet::getName)
        .toList();
  }

  @Override
  public String description() {
    return "XLSX, sheet " + UserText.quote(sheet.getName());
  }

  @Override
  public int serialShiftDays() {
    return book.isDate1904() ? DAYS_FROM_1900_TO_1904 : 0;
  }

  @Override
  public void scan(Predicate<Row> visitor, DoubleConsumer progress) {
    try (Stream<org.dhatim.fastexcel.reader.Row> stream = openRows()) {
      Iterator<org.dhatim.fastexcel.reader.Row> rows = stream.iterator();
      int line = 0;
      while (guarded(rows::hasNext)) {
        int after = line;
        Row row = guarded(() -> convert(rows.next(), after));
        line = row.line();
        if (row.width() > 0 && !visitor.test(row)) {
          return;
        }
      }
    } catch (IOException e) {
      throw damaged(source, e);
    }
  }

  private Stream<org.dhatim.fastexcel.reader.Row> openRows() throws IOException {
    try {
      return sheet.openStream();
    } catch (RuntimeException e) {
      throw damaged(source, e);
    }
  }

  private static List<Sheet> candidates(Source source, List<Sheet> all, @Nullable String chosen) {
    if (all.stream().anyMatch(sheet -> sheet.getName() == null)) {
      throw damaged(source, new IOException("A sheet has no name."));
    }
    if (chosen == null) {
      return all.stream()
          .filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE)
          .toList();
    }
    List<Sheet> named = new Choice(chosen).matches(all, sheet -> List.of(sheet.getName()));
    int number = Cells.wholeNumber(chosen);
    boolean exact = named.size() == 1 && named.get(0).getName().equals(chosen);
    if (!exact && number >= 1 && number <= all.size()) {
      return List.of(all.get(number - 1));
    }
    if (named.isEmpty()) {
      throw source.refusal(
          ("has no sheet %s. Set " + Option.SHEET + " to one of %s.")
              .formatted(
                  UserText.quote(chosen),
                  UserText.listed(all.stream().map(Sheet::getName).toList())));
    }
    return named;
  }

  private static ReadableWorkbook open(Source source) {
    source.requireAtMost(InputLimits.DOCUMENT_BYTES);
    byte[] bytes = source.head((int) InputLimits.DOCUMENT_BYTES);
    try {
      boolean hasIsoDates = WorkbookArchive.check(source, bytes);
      return new ReadableWorkbook(
          new ByteArrayInputStream(hasIsoDates ? IsoDateCells.asText(bytes) : bytes),
          new ReadingOptions(false, true));
    } catch (InvalidInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw damaged(source, e);
    }
  }

  // The library reports damage with whatever exception its parser happens to meet.
  private <T> T guarded(Supplier<T> read) {
    try {
      return read.get();
    } catch (RuntimeException e) {
      throw damaged(source, e);
    }
  }

  private static InvalidInputException damaged(Source source, Exception cause) {
    return new InvalidInputException(
        source.name() + " is a damaged workbook, or is cut short. Save or download it again.",
        cause);
  }

  private static Row convert(org.dhatim.fastexcel.reader.Row row, int lineBefore) {
    String[] cells = new String[row.getCellCount()];
    boolean[] typed = new boolean[cells.length];
    for (int column = 0; column < cells.length; column++) {
      Cell cell = row.getCell(column);
      boolean isNumber =
          cell != null && cell.getType() != CellType.STRING && cell.getValue() instanceof Number;
      String text =
          cell == null
              ? ""
              : isNumber || cell.getValue() == null ? cell.getRawValue() : cell.getText();
      cells[column] = text == null ? "" : Cells.trim(text);
      typed[column] = isNumber;
      if (isNumber) {
        cells[column] = withoutIdleDecimals(cells[column]);
      }
    }
    return new Row(Math.max(lineBefore + 1, row.getRowNum()), cells, typed);
  }

  // Some writers store the id 12 as 12.0, or an epoch as 1.7685E9.
  private static String withoutIdleDecimals(String number) {
    Numeral numeral = Numeral.parse(number);
    double value = numeral == null ? Double.NaN : numeral.ifPoint();
    return Math.abs(value) < 1e15 && value == Math.rint(value)
        ? Long.toString((long) value)
        : number;
  }
}
