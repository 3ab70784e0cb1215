package org.flexhedra.formats.read.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.SeriesSum;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * The series that is wanted from a table: one part, or the sum of several. Parts that take turns,
 * as a meter's day and night registers do, fill each other's gaps. Otherwise a gap in one part is a
 * gap in the sum.
 */
final class Sum {
  private static final int MOST_LABELS_WITH_A_PLUS = 10_000;
  // Both registers count in an interval that has the change of tariff in it.
  private static final int TIMES_PER_SHARED_TIME = 5;

  private final Table table;
  private final Timing timing;
  private final Quantity quantity;
  private final List<Choice> terms;
  private final List<Part> parts = new ArrayList<>();

  private Sum(Table table, Timing timing, Quantity quantity, List<Choice> terms) {
    this.table = table;
    this.timing = timing;
    this.quantity = quantity;
    this.terms = terms;
  }

  static Sum read(Table table, Timing timing, Quantity quantity, Choice choice) {
    List<Choice> terms =
        choice.name().contains("+") ? choice.parts(namesAndLabels(table)) : List.of(choice);
    Sum sum = new Sum(table, timing, quantity, terms);
    try {
      return sum.readParts();
    } catch (Rivals.MayBeRegisters several) {
      Sum registers =
          new Sum(table, timing, quantity, several.labels.stream().map(choice::named).toList());
      try {
        registers.readParts();
      } catch (InvalidInputException unread) {
        // Its advice would be for their sum, which nothing has yet shown to be right.
        throw sum.forTheWhole(several, 0);
      }
      boolean areRows =
          registers.parts.stream().map(part -> part.values().track().column()).distinct().count()
              == 1;
      if (several.areNamedSo ? registers.countInTurns() : areRows && registers.haveRowsInTurns()) {
        return registers;
      }
      throw sum.forTheWhole(several.otherwise, 0);
    }
  }

  /** The first part, whose times are those of all. */
  Part first() {
    return parts.get(0);
  }

  Series series() {
    if (parts.size() == 1 || !haveRowsInTurns()) {
      return parts.stream().map(Part::series).reduce(SeriesSum::new).orElseThrow();
    }
    DatedTable joined = new DatedTable(table, timing, quantity, terms.get(0));
    List<Values> all = parts.stream().map(Part::values).toList();
    Part.scan(
        table,
        joined,
        row -> all.stream().anyMatch(values -> values.belongs(row)),
        row ->
            joined.add(
                row,
                all.stream()
                    .filter(values -> values.belongs(row))
                    .max(Comparator.comparing(values -> Cells.hasDigit(values.cell(row))))
                    .orElseThrow()));
    return joined.build();
  }

  String currency() {
    return currencies().stream().findFirst().orElse("");
  }

  /** The usual size of a value, or 0 if all are 0. */
  double typicalSize() {
    return parts.stream().mapToDouble(part -> part.values().typicalSize()).sum();
  }

  String describe() {
    return first()
        .layout()
        .describe(
            parts.stream()
                    .map(part -> part.values().describe())
                    .collect(Collectors.joining(" plus "))
                + parts.stream()
                    .map(part -> part.values().describeMark())
                    .max(Comparator.naturalOrder())
                    .orElse(""));
  }

  private Sum readParts() {
    for (int index = 0; index < terms.size(); index++) {
      int term = index;
      int warned = table.warnings().size();
      try {
        parts.add(Part.read(table, timing, quantity, terms.get(term)));
      } catch (InvalidInputException refusal) {
        throw refusal instanceof Rivals.MayBeRegisters && terms.size() == 1
            ? refusal
            : forTheWhole(refusal, term);
      }
      table.reword(
          warned,
          warning ->
              Advice.changed(Message.of(warning), quantity.flag(), advised -> whole(term, advised))
                  .toString());
    }
    String sum = UserText.quote(terms.stream().map(Choice::name).collect(Collectors.joining("+")));
    if (parts.stream().map(part -> part.values().track()).distinct().count() < parts.size()) {
      throw table
          .source()
          .refusal(
              "has one series that %s names twice. Give each of its parts a whole name of its own."
                  .formatted(sum));
    }
    if (currencies().size() > 1) {
      throw table
          .source()
          .refusal(
              "has the parts of %s in %s. Convert one of them."
                  .formatted(sum, String.join(" and ", currencies())));
    }
    return this;
  }

  private List<String> currencies() {
    return parts.stream()
        .map(part -> part.values().currency())
        .filter(code -> !code.isEmpty())
        .distinct()
        .toList();
  }

  private InvalidInputException forTheWhole(InvalidInputException refusal, int term) {
    return Advice.changed(refusal, quantity.flag(), advised -> whole(term, advised));
  }

  /** The whole choice, with the advice for one term in it. Advice must not drop the other terms. */
  private String whole(int term, String advised) {
    Choice changed = Choice.parse(terms.get(term).following(advised));
    List<Choice> all = new ArrayList<>(terms);
    all.set(term, changed);
    boolean isUnitOfAll =
        terms.stream().allMatch(each -> each.suffix().isEmpty())
            && table.columns(name -> !name.unit().isUnknown()).isEmpty();
    if (isUnitOfAll || all.stream().allMatch(each -> each.suffix().equals(changed.suffix()))) {
      return all.stream().map(Choice::name).collect(Collectors.joining("+")) + changed.suffix();
    }
    // The last term's unit would hold for those with none.
    all.sort(Comparator.comparing(each -> each.suffix().isEmpty()));
    return all.stream().map(Choice::text).collect(Collectors.joining("+"));
  }

  /**
   * Whether no time has a value of two parts, where a missing row or cell means that another
   * counts.
   */
  private boolean haveRowsInTurns() {
    List<Values> all = parts.stream().map(Part::values).toList();
    // Sensors that report each change also seldom share a time, but their values hold in between.
    boolean missingMeansNone =
        all.stream().allMatch(Values::isEnergy)
            || (all.stream().noneMatch(Values::isEnergy)
                && (all.stream().map(values -> values.track().group()).distinct().count() == 1
                    || all.stream()
                            .map(values -> Rivals.withoutTariff(values.track().label(table)))
                            .distinct()
                            .count()
                        == 1));
    return first().layout() instanceof DatedTable
        && missingMeansNone
        && all.stream().noneMatch(Values::isMeter)
        && partsAtEachTime((values, cell) -> true).allMatch(count -> count == 1);
  }

  /** Whether one part stands still while another counts, which a minimum and a maximum do not. */
  private boolean countInTurns() {
    Map<Track, String> readings = new HashMap<>();
    int[] counts =
        partsAtEachTime(
                (values, cell) -> {
                  if (!values.isMeter()) {
                    return cell.chars().anyMatch(digit -> digit >= '1' && digit <= '9');
                  }
                  String before = readings.put(values.track(), cell);
                  return before != null && !before.equals(cell);
                })
            .toArray();
    return TIMES_PER_SHARED_TIME * Arrays.stream(counts).filter(count -> count > 1).count()
        <= counts.length;
  }

  /** For each time, the number of parts whose cell passes a test, if any does. */
  private IntStream partsAtEachTime(BiPredicate<Values, String> test) {
    Map<List<String>, Set<Integer>> counting = new HashMap<>();
    table.scan(
        row -> {
          List<String> time = timing.candidates().stream().map(row::text).toList();
          for (int index = 0;
              index < parts.size() && time.stream().anyMatch(Cells::hasDigit);
              index++) {
            Values values = parts.get(index).values();
            if (values.belongs(row)
                && Cells.hasDigit(values.cell(row))
                && test.test(values, values.cell(row))) {
              counting.computeIfAbsent(time, any -> new HashSet<>()).add(index);
            }
          }
          return true;
        });
    return counting.values().stream().mapToInt(Set::size);
  }

  private static List<String> namesAndLabels(Table table) {
    Set<String> names = new LinkedHashSet<>(table.names());
    table.scan(
        row -> {
          row.cells().stream()
              .filter(
                  cell -> cell.contains("+") && Numeral.parse(cell) == null && !Stamp.isDated(cell))
              .forEach(names::add);
          return names.size() < MOST_LABELS_WITH_A_PLUS;
        });
    return List.copyOf(names);
  }
}
