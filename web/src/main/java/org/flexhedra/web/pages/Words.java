package org.flexhedra.web.pages;

import io.quarkus.qute.TemplateData;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.formats.internal.Wording;

/** Figures and times as the pages write them. */
@TemplateData(namespace = "words")
public final class Words {
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH);
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE d MMM, HH:mm", Locale.ENGLISH);
  private static final DateTimeFormatter WEEKDAY =
      DateTimeFormatter.ofPattern("EEE HH:mm", Locale.ENGLISH);
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("d MMM uuuu, HH:mm", Locale.ENGLISH);

  private Words() {}

  public static String count(int count) {
    return Numbers.count(count);
  }

  public static String counted(int count, String noun) {
    return Wording.counted(count, noun);
  }

  /** A power or an energy, with a decimal where that matters. */
  public static String amount(double value) {
    return String.format(
            Locale.ROOT,
            Math.abs(value) < 100 ? "%,.1f" : "%,.0f",
            Math.abs(value) < 0.05 ? 0 : value)
        .replaceFirst("\\.0$", "");
  }

  public static String money(double amount, String currency) {
    return (Wording.figure(amount) + " " + currency).strip();
  }

  public static String percent(double share) {
    return Math.round(100 * share) + "%";
  }

  public static String date(Instant time, ZoneId zone) {
    return DATE.format(time.atZone(zone));
  }

  /** For a page whose script then puts it in the browser's zone. */
  public static String inUtc(Instant time) {
    return date(time, ZoneOffset.UTC) + " UTC";
  }

  /** A time, with as much of its date as one needs who knows another. */
  public static String near(Instant time, Instant known, ZoneId zone) {
    long days =
        Math.abs(
            ChronoUnit.DAYS.between(
                LocalDate.ofInstant(known, zone), LocalDate.ofInstant(time, zone)));
    return (days == 0 ? CLOCK : days < 6 ? WEEKDAY : DAY).format(time.atZone(zone));
  }

  /** A schedule in a sentence, with at most so many of its runs. */
  public static String runs(List<Run> runs, int most, Instant known, ZoneId zone) {
    return runs.stream()
            .limit(most)
            .map(
                run ->
                    near(run.start(), known, zone)
                        + "–"
                        + CLOCK.format(run.end().atZone(zone))
                        + (run.powerKw() < 0 ? " gives " : " at ")
                        + amount(Math.abs(run.powerKw()))
                        + " kW")
            .collect(Collectors.joining(", "))
        + (runs.size() > most ? ", and " + count(runs.size() - most) + " more" : "");
  }

  /** A stored message, with options called as the forms call them. */
  public static String message(String text) {
    return OptionWords.reworded(text);
  }

  public static String capitalised(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  /** A name that a user gave, within a sentence. */
  public static String quoted(String name) {
    return "“" + UserText.shown(name, 200) + "”";
  }
}
