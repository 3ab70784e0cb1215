package org.flexhedra.formats.read.internal.sessions;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Hints;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;

/**
 * Reads a site's wiring. Any faulty row is refused, as a lost limit would overload a real circuit.
 */
public final class CircuitTable {
  /** What a column with a circuit's name is called, here and in a log. */
  static final List<String> NAMES = List.of("circuit", "circuitid", "circuitname", "stromkreis");

  private static final List<String> PLAIN_NAMES = List.of("name", "id");
  private static final List<String> PARENTS =
      List.of("parent", "parentid", "parentname", "parentcircuit", "fedby", "upstream");
  private static final Pattern NESTED =
      Pattern.compile("\"(?i:children|subcircuits)\"\\s*:\\s*\\[\\s*\\{");
  private static final String HEADER = "circuit,parent,limit_kw";

  private final Table table;
  private final int name;
  private final int parent;
  private final DecimalMarks marks;
  private final NumberColumn limits;

  public CircuitTable(Source source, Hints hints) {
    table =
        Tables.openList(
            source,
            hints,
            cell ->
                isIn(NAMES, cell)
                    || isIn(PLAIN_NAMES, cell)
                    || isIn(PARENTS, cell)
                    || isLimit(new ColumnName(cell)),
            HEADER);
    if (table.separator() == 0
        && NESTED.matcher(new String(source.head(1 << 16), StandardCharsets.ISO_8859_1)).find()) {
      throw source.refusal(
          "has circuits inside circuits. Give one flat list, in which each names its parent.");
    }
    List<Integer> named = table.columns(own -> isIn(NAMES, own.text()));
    name =
        only(
            "circuit",
            named.isEmpty() ? table.columns(own -> isIn(PLAIN_NAMES, own.text())) : named);
    int limit = only("limit", table.columns(CircuitTable::isLimit));
    // With any third column, the parents may be there under another name.
    parent =
        table.columns(own -> !own.text().isEmpty()).size() == 2
            ? Picker.NONE
            : only("parent", table.columns(own -> isIn(PARENTS, own.text())));
    marks = new DecimalMarks(table, List.of(limit));
    limits = new NumberColumn("limit", limit, marks, unitOf(limit), Unit::exponent);
  }

  private static boolean isIn(List<String> keys, String cell) {
    return keys.contains(ColumnName.key(cell));
  }

  private static boolean isLimit(ColumnName name) {
    return name.has(ColumnMeaning.LIMIT, ColumnMeaning.CAPACITY)
        || name.hasWord("max", "maximum", "rating");
  }

  private int only(String what, List<Integer> columns) {
    if (columns.size() != 1) {
      throw table
          .source()
          .refusal(
              "has %s that could be the %s. %s Give it the header %s."
                  .formatted(
                      columns.isEmpty() ? "no column" : "several columns",
                      what,
                      table.allColumns(),
                      HEADER));
    }
    return columns.get(0);
  }

  private Unit unitOf(int column) {
    Unit unit = NumberColumn.unitOf(table, column);
    ColumnName header = table.name(column);
    if (unit.isPower() && header.strangeUnit().isEmpty()) {
      return unit;
    }
    if (!unit.isUnknown()
        || !header.strangeUnit().isEmpty()
        || !header.hasOnly(ColumnMeaning.LIMIT, ColumnMeaning.POWER)) {
      throw table
          .source()
          .refusal(
              "has its limits in "
                  + header
                  + ", which is not known to be in kW. Convert them, and name the column limit_kw:"
                  + " 32 A at 230 V is 7.36 kW on one phase, and 22.08 on three.");
    }
    table.warn(
        "gives no unit for "
            + header
            + ", which was read in kW. If that is right, name it limit_kw.");
    return Unit.KW;
  }

  public Circuits read() {
    Circuits.Builder circuits = Circuits.builder();
    table.scan(
        row -> {
          if (!table.repeatsHeader(row)) {
            circuits.add(
                IdColumn.unguarded(table, row.text(name)),
                IdColumn.unguarded(table, row.text(parent)),
                limitKw(row),
                table.source().name() + ", line " + row.line() + ": ");
          }
          return true;
        });
    return circuits.build();
  }

  private double limitKw(Row row) {
    if (table.overflows(row)) {
      throw table.source().refusal(row.line(), table.overflow(row) + ".");
    }
    try {
      return row.text(limits.column()).isEmpty() ? Double.POSITIVE_INFINITY : limits.read(row);
    } catch (BadCellException wrong) {
      throw table
          .source()
          .refusal(
              row.line(),
              wrong.reason() + ". Give the kW as a number, or leave the cell empty for no limit.");
    }
  }

  /** How it was read, in one line. */
  public String description() {
    return table.description()
        + "; circuit "
        + table.name(name)
        + (parent == Picker.NONE ? ", each on the connection" : ", parent " + table.name(parent))
        + ", limit "
        + table.name(limits.column())
        + " in "
        + limits.unit().asMeasure()
        + marks.describe();
  }

  public List<String> warnings() {
    return table.warnings();
  }
}
