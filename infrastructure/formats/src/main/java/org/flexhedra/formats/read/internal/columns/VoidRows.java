package org.flexhedra.formats.read.internal.columns;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** The columns that say that a row does not hold: a status such as "cancelled", or a flag. */
public final class VoidRows {
  private static final Set<String> VOID =
      keys(
          "invalid cancelled canceled void voided deleted rejected reservation reserved duplicate"
              + " credited excluded storniert ungultig geloscht annule annulee geannuleerd ongeldig"
              + " cancelado cancelada anulado");
  private static final Set<String> VOID_FLAGS = keys("test exclude ignore ignored credit");
  private static final Set<String> VALID_FLAGS = keys("valid include included gultig geldig");
  private static final Set<String> YES = keys("true t yes y 1 x ja oui si wahr");
  private static final Set<String> NO = keys("false f no n 0 nein non nee falsch");

  private final Table table;
  private final List<Sign> signs = new ArrayList<>();

  private record Sign(int column, Set<String> voidValues) {}

  /** Finds such columns. */
  public VoidRows(Table table) {
    this.table = table;
    for (int column : table.columns(name -> true)) {
      ColumnName name = table.name(column);
      String flag = ColumnName.key(name.text()).replaceFirst("^(is|was)", "");
      if (VALID_FLAGS.contains(flag)) {
        signs.add(new Sign(column, NO));
      } else if (VOID_FLAGS.contains(flag) || (VOID.contains(flag) && !flag.startsWith("reserv"))) {
        addFlag(column);
      } else if (isStatusOfTheRow(name)) {
        signs.add(new Sign(column, VOID));
      }
    }
  }

  /** The columns that were found. */
  public List<Integer> columns() {
    return signs.stream().map(Sign::column).toList();
  }

  /** Why a row does not hold, as a phrase, or null if it does. */
  public @Nullable String whyVoid(Row row) {
    for (Sign sign : signs) {
      String cell = row.text(sign.column);
      String key = ColumnName.key(cell);
      if (sign.voidValues.contains(key)
          || (sign.voidValues.contains("cancelled") && key.startsWith("cancel"))) {
        return "its " + table.name(sign.column) + " is " + UserText.quote(cell);
      }
    }
    return null;
  }

  // "Credit" may as well be an amount, of which 1 is no "yes".
  private void addFlag(int column) {
    if (table.sample(column).stream()
        .map(row -> ColumnName.key(row.text(column)))
        .allMatch(key -> YES.contains(key) || NO.contains(key))) {
      signs.add(new Sign(column, YES));
    }
  }

  private static Set<String> keys(String words) {
    return Set.copyOf(Cells.split(words, " "));
  }

  // A payment that was cancelled, or a connector that is reserved, leaves the row standing.
  private static boolean isStatusOfTheRow(ColumnName name) {
    boolean isStatus =
        name.has(ColumnMeaning.STATUS)
            || name.hasWord("quality")
            || (name.has(ColumnMeaning.VALIDITY)
                && name.hasOnly(ColumnMeaning.VALIDITY, ColumnMeaning.SESSION));
    return isStatus
        && name.unit().isUnknown()
        && !name.has(
            ColumnMeaning.DECOY,
            ColumnMeaning.STATION,
            ColumnMeaning.CONNECTOR,
            ColumnMeaning.PRICE,
            ColumnMeaning.STATE_OF_CHARGE,
            ColumnMeaning.PERCENT)
        && !name.hasWord("payment", "refund", "card", "token", "user", "account");
  }
}
