package org.flexhedra.formats.read.internal.names;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Lengths;
import org.flexhedra.formats.read.internal.cells.ZoneNames;
import org.jspecify.annotations.Nullable;

/** A column's name, and what it says. */
public final class ColumnName {
  private final String text;
  private final String meaning;
  private final List<String> words;
  private final Set<ColumnMeaning> concepts = EnumSet.noneOf(ColumnMeaning.class);
  private int unknownWords;

  /** Reads a name. */
  public ColumnName(String text) {
    this(text, text);
  }

  /** Reads a name that its publisher uses for what other words would say plainly. */
  ColumnName(String text, String meaning) {
    this.text = text;
    this.meaning = meaning;
    this.words = Vocabulary.words(meaning);
    for (String word : words) {
      Set<ColumnMeaning> meanings = Vocabulary.meanings(word);
      concepts.addAll(meanings);
      unknownWords += meanings.isEmpty() ? 1 : 0;
    }
    concepts.remove(ColumnMeaning.FILLER);
    if (words.contains("in") || words.contains("out")) {
      addDirection();
    }
  }

  // "Time in" is an arrival, where "Time in UTC" is not.
  private void addDirection() {
    List<String> rest = new ArrayList<>(Vocabulary.words(Choice.stem(meaning)));
    rest.removeIf(
        word ->
            Vocabulary.means(word, ColumnMeaning.DATE, ColumnMeaning.TIME, ColumnMeaning.VEHICLE));
    if (rest.equals(List.of("in"))) {
      concepts.add(ColumnMeaning.ARRIVAL);
    } else if (rest.equals(List.of("out"))) {
      concepts.add(ColumnMeaning.DEPARTURE);
      unknownWords--;
    }
  }

  /** The letters and digits of a text, in lower case and without accents. */
  public static String key(String text) {
    StringBuilder key = new StringBuilder();
    String folded = Cells.fold(text).toLowerCase(Locale.ROOT);
    for (int index = 0; index < folded.length(); index++) {
      if (Character.isLetterOrDigit(folded.charAt(index))) {
        key.append(folded.charAt(index));
      }
    }
    return key.toString();
  }

  /** The name as written. */
  public String text() {
    return text;
  }

  /** Whether its meaning is known from its publisher, and not guessed from its words. */
  public boolean isExplained() {
    return !meaning.equals(text);
  }

  /** Whether the name has any of these meanings. */
  public boolean has(ColumnMeaning... any) {
    for (ColumnMeaning concept : any) {
      if (concepts.contains(concept)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every word is known, and has one of these meanings or none. */
  public boolean hasOnly(ColumnMeaning... allowed) {
    return wordsOtherThan(allowed).isEmpty();
  }

  /** The words that say something, but have none of these meanings. */
  public List<String> wordsOtherThan(ColumnMeaning... allowed) {
    boolean inAmperes = unit().isCurrent();
    return words.stream()
        .filter(
            word ->
                !Vocabulary.means(word, ColumnMeaning.FILLER) && !Vocabulary.means(word, allowed))
        .filter(word -> !(inAmperes && word.equals("a")))
        .toList();
  }

  /** Whether the name has any of these very words, given in lower case. */
  public boolean hasWord(String... any) {
    return Arrays.stream(any).anyMatch(words::contains);
  }

  /** Whether a word is of a language that writes decimal commas. */
  public boolean isContinental() {
    return words.stream().anyMatch(Vocabulary::isContinental);
  }

  /** Whether any word means something. */
  public boolean isRecognised() {
    return !concepts.isEmpty();
  }

  /** The number of words that are not in the vocabulary. */
  public int unknownWords() {
    return unknownWords;
  }

  /** The number of meanings that both names have. */
  public int meaningsSharedWith(ColumnName other) {
    return (int) concepts.stream().filter(other.concepts::contains).count();
  }

  /** Whether the name is that of a start or an arrival. */
  public boolean isStart() {
    return has(ColumnMeaning.START, ColumnMeaning.ARRIVAL) && !isEnd();
  }

  /** Whether the name is that of an end or a departure, as in "connection end". */
  public boolean isEnd() {
    return has(ColumnMeaning.END, ColumnMeaning.DEPARTURE);
  }

  /** The unit in the name, which may be {@link Unit#NONE}. */
  public Unit unit() {
    return WrittenUnits.of(meaning, words);
  }

  /** What the name says of its unit that cannot be converted, or an empty text. */
  public String strangeUnit() {
    return WrittenUnits.strangePart(meaning, words);
  }

  /** The seconds in the unit of time that the name gives for a length, or 0. */
  public int lengthUnitSeconds() {
    return words.stream()
        .mapToInt(Lengths::unitSeconds)
        .filter(seconds -> seconds > 0)
        .findFirst()
        .orElse(0);
  }

  /** The zone in the name, if any: {@code UTCStart}, {@code MTU (CET/CEST)}, {@code (UTC+1)}. */
  public @Nullable ZoneId zone() {
    for (String piece : Cells.split(meaning, " ()[],")) {
      boolean mayBeZone = piece.indexOf('/') > 0 || piece.contains("+") || piece.contains("-");
      ZoneId zone = mayBeZone && !words.contains("cet") ? ZoneNames.parse(piece) : null;
      if (zone != null) {
        return zone;
      }
    }
    for (String word : words) {
      ZoneId zone = ZoneNames.ofWord(word);
      if (zone != null) {
        return zone;
      }
    }
    return ZoneNames.ofCapitals(firstInBrackets());
  }

  /** Whether the name seems to give a zone, but one that is not known or is not unique, as IST. */
  public boolean hasUnknownZone() {
    return zone() == null && firstInBrackets().matches("[A-Z]{2,3}T");
  }

  // In brackets only, since EST may also be short for "estimated".
  private String firstInBrackets() {
    int bracket = Math.max(text.indexOf('('), text.indexOf('['));
    List<String> inside = bracket < 0 ? List.of() : Cells.split(text.substring(bracket), " ()[]/");
    return inside.isEmpty() ? "" : inside.get(0);
  }

  /** The name in quotes, for a message. */
  @Override
  public String toString() {
    return UserText.quote(text);
  }
}
