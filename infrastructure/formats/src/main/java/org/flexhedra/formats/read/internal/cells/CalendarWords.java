package org.flexhedra.formats.read.internal.cells;

import java.util.List;

/** The names of months and days, a language a line. A name's start is enough. */
public final class CalendarWords {
  private static final List<List<String>> MONTHS =
      table(
          """
          january february march april may june july august september october november december
          januar februar marz april mai juni juli august september oktober november dezember
          janner feber mrz
          janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre
          januari februari maart april mei juni juli augustus september oktober november december
          jan feb mrt
          enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
          januar februar marts april maj juni juli augusti september oktober november desember
          gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
          janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro
          """);

  private static final List<List<String>> WEEKDAYS =
      table(
          """
          monday tuesday wednesday thursday friday saturday sunday
          montag dienstag mittwoch donnerstag freitag samstag sonntag
          maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
          lundi mardi mercredi jeudi vendredi samedi dimanche
          lunes martes miercoles jueves viernes sabado domingo
          mandag tirsdag onsdag torsdag fredag lordag sondag
          mandag tisdag onsdag torsdag fredag lordag sondag
          maanantai tiistai keskiviikko torstai perjantai lauantai sunnuntai
          """);

  private CalendarWords() {}

  /** The number of languages that {@link #weekday} knows. */
  public static int languages() {
    return WEEKDAYS.size();
  }

  /** The day that a folded lower-case word names in a language, from 1 for Monday, or 0. */
  public static int weekday(String word, int language) {
    return word.length() < 2 ? 0 : numberIn(WEEKDAYS.get(language), word);
  }

  static boolean isWeekday(String word) {
    for (int language = 0; language < languages(); language++) {
      if (weekday(word, language) > 0) {
        return true;
      }
    }
    return false;
  }

  /** The month that a folded lower-case word names, from 1 for January, or 0. */
  public static int month(String word) {
    for (List<String> names : MONTHS) {
      int month = word.length() < 3 ? 0 : numberIn(names, word);
      if (month > 0) {
        return month;
      }
    }
    return 0;
  }

  private static int numberIn(List<String> names, String start) {
    int found = 0;
    for (int index = 0; index < names.size(); index++) {
      if (names.get(index).startsWith(start)) {
        if (found > 0) {
          return 0;
        }
        found = index + 1;
      }
    }
    return found;
  }

  private static List<List<String>> table(String text) {
    return Cells.split(text, "\n").stream().map(line -> Cells.split(line, " ")).toList();
  }
}
