package org.flexhedra.formats.internal.proof;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;

/**
 * One of a plan's own tables, read a row at a time. It guesses nothing: whatever is not as it was
 * written is a flaw.
 */
final class StrictTable {
  private final String name;
  private final List<String> header;
  private CsvRecord row;

  private StrictTable(String name, CsvRecord header) {
    this.name = name;
    this.header = header.getFields();
    row = header;
  }

  /** {@code reader} sees the header first, and gives what to do at each row. */
  static void read(Input file, Function<StrictTable, Runnable> reader) {
    try (file;
        CsvReader<CsvRecord> rows =
            CsvReader.builder().detectBomHeader(true).ofCsvRecord(file.open())) {
      Iterator<CsvRecord> left = rows.iterator();
      AuditFailure.unless(left.hasNext(), () -> file.name() + " is empty.");
      StrictTable table = new StrictTable(file.name(), left.next());
      Runnable atRow = reader.apply(table);
      while (left.hasNext()) {
        table.row = left.next();
        try {
          atRow.run();
        } catch (InvalidInputException unfit) {
          throw table.flaw(String.valueOf(unfit.getMessage()));
        }
      }
    } catch (IOException | UncheckedIOException | CsvParseException damaged) {
      throw new AuditFailure(
          file.name()
              + " is damaged: "
              + (damaged.getCause() == null ? damaged : damaged.getCause()).getMessage(),
          damaged);
    }
  }

  boolean has(String column) {
    return header.contains(column);
  }

  int column(String column) {
    AuditFailure.unless(
        has(column),
        () ->
            name
                + " has no column "
                + column
                + " in its first line, "
                + UserText.quote(String.join(",", header))
                + ". Check the file as plan wrote it, not as a spreadsheet saves it.");
    return header.indexOf(column);
  }

  int line() {
    return (int) row.getStartingLineNumber();
  }

  boolean isEmpty(int column) {
    return row.getField(column).isEmpty();
  }

  String text(int column) {
    return FormulaGuard.removed(row.getField(column));
  }

  double number(int column) {
    String text = row.getField(column);
    double value = Decimals.parse(text);
    if (!Double.isFinite(value)) {
      throw flaw(UserText.quote(text) + " is no " + header.get(column) + ".");
    }
    return value;
  }

  /** A number that may be {@code inf}. */
  double bound(int column) {
    return row.getField(column).equals("inf") ? Double.POSITIVE_INFINITY : number(column);
  }

  long second(int column) {
    try {
      return StoredPlan.time(row.getField(column)).getEpochSecond();
    } catch (DateTimeException wrong) {
      throw flaw(UserText.quote(row.getField(column)) + " is no time with an offset.");
    }
  }

  AuditFailure flaw(String finding) {
    return new AuditFailure(name + ", line " + line() + ": " + finding);
  }
}
