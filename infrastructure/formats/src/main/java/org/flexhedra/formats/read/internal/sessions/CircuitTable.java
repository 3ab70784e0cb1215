package org.flexhedra.formats.read.internal.sessions;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.FuseRating;
import org.flexhedra.formats.read.internal.cells.Numeral;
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
import org.jspecify.annotations.Nullable;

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
  private static final List<String> FUSES =
      List.of(
          "fuse",
          "fusea",
          "fuseamps",
          "breaker",
          "breakera",
          "sicherung",
          "sicherunga",
          "amps",
          "amperes");
  private static final String HEADER = "circuit,parent,limit_kw";

  private final Table table;
  private final int name;
  private final int parent;
  private final DecimalMarks marks;
  private final @Nullable NumberColumn limitsKw;
  private final int limitsA;
  private final int rotation;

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
    List<Integer> limits = table.columns(CircuitTable::isLimit);
    List<Integer> inAmperes = limits.stream().filter(this::isInAmperes).toList();
    List<Integer> others = limits.stream().filter(column -> !inAmperes.contains(column)).toList();
    limitsA = inAmperes.isEmpty() ? Picker.NONE : only("limit in amperes", inAmperes);
    int limitKw = others.isEmpty() && limitsA != Picker.NONE ? Picker.NONE : only("limit", others);
    rotation =
        table.columns(own -> isIn(ChargePoints.ROTATIONS, own.text())).stream()
            .findFirst()
            .orElse(Picker.NONE);
    // With any further column, the parents may be there under another name.
    parent =
        table.columns(own -> !own.text().isEmpty()).size()
                == 1 + limits.size() + (rotation == Picker.NONE ? 0 : 1)
            ? Picker.NONE
            : only("parent", table.columns(own -> isIn(PARENTS, own.text())));
    marks = new DecimalMarks(table, limits);
    limitsKw =
        limitKw == Picker.NONE
            ? null
            : new NumberColumn("limit", limitKw, marks, unitOf(limitKw), Unit::exponent);
    if (limitsA == Picker.NONE) {
      table
          .columns(own -> isIn(FUSES, own.text()))
          .forEach(
              column ->
                  table.warn(
                      "has the column "
                          + table.name(column)
                          + ", which is not read. To keep each line within its amperes, name it"
                          + " limit_a."));
    }
  }

  private static boolean isIn(List<String> keys, String cell) {
    return keys.contains(ColumnName.key(cell));
  }

  private static boolean isLimit(ColumnName name) {
    return name.has(ColumnMeaning.LIMIT, ColumnMeaning.CAPACITY)
        || name.hasWord("max", "maximum", "rating");
  }

  /** A name with no unit leaves it to the cells, which must then all say that they are amperes. */
  private boolean isInAmperes(int column) {
    ColumnName header = table.name(column);
    return header.strangeUnit().isEmpty()
        && (header.unit().isCurrent()
            || (header.unit().isUnknown()
                && table.sample(column).stream()
                    .anyMatch(row -> FuseRating.statesAmperes(row.text(column)))));
  }

  private int only(String what, List<Integer> columns) {
    if (columns.size() != 1) {
      throw table
          .source()
          .refusal(
              "has %s that could be the %s. %s Give it the header %s, or limit_a for amperes."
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
                  + ", which is not known to be in kW or in amperes. Name the column limit_kw, or"
                  + " limit_a for the amperes on each line: 32 A at 230 V is 7.36 kW on one phase,"
                  + " and 22.08 on three.");
    }
    table.warn(
        "gives no unit for "
            + header
            + ", which was read in kW. If that is right, name it limit_kw.");
    return Unit.KW;
  }

  public Circuits read() {
    Circuits.Builder circuits = Circuits.builder();
    Map<String, String> rotations = new LinkedHashMap<>();
    table.scan(
        row -> {
          if (!table.repeatsHeader(row)) {
            String circuit = IdColumn.unguarded(table, row.text(name));
            circuits.add(
                circuit,
                IdColumn.unguarded(table, row.text(parent)),
                limitKw(row),
                table.source().name() + ", line " + row.line() + ": ");
            if (!row.text(limitsA).isEmpty()) {
              circuits.limitA(circuit, limitA(row));
            }
            if (ChargePoints.statesRotation(row.text(rotation))) {
              rotations.put(circuit, row.text(rotation));
            }
          }
          return true;
        });
    // In a wiring with no amperes, a column of that name may well be about something else.
    Optional<String> foreign =
        rotations.values().stream()
            .filter(cell -> limitsA == Picker.NONE && Rotation.named(cell).isEmpty())
            .findFirst();
    foreign.ifPresentOrElse(
        cell ->
            table.warn(
                "has values in %s that are no lines, first %s. That column is left out. Give %s."
                    .formatted(table.name(rotation), UserText.quote(cell), Rotation.CHOICES)),
        () -> rotations.forEach(circuits::rotation));
    return circuits.build();
  }

  private double limitA(Row row) {
    String cell = row.text(limitsA);
    Numeral number =
        Numeral.parse(
            FuseRating.amperesIn(
                cell, fault -> table.source().refusal(row.line(), "the limit " + fault)));
    double amperes =
        number == null || !number.beside().isEmpty()
            ? Double.NaN
            : marks.value(number, row, limitsA);
    if (Double.isNaN(amperes)) {
      throw table
          .source()
          .refusal(
              row.line(),
              "the limit "
                  + UserText.quote(cell)
                  + " is no current. Give the amperes on each line, as 63 or 3x63A, or leave the"
                  + " cell empty for no limit.");
    }
    if (table.name(limitsA).unit().isUnknown() && !FuseRating.statesAmperes(cell)) {
      throw table
          .source()
          .refusal(
              row.line(),
              "the limit "
                  + UserText.quote(cell)
                  + " has no unit, where others are in amperes. Name the column limit_a, and give"
                  + " any kW a column limit_kw.");
    }
    return amperes;
  }

  private double limitKw(Row row) {
    if (table.overflows(row)) {
      throw table.source().refusal(row.line(), table.overflow(row) + ".");
    }
    try {
      return limitsKw == null || row.text(limitsKw.column()).isEmpty()
          ? Double.POSITIVE_INFINITY
          : limitsKw.read(row);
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
        + (limitsKw == null
            ? ""
            : ", limit " + table.name(limitsKw.column()) + " in " + limitsKw.unit().asMeasure())
        + (limitsA == Picker.NONE ? "" : ", limit " + table.name(limitsA) + " in A on each line")
        + (rotation == Picker.NONE ? "" : ", rotation " + table.name(rotation))
        + marks.describe();
  }

  public List<String> warnings() {
    return table.warnings();
  }
}
