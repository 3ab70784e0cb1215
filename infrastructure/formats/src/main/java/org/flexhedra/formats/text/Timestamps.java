package org.flexhedra.formats.text;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Times as {@code 2026-01-15T18:07:00+01:00}. It remembers the offset in force, because looking it
 * up costs more than the rest of a row, and so it serves one thread.
 */
public final class Timestamps {
  private static final int SECONDS_PER_DAY = 86_400;

  private final ZoneRules rules;
  private long offsetFrom = Long.MAX_VALUE;
  private long offsetUntil;
  private int offsetSeconds;
  private char[] text = {};

  /** Shows times in this zone. */
  public Timestamps(ZoneId zone) {
    this.rules = zone.getRules();
  }

  /** The time, to the second. */
  public String format(Instant time) {
    return format(time.getEpochSecond());
  }

  /** The time that lies this many seconds after the epoch. */
  public String format(long epochSecond) {
    if (epochSecond < offsetFrom || epochSecond >= offsetUntil) {
      findOffset(epochSecond);
    }
    long local = epochSecond + offsetSeconds;
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(local, SECONDS_PER_DAY));
    int second = Math.floorMod(local, SECONDS_PER_DAY);
    putPair(0, date.getYear() / 100);
    putPair(2, date.getYear() % 100);
    putPair(5, date.getMonthValue());
    putPair(8, date.getDayOfMonth());
    putPair(11, second / 3600);
    putPair(14, second / 60 % 60);
    putPair(17, second % 60);
    return new String(text);
  }

  private void putPair(int at, int value) {
    text[at] = (char) ('0' + value / 10);
    text[at + 1] = (char) ('0' + value % 10);
  }

  private void findOffset(long epochSecond) {
    Instant time = Instant.ofEpochSecond(epochSecond);
    ZoneOffset offset = rules.getOffset(time);
    ZoneOffsetTransition previous = rules.previousTransition(time.plusSeconds(1));
    ZoneOffsetTransition next = rules.nextTransition(time);
    offsetFrom = previous == null ? Long.MIN_VALUE : previous.toEpochSecond();
    offsetUntil = next == null ? Long.MAX_VALUE : next.toEpochSecond();
    offsetSeconds = offset.getTotalSeconds();
    text = ("0000-00-00T00:00:00" + offset.getId()).toCharArray();
  }
}
