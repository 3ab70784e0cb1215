package org.flexhedra.formats.read.internal.names;

import java.time.ZoneId;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.ZoneNames;
import org.jspecify.annotations.Nullable;

/** A column's name, and what it says. */
public final class ColumnName {
  private final String text;
  private final List<String> words;
  private final Set<Concept> concepts = EnumSet.noneOf(Concept.class);
  private int unknownWords;

  /** Reads a name. */
  public ColumnName(String text) {
    this.text = text;
    this.words = Vocabulary.words(text);
    for (String word : words) {
      Set<Concept> meanings = Vocabulary.meanings(word);
      concepts.addAll(meanings);
      unknownWords += meanings.isEmpty() ? 1 : 0;
    }
    concepts.remove(Concept.FILLER);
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

  /** Whether the name has any of these meanings. */
  public boolean has(Concept... any) {
    for (Concept concept : any) {
      if (concepts.contains(concept)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every word is known, and has one of these meanings or none. */
  public boolean hasOnly(Concept... allowed) {
    for (String word : words) {
      Set<Concept> meanings = Vocabulary.meanings(word);
      boolean fits = meanings.contains(Concept.FILLER);
      for (Concept concept : allowed) {
        fits |= meanings.contains(concept);
      }
      if (!fits) {
        return false;
      }
    }
    return true;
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
    return has(Concept.START, Concept.ARRIVAL) && !isEnd();
  }

  /** Whether the name is that of an end or a departure, as in "connection end". */
  public boolean isEnd() {
    return has(Concept.END, Concept.DEPARTURE);
  }

  /** The unit in the name, which may be {@link Unit#NONE}. */
  public Unit unit() {
    return Unit.ofWords(words);
  }

  /** The zone in the name, if any: {@code UTCStart}, {@code MTU (CET/CEST)}, {@code (UTC+1)}. */
  public @Nullable ZoneId zone() {
    for (String piece : Cells.split(text, " ()[],")) {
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
    // In brackets only, since EST may also be short for "estimated".
    int bracket = Math.max(text.indexOf('('), text.indexOf('['));
    List<String> inside = bracket < 0 ? List.of() : Cells.split(text.substring(bracket), " ()[]/");
    return inside.isEmpty() ? null : ZoneNames.ofCapitals(inside.get(0));
  }

  /** The name in quotes, for a message. */
  @Override
  public String toString() {
    return Cells.quote(text);
  }
}
