package org.flexhedra.formats.read.internal.cells;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Zones as files name them. */
public final class ZoneNames {
  private static final int HOUR = 3600;

  private ZoneNames() {}

  /** The zone that a cell names, as a region, an offset or an abbreviation, or null. */
  public static @Nullable ZoneId parse(String text) {
    String word = text.toLowerCase(Locale.ROOT);
    ZoneId zone = ofWord(word);
    if (zone != null) {
      return zone;
    }
    int offset = offsetSeconds(word);
    try {
      if (offset != Stamp.NONE) {
        return ZoneOffset.ofTotalSeconds(offset);
      }
      if (text.indexOf('/') > 0) {
        return ZoneId.of(text);
      }
    } catch (DateTimeException e) {
      return null;
    }
    Stamp noon = Stamp.parse("12:00 " + text);
    return noon != null && noon.hasOffset()
        ? ZoneOffset.ofTotalSeconds(noon.offsetSeconds())
        : null;
  }

  /**
   * The zone that a lower-case word in a header stands for, or null. Publishers write CET for the
   * wall clock all year.
   */
  public static @Nullable ZoneId ofWord(String word) {
    return switch (word) {
      case "utc", "gmt" -> ZoneOffset.UTC;
      case "cet", "mez", "cet/cest" -> ZoneId.of("CET");
      case "eet", "eet/eest" -> ZoneId.of("EET");
      case "wet", "wet/west" -> ZoneId.of("WET");
      case "gmt/bst" -> ZoneId.of("Europe/London");
      default -> null;
    };
  }

  /** The region that an abbreviation in a header stands for, or null. Only capitals count. */
  public static @Nullable ZoneId ofCapitals(String word) {
    return switch (word) {
      case "CEST", "MESZ" -> ZoneId.of("CET");
      case "EEST" -> ZoneId.of("EET");
      case "BST" -> ZoneId.of("Europe/London");
      case "AEST" -> ZoneId.of("Australia/Brisbane");
      case "AEDT" -> ZoneId.of("Australia/Sydney");
      case "AWST" -> ZoneId.of("Australia/Perth");
      case "NZT", "NZST", "NZDT" -> ZoneId.of("Pacific/Auckland");
      case "JST" -> ZoneId.of("Asia/Tokyo");
      case "EST", "EDT", "ET", "EPT" -> ZoneId.of("America/New_York");
      case "CST", "CDT", "CT", "CPT" -> ZoneId.of("America/Chicago");
      case "MST", "MDT", "MT", "MPT" -> ZoneId.of("America/Denver");
      case "PST", "PDT", "PT", "PPT" -> ZoneId.of("America/Los_Angeles");
      default -> null;
    };
  }

  /** The offset of a lower-case abbreviation beside a time, or {@link Stamp#NONE}. */
  static int offsetSeconds(String word) {
    return switch (word) {
      case "z", "ut", "utc", "gmt", "wet" -> 0;
      case "cet", "mez", "bst", "west" -> HOUR;
      case "cest", "mesz", "eet", "sast" -> 2 * HOUR;
      case "eest", "msk" -> 3 * HOUR;
      case "awst", "hkt", "sgt" -> 8 * HOUR;
      case "jst", "kst" -> 9 * HOUR;
      case "acst" -> 9 * HOUR + HOUR / 2;
      case "aest" -> 10 * HOUR;
      case "acdt" -> 10 * HOUR + HOUR / 2;
      case "aedt" -> 11 * HOUR;
      case "nzst" -> 12 * HOUR;
      case "nzdt" -> 13 * HOUR;
      case "brt" -> -3 * HOUR;
      case "edt" -> -4 * HOUR;
      case "est", "cdt" -> -5 * HOUR;
      case "cst", "mdt" -> -6 * HOUR;
      case "mst", "pdt" -> -7 * HOUR;
      case "pst", "akdt" -> -8 * HOUR;
      case "akst" -> -9 * HOUR;
      case "hst" -> -10 * HOUR;
      default -> Stamp.NONE;
    };
  }
}
