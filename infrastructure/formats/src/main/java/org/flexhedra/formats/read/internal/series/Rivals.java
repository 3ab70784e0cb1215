package org.flexhedra.formats.read.internal.series;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.table.Table;

/** Series of one table that suit a quantity equally well. They may be the parts of one load. */
final class Rivals {
  private static final String EDGE = "(?<![\\p{L}\\p{N}])(?:%s)(?![\\p{L}\\p{N}])";
  private static final Pattern PHASE =
      Pattern.compile(EDGE.formatted("(?:l|ph|phase|fase|fas|vaihe) ?[123abcrst]"));
  private static final Pattern TARIFF =
      Pattern.compile(
          EDGE.formatted(
              "(?:on|off|mid)?"
                  + " ?peak|shoulder|day|night|high|low|normal|tag|nacht|[hn]t|hochtarif|niedertarif|dag|dal|piek|hoog|laag|normaal|jour|nuit|h[pc]|(?:heures"
                  + " )?(?:pleines|creuses)|punta|llano|valle|vazio|ponta|cheias|natt?|paiva|yo|(?:t|f|rate|tarif|tariff|tarief)"
                  + " ?[1-6]|(?<=1 8 )[1-4]"));

  /** The refusal of rivals that are named like a meter's registers, one for each tariff. */
  static final class NamedAsRegisters extends InvalidInputException {
    private final List<String> labels;

    private NamedAsRegisters(InvalidInputException refusal, List<String> labels) {
      super(refusal.message(Spelling.MARKED));
      this.labels = labels;
    }

    List<String> labels() {
      return labels;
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
            .formatted(quantity.noun(), Choice.listed(labels));
    boolean addsUp =
        quantity.concept() == Concept.BASE_LOAD || quantity.concept() == Concept.GENERATION;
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
            .filter(label -> parts.size() > 1 || new ColumnName(label).has(Concept.TOTAL))
            .max(Comparator.comparing(label -> new ColumnName(label).has(Concept.TOTAL)))
            .filter(
                label ->
                    new ColumnName(label).has(Concept.TOTAL)
                        || without(label, PHASE).equals(without(first, PHASE)));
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
          ? new NamedAsRegisters(refusal, labels)
          : refusal;
    }
    return table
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
        .replaceAll("[^\\p{L}\\p{N}]+", " ")
        .strip();
  }
}
