package org.flexhedra.formats.read.internal.names;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the unit in a name, and whatever is said of it that would be wrong to drop. */
final class WrittenUnits {
  private static final Pattern AMPERES = Pattern.compile("[(\\[] ?A(?: ?/ ?[Pp]hase)? ?[)\\]]");
  private static final Pattern ENERGY_PER_HOUR =
      Pattern.compile("(?i)Wh ?(?:/|per) ?h(?:our|r)?\\b");
  private static final Pattern MILLI = Pattern.compile("(?<![A-Za-z/])m(?:Wh?|A)(?![A-Za-z])");
  // As in "x1000", "0.1 kWh", "kWh/100km", "10^3" and "kW per phase".
  private static final Pattern FACTOR =
      Pattern.compile(
          "(?i)(?<![a-z0-9])(?:[x×*]"
              + " ?(?:10+|0[.,]0*1)|10\\^-?\\d|1e-?\\d|'000|000s|(?<![.,:])(?:0[.,]0*1|10+|1["
              + " ,.]000)[ _]?[kmg]?wh?)(?![a-z0-9])|(?<=wh?|wh?[ _])(?:[x×*/]|per)[ _]?(?:10+(?!["
              + " _]?min|\\d)|phase|m2|m²|kwp|day|year)");
  private static final Pattern COIN =
      Pattern.compile("[(\\[] ?([^()\\[\\]/]+?) ?(?:/|per) ?[kKMG]?W[hH]");
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]+)[)\\]]");

  private WrittenUnits() {}

  static Unit of(String text, List<String> words) {
    Unit unit = Unit.ofWords(words);
    if (unit.isEnergy() && ENERGY_PER_HOUR.matcher(text).find()) {
      return new Unit("", unit.energy().replace("h", ""), Unit.Money.NONE, "");
    }
    return unit.isUnknown() && isAmperes(text, words) ? Unit.AMPERES : unit;
  }

  /** The part of a name that is a unit or a factor which cannot be converted, or an empty text. */
  static String strangePart(String text, List<String> words) {
    Unit unit = of(text, words);
    for (String word : words) {
      // A price may well say "incl. 19% VAT".
      if (Vocabulary.means(word, ColumnMeaning.OTHER_MEASURE)
          || (unit.isUnknown() && Vocabulary.means(word, ColumnMeaning.PERCENT))) {
        return asWritten(text, word);
      }
    }
    for (Pattern pattern : unit.isPrice() ? List.of(FACTOR) : List.of(FACTOR, MILLI)) {
      Matcher found = pattern.matcher(text);
      if (found.find()) {
        return found.group();
      }
    }
    Matcher bracketed = (unit.isUnknown() ? BRACKETS : COIN).matcher(text);
    boolean isStrange =
        !unit.isPrice()
            && bracketed.find()
            && new ColumnName(bracketed.group(1)).unknownWords() > 0;
    return isStrange ? bracketed.group(1) : "";
  }

  // A last "a" is amperes in "max_a", but not in "Tariff A"; and "current price" is no current.
  private static boolean isAmperes(String text, List<String> words) {
    boolean isCalledCurrent = anyMeans(words, ColumnMeaning.CURRENT);
    boolean endsInA = !words.isEmpty() && words.get(words.size() - 1).equals("a");
    return AMPERES.matcher(text).find()
        || (endsInA
            && (isCalledCurrent
                || anyMeans(words, ColumnMeaning.MAX, ColumnMeaning.MIN, ColumnMeaning.LIMIT)))
        || (isCalledCurrent
            && (!words.contains("current")
                || !anyMeans(
                    words,
                    ColumnMeaning.PRICE,
                    ColumnMeaning.POWER,
                    ColumnMeaning.ENERGY,
                    ColumnMeaning.VALUE,
                    ColumnMeaning.STATE_OF_CHARGE)));
  }

  private static boolean anyMeans(List<String> words, ColumnMeaning... any) {
    return words.stream().anyMatch(word -> Vocabulary.means(word, any));
  }

  private static String asWritten(String text, String word) {
    Matcher found = Pattern.compile(Pattern.quote(word), Pattern.CASE_INSENSITIVE).matcher(text);
    return found.find() ? found.group() : word;
  }
}
