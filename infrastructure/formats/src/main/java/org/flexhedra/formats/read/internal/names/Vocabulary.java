package org.flexhedra.formats.read.internal.names;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.flexhedra.formats.read.internal.cells.Cells;

/** Cuts a name into the words of {@link ColumnMeaning}, whatever its case and punctuation. */
final class Vocabulary {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_PHRASE = 3;
  private static final int LONGEST_COMPOUND = 40;
  private static final int SHORTEST_ENDING = 4;
  // As in "accurate", "update", "download", "recent", "support", "estate" and "Clearwater".
  private static final Set<String> FALSE_ENDINGS =
      Set.of(
          "rate", "date", "load", "cent", "port", "size", "left", "used", "state", "heat", "water",
          "agua");
  // Other short words would be found inside too many longer ones.
  private static final Set<String> SHORT_PARTS = Set.of("id", "nr", "wh", "kw", "mw");
  private static final Set<String> CONTINENTAL =
      Set.copyOf(
          Cells.split(
              "datum uhrzeit zeit beginn ende energie leistung preis verbrauch menge von bis"
                  + " ankunft abfahrt debut puissance prix heure arrivee consommation vermogen"
                  + " prijs tijd verbruik einde aankomst vertrek fecha hora energia potencia precio"
                  + " consumo inicio energi effekt pris tid slutt slut forbruk forbrug hinta aika"
                  + " teho kulutus",
              " "));
  private static final Map<String, Set<ColumnMeaning>> MEANINGS = new HashMap<>();

  static {
    for (ColumnMeaning concept : ColumnMeaning.values()) {
      for (String word : Cells.split(concept.words(), " ")) {
        MEANINGS.putIfAbsent(word, EnumSet.noneOf(ColumnMeaning.class));
        meanings(word).add(concept);
      }
    }
  }

  private Vocabulary() {}

  static Set<ColumnMeaning> meanings(String word) {
    return MEANINGS.getOrDefault(word, Set.of());
  }

  static boolean means(String word, ColumnMeaning... any) {
    return Arrays.stream(any).anyMatch(meanings(word)::contains);
  }

  static boolean isContinental(String word) {
    return CONTINENTAL.contains(word);
  }

  /** The name's words in lower case. Those that are not known stay whole. */
  static List<String> words(String name) {
    List<String> tokens =
        tokens(Cells.fold(name.substring(0, Math.min(name.length(), LONGEST_NAME))));
    List<String> words = new ArrayList<>();
    int from = 0;
    while (from < tokens.size()) {
      int to = Math.min(tokens.size(), from + LONGEST_PHRASE);
      while (to > from + 1
          && (!isPart(String.join("", tokens.subList(from, to))) || splitsUnit(tokens, to))) {
        to--;
      }
      String word = String.join("", tokens.subList(from, to));
      List<String> parts = word.length() > LONGEST_COMPOUND ? List.of() : parts(word);
      words.addAll(parts.isEmpty() ? byEnding(word) : parts);
      from = to;
    }
    return words;
  }

  // "Pac (kW)" has no pack, and no watts.
  private static boolean splitsUnit(List<String> tokens, int cut) {
    return cut < tokens.size()
        && tokens.get(cut - 1).matches("[kmg]")
        && tokens.get(cut).matches("wh?");
  }

  /** The known words that make up a compound, longest first, or none. */
  private static List<String> parts(String compound) {
    if (MEANINGS.containsKey(compound)) {
      return List.of(compound);
    }
    for (int cut = compound.length() - 2; cut >= 2; cut--) {
      String first = compound.substring(0, cut);
      List<String> rest = isPart(first) ? parts(compound.substring(cut)) : List.of();
      if (!rest.isEmpty() && isPart(rest.get(0))) {
        List<String> parts = new ArrayList<>(List.of(first));
        parts.addAll(rest);
        return parts;
      }
    }
    return List.of();
  }

  /** A compound's meaning is in its ending: {@code Strompreis} is a price. */
  private static List<String> byEnding(String word) {
    for (int cut = 2; cut <= word.length() - SHORTEST_ENDING; cut++) {
      String ending = word.substring(cut);
      if (MEANINGS.containsKey(ending) && !FALSE_ENDINGS.contains(ending)) {
        return List.of(word.substring(0, cut), ending);
      }
    }
    return List.of(word);
  }

  private static boolean isPart(String word) {
    return word.length() > 2 ? MEANINGS.containsKey(word) : SHORT_PARTS.contains(word);
  }

  private static List<String> tokens(String name) {
    StringBuilder spaced = new StringBuilder();
    for (int index = 0; index < name.length(); index++) {
      char symbol = name.charAt(index);
      if (Character.isLetterOrDigit(symbol)) {
        spaced.append(index > 0 && startsWord(name, index) ? " " : "").append(symbol);
      } else {
        spaced.append(' ').append("€£$¢¥₹%".indexOf(symbol) >= 0 ? symbol : ' ').append(' ');
      }
    }
    return Cells.split(spaced.toString().toLowerCase(Locale.ROOT), " ");
  }

  private static boolean startsWord(String name, int index) {
    char before = name.charAt(index - 1);
    char symbol = name.charAt(index);
    boolean lowerFollows =
        index + 1 < name.length() && Character.isLowerCase(name.charAt(index + 1));
    return Character.isDigit(before) != Character.isDigit(symbol)
        || (Character.isUpperCase(symbol) && (Character.isLowerCase(before) || lowerFollows));
  }
}
