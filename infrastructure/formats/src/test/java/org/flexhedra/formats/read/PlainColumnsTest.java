package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.formats.write.SessionsCsv;
import org.junit.jupiter.api.Test;

/** The API's reference lists each field's plain column, so the reader must know that name. */
class PlainColumnsTest {
  private static String valueOf(Field field) {
    return switch (field) {
      case ID -> "van-1";
      case ARRIVAL -> "2026-01-15T18:00";
      case DEPARTURE -> "2026-01-15T23:00";
      case STATED_DEPARTURE -> "2026-01-15T23:30";
      case DURATION -> "4:30:00";
      case ENERGY -> "20";
      case MIN_ENERGY -> "12";
      case MAX_POWER -> "11";
      case MIN_POWER -> "4.2";
      case BATTERY -> "60";
      case SOC -> "40";
      case TARGET_SOC -> "70";
      case MAX_SOC -> "90";
      case MIN_SOC -> "25";
      case MAX_DISCHARGE -> "7";
      case WEAR -> "0.03";
      case EFFICIENCY -> "92";
      case CURVE -> "0:11 80:11 100:2";
      case VEHICLE -> "van";
      case TRIP -> "31";
      case STATION -> "bay-1";
      case CONNECTOR -> "2";
      case TRANSACTION -> "t-17";
      case PHASES -> "3";
      case ROTATION -> "L2L3L1";
      case CIRCUIT -> "row-a";
      case PRIORITY -> "-2";
      case DRIVER -> "Ada";
    };
  }

  @Test
  void plainNamesAreReadAsIfTheirColumnsWereChosen() throws IOException {
    // Some fields stand in for others, so no one row uses them all.
    check(EnumSet.complementOf(EnumSet.of(Field.DURATION, Field.TARGET_SOC, Field.TRIP)));
    check(EnumSet.complementOf(EnumSet.of(Field.DURATION, Field.ENERGY, Field.MIN_ENERGY)));
    check(
        EnumSet.complementOf(
            EnumSet.of(Field.DEPARTURE, Field.ENERGY, Field.MIN_ENERGY, Field.TRIP)));
  }

  private static void check(Set<Field> fields) throws IOException {
    Function<Field, String> meaningless = field -> "c" + List.copyOf(fields).indexOf(field);
    SessionOptions.Builder chosen = SessionOptions.builder();
    fields.forEach(field -> chosen.column(field.option() + "=" + meaningless.apply(field)));
    assertThat(read(fields, Field::column, SessionOptions.builder()))
        .contains("van-1")
        .isEqualTo(read(fields, meaningless, chosen));
  }

  private static String read(
      Set<Field> fields, Function<Field, String> name, SessionOptions.Builder options)
      throws IOException {
    String log =
        fields.stream().map(name).collect(joining(",", "", "\n"))
            + fields.stream().map(PlainColumnsTest::valueOf).collect(joining(",", "", "\n"));
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    SessionsCsv.whole(
            SessionReader.read(
                    Input.ofBytes("log.csv", log.getBytes(UTF_8)),
                    options.zone(ZoneOffset.UTC).build())
                .fleet(),
            ZoneOffset.UTC)
        .writeTo(read);
    return read.toString(UTF_8);
  }
}
