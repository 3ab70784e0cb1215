package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.columns.UnitColumns;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * One series in a table.
 *
 * @param column the column of its values
 * @param group the labels of its rows, if the table has rows of several series
 */
record Track(int column, List<String> group) {
  private static final int MOST_TRACKS = 50_000;
  private static final int MOST_SORTED = 30;

  /** The user's choice, or the only series that is plausible for a quantity. */
  static Track choose(
      Table table,
      List<Integer> columns,
      List<List<String>> groups,
      Quantity quantity,
      Choice choice) {
    List<Track> tracks = new ArrayList<>();
    for (List<String> group : groups) {
      columns.stream()
          .limit(MOST_TRACKS / groups.size())
          .forEach(column -> tracks.add(new Track(column, group)));
    }
    List<Track> matches =
        choice.hasName() ? choice.matches(tracks, track -> track.names(table)) : tracks;
    if (matches.isEmpty() && choice.hasName()) {
      throw table
          .source()
          .refusal(
              "has no column %s, which %s asks for. The choices are %s.%s"
                  .formatted(
                      UserText.quote(choice.name()),
                      quantity.flag(),
                      listed(table, tracks),
                      choice.unitHint()));
    }
    int[] ranks = new int[columns.stream().mapToInt(column -> column + 1).max().orElse(0)];
    matches.stream()
        .map(Track::column)
        .distinct()
        .forEach(column -> ranks[column] = ColumnRanks.of(table, column, quantity));
    int[] ranksByName = ranks.clone();
    if (!choice.hasName()) {
      Bookkeeping.among(table, columns, groups).stream()
          .filter(
              column ->
                  ranks[column] <= ColumnRanks.UNKNOWN_NAME
                      && table.name(column).unit().isUnknown())
          .forEach(column -> ranks[column] = 0);
    }
    List<Track> best =
        settled(
            table,
            Ranking.best(matches, track -> track.rankWith(ranks[track.column], quantity)),
            matches.stream()
                .filter(track -> ranks[track.column] > 0 && !quantity.isPrice())
                .toList());
    if (best.isEmpty() || (ranks[best.get(0).column] == 0 && !choice.hasName())) {
      throw table
          .source()
          .refusal(
              "has no column with numbers that could be the %s. %s Name it with %s."
                  .formatted(quantity.noun(), table.allColumns(), quantity.flagFor("NAME:UNIT")));
    }
    Lookalikes.refuse(table, best.get(0), quantity, choice);
    List<Track> fedIn =
        tracks.stream()
            .filter(other -> other.column == best.get(0).column && other.isWrongWay(quantity))
            .toList();
    if (quantity.concept() == ColumnMeaning.BASE_LOAD && !fedIn.isEmpty() && !choice.hasName()) {
      table.warn(notTakenOff(listed(table, fedIn)));
    }
    Track first = best.get(0);
    if (best.size() > 1 && !choice.hasName() && first.isOpposite(table, quantity)) {
      throw table
          .source()
          .refusal(
              "has only %s, of which none seems to be the %s. Give a file that has it; or if one is, name it with %s."
                  .formatted(listed(table, best), quantity.noun(), quantity.flagFor("NAME")));
    }
    if (best.size() > 1) {
      Map<String, Track> byLabel = new LinkedHashMap<>();
      // An example that is all zeros would be of no use.
      best.stream()
          .sorted(
              Comparator.comparing(track -> best.size() <= MOST_SORTED && track.isAllZeros(table)))
          .forEach(track -> byLabel.putIfAbsent(track.label(table), track));
      if (byLabel.size() == 1) {
        throw table
            .source()
            .refusal(
                "has several columns called %s. Rename or remove all but one."
                    .formatted(listed(table, best.subList(0, 1))));
      }
      boolean oneGroup = best.stream().map(Track::group).distinct().count() == 1;
      throw Rivals.refusal(
          table,
          quantity,
          List.copyOf(byLabel.keySet()),
          label -> {
            Track track = Objects.requireNonNull(byLabel.get(label));
            String stem = oneGroup ? Choice.stem(table.name(track.column).text()) : label;
            return new Choice(stem).matches(tracks, any -> any.names(table)).equals(List.of(track))
                ? stem
                : label;
          },
          choice.hasName()
              || ranks[best.get(0).column] > ColumnRanks.UNKNOWN_NAME
              || best.stream().map(Track::column).distinct().count() == 1);
    }
    Track track = best.get(0);
    ColumnName name = table.name(track.column);
    if (track.isOpposite(table, quantity) && !choice.hasName()) {
      throw table
          .source()
          .refusal(
              "has only %s, which does not seem to be the %s. Give a file that has it; or if it is, confirm it with %s."
                  .formatted(name, quantity.noun(), quantity.flagFor(track.label(table))));
    }
    if (!choice.hasName()
        && quantity.isPrice()
        && !table.name(track.column).has(ColumnMeaning.LONG_TERM)
        && ColumnRanks.isNearMiss(table.name(track.column), Unit.NONE, quantity)) {
      table.warn(
          "has only %s, which may be just a part of the price. Confirm it with %s."
              .formatted(table.name(track.column), quantity.flagFor(track.label(table))));
    }
    if (!choice.hasName()) {
      track.warnOfDoubts(table, columns, ranksByName, quantity);
    }
    return track;
  }

  /**
   * Names the columns that were passed over on a guess: a flat load looks like a meter's number,
   * and "Water Lane" like water.
   */
  private void warnOfDoubts(
      Table table, List<Integer> columns, int[] ranksByName, Quantity quantity) {
    List<Integer> doubtful =
        columns.stream()
            .filter(other -> other != column && ranksByName[other] > 0)
            .filter(
                other ->
                    Lookalikes.isUtility(table.name(other))
                        ? !table.name(column).has(ColumnMeaning.ELECTRICITY)
                            && !table.name(other).unit().isUnknown()
                        : ranksByName[other] >= ranksByName[column]
                            && ranksByName[other] <= ColumnRanks.UNKNOWN_NAME)
            .toList();
    if (!doubtful.isEmpty()) {
      table.warn(
          "also has %s, which was not taken for the %s. If that is wrong, name the column with %s."
              .formatted(table.listed(doubtful), quantity.noun(), quantity.flagFor("NAME")));
    }
  }

  /** The best, without rows in a unit that is of no use, and with the other registers of one. */
  private static List<Track> settled(Table table, List<Track> best, List<Track> others) {
    if (best.size() > MOST_SORTED) {
      return best;
    }
    UnitColumns units = new UnitColumns(table);
    List<Track> usable =
        best.stream()
            .filter(
                track ->
                    track
                        .firstRows(table)
                        .limit(1)
                        .allMatch(row -> units.strangeUnit(row).isEmpty()))
            .toList();
    if (usable.size() != 1 || others.size() > MOST_SORTED) {
      return usable.isEmpty() ? best : usable;
    }
    Track only = usable.get(0);
    return others.contains(only)
        ? others.stream()
            .filter(
                other ->
                    other.equals(only)
                        || Rivals.areRegisters(only.label(table), other.label(table)))
            .toList()
        : usable;
  }

  /** Whether it is the other side of the quantity: what is bought, where what is sold is wanted. */
  private boolean isOpposite(Table table, Quantity quantity) {
    ColumnName name = table.name(column);
    if (quantity.isRuledOutBy(name)) {
      return true;
    }
    boolean isForExport =
        quantity.isPrice()
            && Lookalikes.labels(table, this).stream().anyMatch(Track::isExportLabel);
    return quantity.isExportPrice()
        ? name.has(ColumnMeaning.CONSUMPTION) && !ColumnRanks.isExport(name) && !isForExport
        : isForExport
            || (quantity.concept() == ColumnMeaning.GENERATION
                && (ColumnRanks.isNearMiss(name, Unit.KW, quantity) || isWrongWay(quantity))
                && !name.has(ColumnMeaning.LONG_TERM));
  }

  private Stream<Row> firstRows(Table table) {
    return table.head().stream().filter(row -> row.cells().containsAll(group));
  }

  /** Its name as the user may type it. */
  String label(Table table) {
    return (String.join(" ", group) + " " + table.name(column).text()).strip();
  }

  /** Its name without a unit in brackets, unless the brackets are what tells it from another. */
  String shortLabel(Table table) {
    String name = table.name(column).text();
    boolean isUnique =
        table.names().stream().filter(other -> Choice.stem(other).equals(Choice.stem(name))).count()
            == 1;
    return isUnique ? (String.join(" ", group) + " " + Choice.stem(name)).strip() : label(table);
  }

  private boolean isAllZeros(Table table) {
    return firstRows(table).noneMatch(row -> row.text(column).matches(".*[1-9].*"));
  }

  /** The rank of its column, as the labels of its rows change it. */
  private int rankWith(int columnRank, Quantity quantity) {
    if (group.stream().anyMatch(Lookalikes::includes)) {
      return Math.min(columnRank, 1);
    }
    boolean isWrongWay =
        quantity.isPrice()
            ? group.stream().anyMatch(Track::isExportLabel) != quantity.isExportPrice()
            : isWrongWay(quantity);
    boolean isCalledPrice = quantity.isPrice() && group.stream().anyMatch(Groups::isPrice);
    return 8 * columnRank
        - (isWrongWay ? 4 : 0)
        - (Groups.isSecondChoice(group) ? 2 : 0)
        + (isCalledPrice ? 1 : 0);
  }

  /** Whether its rows are of power that flows the other way than a load's or a generator's. */
  boolean isWrongWay(Quantity quantity) {
    return group.stream()
        .anyMatch(
            label ->
                quantity.concept() == ColumnMeaning.GENERATION
                    ? isPlain(label)
                        && new ColumnName(label)
                            .has(ColumnMeaning.CONSUMPTION, ColumnMeaning.OUTFLOW)
                    : quantity.concept() == ColumnMeaning.BASE_LOAD && isGenerationLabel(label));
  }

  /** Whether the label of some rows says that they are of power that is made or sent back. */
  static boolean isGenerationLabel(String label) {
    return ColumnRanks.isGeneration(new ColumnName(label)) && isPlain(label);
  }

  // "Wind Street" is only a place, where "sensor.solar_power" has a prefix.
  private static boolean isPlain(String label) {
    return new ColumnName(Rivals.withoutTariff(label)).unknownWords()
        <= (label.contains(".") ? 1 : 0);
  }

  private static boolean isExportLabel(String label) {
    ColumnName name = new ColumnName(label);
    return name.has(ColumnMeaning.OUTFLOW) && name.unknownWords() == 0;
  }

  private List<String> names(Table table) {
    String name = table.name(column).text();
    String currency = table.name(column).unit().currency();
    List<String> names =
        new ArrayList<>(
            List.of(label(table), name, currency, name.substring(name.lastIndexOf('.') + 1)));
    for (String label : group) {
      String area = label.substring(label.indexOf('|') + 1);
      names.addAll(
          List.of(label, area, area + " " + name, name + " " + area, area + " " + currency));
    }
    return names;
  }

  static String notTakenOff(String listed) {
    return "also has "
        + listed
        + ", which was not taken off the base load. Give it with "
        + Option.GENERATION
        + ".";
  }

  private static String listed(Table table, List<Track> tracks) {
    return UserText.listed(tracks.stream().map(track -> track.label(table)).toList());
  }
}
