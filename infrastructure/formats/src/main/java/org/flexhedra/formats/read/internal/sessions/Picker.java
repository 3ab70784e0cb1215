package org.flexhedra.formats.read.internal.sessions;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Table;

/** Gives a field its column: the user's, or else the one best candidate. It never tosses a coin. */
final class Picker {
  static final int NONE = -1;

  private final Table table;
  private final Map<Field, Choice> choices;

  Picker(Table table, Map<Field, Choice> choices) {
    this.table = table;
    this.choices = choices;
  }

  /** This picker, less those of these choices that name no column. */
  Picker without(Set<Field> ifAbsent) {
    Map<Field, Choice> kept = new HashMap<>(choices);
    kept.keySet()
        .removeIf(
            field ->
                ifAbsent.contains(field)
                    && choice(field).hasName()
                    && matches(choice(field)).isEmpty()
                    && chosenPair(field, '+').isEmpty()
                    && chosenPair(field, '-').isEmpty());
    return new Picker(table, kept);
  }

  Choice choice(Field field) {
    return choices.getOrDefault(field, Choice.NONE);
  }

  /** The column that the user names for a field, or {@link #NONE} if there is no choice. */
  int chosen(Field field) {
    Choice choice = choice(field);
    if (!choice.hasName()) {
      return NONE;
    }
    List<Integer> matches = matches(choice);
    if (matches.isEmpty()) {
      throw table
          .source()
          .refusal(
              "has no column %s, which %s asks for. %s%s"
                  .formatted(
                      UserText.quote(choice.name()),
                      field.asGiven(choice.name()),
                      table.allColumns(),
                      choice.unitHint()));
    }
    return only(field, matches);
  }

  /** The two columns that the user joins with a sign, as in {@code DATE+TIME}, or none. */
  List<Integer> chosenPair(Field field, char sign) {
    String name = choice(field).name();
    boolean isOneColumn = !matches(choice(field)).isEmpty();
    for (int at = name.indexOf(sign); at > 0 && !isOneColumn; at = name.indexOf(sign, at + 1)) {
      List<Integer> left = matches(new Choice(name.substring(0, at).strip()));
      List<Integer> right = matches(new Choice(name.substring(at + 1).strip()));
      if (left.size() == 1 && right.size() == 1) {
        return List.of(left.get(0), right.get(0));
      }
    }
    return List.of();
  }

  /** The best candidate that the user has not given to another field, or {@link #NONE}. */
  int best(Field field, List<Integer> candidates, ToIntFunction<Integer> rank) {
    List<Integer> free = free(field, candidates);
    return free.isEmpty() ? NONE : only(field, Ranking.best(free, rank));
  }

  /** The candidates that the user has not given to another field. */
  List<Integer> free(Field field, List<Integer> candidates) {
    return candidates.stream().filter(column -> isFree(column, field)).toList();
  }

  InvalidInputException missing(Field field, String otherWayOut) {
    return table
        .source()
        .refusal(
            "has no %s column. %s Name it with %s%s."
                .formatted(field.words(), table.allColumns(), field.flag("NAME"), otherWayOut));
  }

  private boolean isFree(int column, Field wanted) {
    return choices.entrySet().stream()
        .noneMatch(
            other ->
                other.getKey() != wanted
                    && other.getKey() != Field.ID
                    && other.getKey() != Field.STATION
                    && other.getKey() != Field.CIRCUIT
                    && other.getKey() != Field.DRIVER
                    && other.getKey() != Field.VEHICLE
                    && matches(other.getValue()).equals(List.of(column)));
  }

  private List<Integer> matches(Choice choice) {
    return choice.matches(
        table.columns(name -> true), column -> List.of(table.name(column).text()));
  }

  private int only(Field field, List<Integer> columns) {
    if (columns.size() > 1 && !Ranking.areAlike(table, columns)) {
      boolean sameNames = columns.stream().map(at -> table.name(at).text()).distinct().count() == 1;
      String wayOut =
          sameNames
              ? "Rename or remove all but one"
              : "Choose one, as with " + field.flag(table.name(columns.get(0)).text());
      throw table
          .source()
          .refusal(
              "has several columns that could be the %s: %s. %s."
                  .formatted(field.words(), table.listed(columns), wayOut));
    }
    return columns.get(0);
  }
}
