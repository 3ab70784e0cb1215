package org.flexhedra.formats.internal;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;

/**
 * Times as {@code 2026-01-15T18:07:00+01:00}. It remembers a few days and the offset in force,
 * because looking them up costs more than the rest of a row, and so it serves one thread.
 */
public final class Timestamps {
  /** The longest text, with an offset that has seconds. */
  public static final int MOST_BYTES = 28;

  private static final int SECONDS_PER_DAY = 86_400;
  // A power of two. Stays run over midnight, so the day changes in nearly every row.
  private static final int DAYS_KEPT = 8;

  private final ZoneRules rules;
  private long offsetFrom = Long.MAX_VALUE;
  private long offsetUntil;
  private ZoneOffset offset = ZoneOffset.UTC;
  private final long[] days = new long[DAYS_KEPT];
  private final byte[][] texts = new byte[DAYS_KEPT][];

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
    byte[] bytes = new byte[MOST_BYTES];
    return new String(bytes, 0, put(epochSecond, bytes, 0), StandardCharsets.US_ASCII);
  }

  /** Puts that text into an array, and returns where it ends. */
  public int put(long epochSecond, byte[] bytes, int at) {
    if (epochSecond < offsetFrom || epochSecond >= offsetUntil) {
      findOffset(epochSecond);
    }
    long local = epochSecond + offset.getTotalSeconds();
    long day = Math.floorDiv(local, SECONDS_PER_DAY);
    int place = (int) day & (DAYS_KEPT - 1);
    if (days[place] != day) {
      findDay(day, place);
    }
    byte[] text = texts[place];
    int second = (int) (local - day * SECONDS_PER_DAY);
    System.arraycopy(text, 0, bytes, at, text.length);
    putPair(bytes, at + 11, second / 3600);
    putPair(bytes, at + 14, second / 60 % 60);
    putPair(bytes, at + 17, second % 60);
    return at + text.length;
  }

  private void findDay(long day, int place) {
    LocalDate date = LocalDate.ofEpochDay(day);
    days[place] = day;
    byte[] text = texts[place];
    putPair(text, 0, date.getYear() / 100);
    putPair(text, 2, date.getYear() % 100);
    putPair(text, 5, date.getMonthValue());
    putPair(text, 8, date.getDayOfMonth());
  }

  private static void putPair(byte[] bytes, int at, int value) {
    bytes[at] = (byte) ('0' + value / 10);
    bytes[at + 1] = (byte) ('0' + value % 10);
  }

  private void findOffset(long epochSecond) {
    Instant time = Instant.ofEpochSecond(epochSecond);
    offset = rules.getOffset(time);
    ZoneOffsetTransition previous = rules.previousTransition(time.plusSeconds(1));
    ZoneOffsetTransition next = rules.nextTransition(time);
    offsetFrom = previous == null ? Long.MIN_VALUE : previous.toEpochSecond();
    offsetUntil = next == null ? Long.MAX_VALUE : next.toEpochSecond();
    byte[] text = ("0000-00-00T00:00:00" + offset.getId()).getBytes(StandardCharsets.US_ASCII);
    Arrays.setAll(texts, place -> text.clone());
    Arrays.fill(days, Long.MIN_VALUE);
  }
}
