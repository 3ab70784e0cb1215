package org.flexhedra.formats.read.internal.cells;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Small facts about the text of a cell. */
public final class Cells {

  private static final int LONGEST_MARKER = 4;
  private static final Set<String> MISSING =
      Set.of("", "-", "--", "–", "—", "na", "n/a", "n.a.", "n/e", "#n/a", "null", "none", "\\n");

  private Cells() {}

  /** Whether the cell is empty, or has a usual mark for "no value". */
  public static boolean isMissing(String cell) {
    return cell.length() <= LONGEST_MARKER
        && (cell.isEmpty()
            || (!isDigit(cell.charAt(0)) && MISSING.contains(cell.toLowerCase(Locale.ROOT))));
  }

  /** Whether this is one of 0 to 9. */
  public static boolean isDigit(char symbol) {
    return symbol >= '0' && symbol <= '9';
  }

  /** Whether the cell has a digit anywhere. */
  public static boolean hasDigit(String cell) {
    for (int index = 0; index < cell.length(); index++) {
      if (isDigit(cell.charAt(index))) {
        return true;
      }
    }
    return false;
  }

  /** The cell as a number of up to nine digits, also when written as 3.0, or else -1. */
  public static int wholeNumber(String cell) {
    int value = 0;
    int index = 0;
    while (index < cell.length() && index < 9 && isDigit(cell.charAt(index))) {
      value = 10 * value + cell.charAt(index++) - '0';
    }
    int rest = cell.length() - index;
    boolean whole = rest == 0 || (rest == 2 && (cell.endsWith(".0") || cell.endsWith(",0")));
    return index > 0 && whole ? value : -1;
  }

  /** Whether this is padding: white space, a control character or a stray byte-order mark. */
  public static boolean isPadding(char symbol) {
    return symbol <= ' '
        || (symbol >= 0xa0
            && (Character.isSpaceChar(symbol) || symbol == 0xfeff || symbol == 0x200b));
  }

  /** The text without padding at its ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** The text without accents, with full-width forms, odd spaces and minus signs as ASCII. */
  public static String fold(String text) {
    int index = 0;
    while (index < text.length() && text.charAt(index) < 0x80) {
      index++;
    }
    if (index == text.length()) {
      return text;
    }
    StringBuilder folded = new StringBuilder();
    String decomposed = Normalizer.normalize(text, Normalizer.Form.NFKD);
    for (index = 0; index < decomposed.length(); index++) {
      char symbol = decomposed.charAt(index);
      switch (symbol) {
        case 'ø' -> folded.append('o');
        case 'Ø' -> folded.append('O');
        case 'æ' -> folded.append("ae");
        case 'Æ' -> folded.append("AE");
        case 'ß' -> folded.append("ss");
        case '−' -> folded.append('-');
        case '’' -> folded.append('\'');
        default -> {
          if (Character.getType(symbol) != Character.NON_SPACING_MARK) {
            folded.append(symbol);
          }
        }
      }
    }
    return folded.toString();
  }

  /** The pieces of the text between any of the separators, trimmed, with empty ones left out. */
  public static List<String> split(String text, String separators) {
    List<String> pieces = new ArrayList<>();
    int from = 0;
    for (int index = 0; index <= text.length(); index++) {
      if (index == text.length() || separators.indexOf(text.charAt(index)) >= 0) {
        String piece = trim(text.substring(from, index));
        if (!piece.isEmpty()) {
          pieces.add(piece);
        }
        from = index + 1;
      }
    }
    return pieces;
  }
}
