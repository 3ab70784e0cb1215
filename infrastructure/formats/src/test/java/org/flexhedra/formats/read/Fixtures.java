package org.flexhedra.formats.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Horizon;

/** Short ways to read text as a file. The zone is UTC unless a test sets another. */
final class Fixtures {
  static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw\n";
  static final String STAY = "2026-01-15T18:00,2026-01-16T07:00";

  private Fixtures() {}

  /** The session that most tests write in their own way. */
  static Session.Builder night(String id) {
    return Session.builder(id)
        .arrival(time("2026-01-15T18:00Z"))
        .departure(time("2026-01-16T07:00Z"))
        .energyKwh(14.5)
        .maxPowerKw(7.4);
  }

  static Instant time(String iso) {
    return OffsetDateTime.parse(iso).toInstant();
  }

  static Input file(String text) {
    return Input.ofBytes("file", text.getBytes(UTF_8));
  }

  static SessionOptions.Builder options() {
    return SessionOptions.builder().zone(ZoneOffset.UTC);
  }

  static SeriesOptions.Builder options(SeriesKind kind) {
    return SeriesOptions.builder(kind).zone(ZoneOffset.UTC);
  }

  static SessionLog log(String text) {
    return log(text, options());
  }

  static SessionLog log(String text, SessionOptions.Builder options) {
    return log(text.getBytes(UTF_8), options);
  }

  static SessionLog log(byte[] bytes, SessionOptions.Builder options) {
    return SessionReader.read(Input.ofBytes("file", bytes), options.build());
  }

  static Session first(String text) {
    return log(text).fleet().session(0);
  }

  static SeriesFile prices(String text) {
    return series(text, options(SeriesKind.PRICES));
  }

  static SeriesFile series(String text, SeriesOptions.Builder options) {
    return SeriesReader.read(file(text), options.build());
  }

  /** The values of some steps, at the series' own resolution. */
  static double[] values(SeriesFile file, String start, int steps) {
    Duration step = file.series().resolution().orElseThrow();
    return file.series()
        .meanPerStep(Horizon.of(time(start), time(start).plus(step.multipliedBy(steps)), step));
  }

  static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n", "", "\n"));
  }

  static void assertRefused(ThrowingCallable read, String... parts) {
    assertThatThrownBy(read)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(parts);
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
