package org.flexhedra.formats.read.internal.series;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Table;

/** Series of one table that suit a quantity equally well. They may be the parts of one load. */
final class Rivals {
  private static final int MOST_REGISTERS = 4;
  private static final String EDGE = "(?<![\\p{L}\\p{N}])(?:%s)(?![\\p{L}\\p{N}])";
  private static final Pattern PHASE =
      Pattern.compile(EDGE.formatted("(?:l|ph|phase|fase|fas|vaihe) ?[123abcrst]|^[abc](?= )"));
  private static final Pattern TARIFF =
      Pattern.compile(
          EDGE.formatted(
              "(?:on|off|mid)?"
                  + " ?peak|shoulder|day|night|high|low|normal|tag|nacht|[hn]t|hochtarif|niedertarif|dag|dal|piek|hoog|laag|normaal|jour|nuit|h[pc]|(?:heures"
                  + " )?(?:pleines|creuses)|punta|llano|valle|vazio|ponta|cheias|natt?|paiva|yo|(?:t|f|rate|tarif|tariff|tarief)"
                  + " ?[1-6]|(?<=1 8 )[1-4]"));

  /** The refusal of rivals that may be a meter's registers, until their values have been seen. */
  static final class MayBeRegisters extends InvalidInputException {
    final List<String> labels;

    /** Whether they have the names of tariffs. If not, only rows that take turns would show it. */
    final boolean areNamedSo;

    /** The refusal if their values show that they are no registers. */
    final InvalidInputException otherwise;

    private MayBeRegisters(
        InvalidInputException refusal,
        List<String> labels,
        boolean areNamedSo,
        InvalidInputException otherwise) {
      super(refusal.message(Spelling.MARKED));
      this.labels = labels;
      this.areNamedSo = areNamedSo;
      this.otherwise = otherwise;
    }
  }

  private Rivals() {}

  /**
   * Asks the user to choose.
   *
   * @param labels the rivals, as they may be typed
   * @param shortened the least that must be typed for one
   * @param areKnown whether their names say that they are the quantity. If not, none is proposed
   */
  static InvalidInputException refusal(
      Table table,
      Quantity quantity,
      List<String> labels,
      UnaryOperator<String> shortened,
      boolean areKnown) {
    String start =
        "has several series that could be the %s: %s. "
            .formatted(quantity.noun(), UserText.listed(labels));
    boolean addsUp =
        quantity.concept() == ColumnMeaning.BASE_LOAD
            || quantity.concept() == ColumnMeaning.GENERATION;
    if (addsUp && Directions.areBothAmong(labels)) {
      return table
          .source()
          .refusal(
              start
                  + "They seem to be of power that flows opposite ways. Choose one with "
                  + quantity.flagFor("NAME")
                  + ".");
    }
    String first = labels.get(0);
    List<String> phases = family(labels, first, PHASE);
    List<String> parts = phases.size() > 1 ? phases : family(labels, first, TARIFF);
    Optional<String> total =
        labels.stream()
            .filter(
                label ->
                    addsUp
                        && !parts.contains(label)
                        && !PHASE.matcher(words(label)).find()
                        && !TARIFF.matcher(words(label)).find())
            .filter(label -> parts.size() > 1 || new ColumnName(label).has(ColumnMeaning.TOTAL))
            .max(Comparator.comparing(label -> new ColumnName(label).has(ColumnMeaning.TOTAL)))
            .filter(
                label ->
                    new ColumnName(label).has(ColumnMeaning.TOTAL)
                        || without(label, PHASE).equals(without(first, PHASE)));
    InvalidInputException choose =
        table
            .source()
            .refusal(
                start
                    + (areKnown
                        ? "Choose one, as with "
                            + quantity.flagFor(shortened.apply(total.orElse(first)))
                        : "Choose one with " + quantity.flagFor("NAME"))
                    + (addsUp && total.isEmpty()
                        ? ". If they are parts of one load, add them up, as in A+B."
                        : "."));
    if (addsUp && total.isEmpty() && parts.size() > 1) {
      InvalidInputException refusal =
          table
              .source()
              .refusal(
                  start
                      + "If they are parts of one load, such as phases or tariffs, add them up with %s. Else choose one with %s."
                          .formatted(
                              quantity.flagFor(
                                  parts.stream().map(shortened).collect(Collectors.joining("+"))),
                              quantity.flagFor("NAME")));
      return phases.size() < 2 && parts.equals(labels)
          ? new MayBeRegisters(refusal, labels, true, choose)
          : refusal;
    }
    boolean startAlike =
        labels.stream().map(label -> words(label).replaceFirst(" .*", "")).distinct().count() == 1;
    return addsUp && startAlike && labels.size() <= MOST_REGISTERS
        ? new MayBeRegisters(choose, labels, false, choose)
        : choose;
  }

  /** Whether two labels differ only in the words that name a tariff. */
  static boolean areRegisters(String one, String other) {
    return family(List.of(one, other), one, TARIFF).size() == 2;
  }

  /** A label without the words that name a tariff. */
  static String withoutTariff(String label) {
    return without(label, TARIFF);
  }

  /** The labels that differ from one only in the words that name a part. */
  private static List<String> family(List<String> labels, String member, Pattern part) {
    return labels.stream()
        .filter(
            label ->
                part.matcher(words(label)).find()
                    && without(label, part).equals(without(member, part)))
        .toList();
  }

  private static String without(String label, Pattern part) {
    return part.matcher(words(label)).replaceAll("").replaceAll(" +", " ").strip();
  }

  private static String words(String label) {
    return Cells.fold(label)
        .replaceAll("(?<=\\p{Ll})(?=\\p{Lu}[\\p{L}\\d])", " ")
        .toLowerCase(Locale.ROOT)
        .replaceAll("(tag|nacht|dag|dal|piek)(?:es)?(?=verbr|strom|bezug|tarie?f)", "$1 ")
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip();
  }
}
