package org.flexhedra.formats.read.internal.cells;

import java.time.ZoneId;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Spellings of time that few programs write. They are tried only when the usual ones fail. */
final class RareStamps {
  // The offset in .NET's form is only a note: the number counts from 1970 in UTC.
  private static final Pattern DOT_NET =
      Pattern.compile("\\\\?/?Date\\((\\d{12,13})(?:[+-]\\d{4})?\\)\\\\?/?");
  private static final Pattern REGION =
      Pattern.compile("(.+?) ?[ (\\[]([A-Z][A-Za-z]+(?:/[A-Za-z0-9_+-]+){1,2})[)\\]]?");
  private static final List<Respelling> RESPELLINGS =
      List.of(
          // SAS and web servers: 15JUN2026:10:00:00, 15/Jun/2026:10:00:00 +0000.
          new Respelling("^(\\d{1,2}[/-]?[A-Za-z]{3}[/-]?\\d{2,4}):(?=\\d\\d?:)", "$1 "),
          // Cameras and some meters: 2026:06:15 10:00:00.
          new Respelling("^(\\d{4}):(\\d\\d):(\\d\\d) ", "$1-$2-$3 "),
          // PVGIS: 20260615:1010.
          new Respelling("^(\\d{8}):(\\d{4})$", "$1T$2"),
          // SQL Server: 10:00:00:000.
          new Respelling("(\\d:\\d\\d:\\d\\d):(\\d{3})", "$1.$2"),
          // Chinese and Japanese.
          new Respelling("^(\\d{4})年 ?(\\d\\d?)月 ?(\\d\\d?)日 ?", "$1-$2-$3 "),
          new Respelling("(\\d\\d?)[時时](\\d\\d)分(\\d\\d)秒", "$1:$2:$3"),
          new Respelling("(\\d\\d?)[時时](\\d\\d)分", "$1:$2"));

  private record Respelling(Pattern rare, String usual) {
    Respelling(String rare, String usual) {
      this(Pattern.compile(rare), usual);
    }
  }

  private RareStamps() {}

  static @Nullable Stamp parse(String text) {
    Matcher dotNet = DOT_NET.matcher(text);
    if (dotNet.matches()) {
      return NumericStamps.parse(dotNet.group(1));
    }
    Matcher region = REGION.matcher(text);
    if (region.matches()) {
      return inRegion(Stamp.parse(region.group(1)), ZoneNames.parse(region.group(2)));
    }
    String usual = text;
    for (Respelling respelling : RESPELLINGS) {
      usual = respelling.rare.matcher(usual).replaceFirst(respelling.usual);
    }
    return usual.equals(text) ? null : new StampScanner(usual).scan();
  }

  private static @Nullable Stamp inRegion(@Nullable Stamp stamp, @Nullable ZoneId region) {
    if (stamp == null || region == null || !stamp.hasDate() || !stamp.hasClock()) {
      return null;
    }
    return new Stamp(
        stamp.form(),
        stamp.year(),
        stamp.month(),
        stamp.day(),
        stamp.secondOfDay(),
        stamp.nano(),
        stamp.offsetSeconds(),
        region);
  }
}
