package org.flexhedra.formats.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.junit.jupiter.api.Test;

class SessionsCsvTest {
  @Test
  void manyRowsWithAwkwardIdsReadBackInOrderAcrossAClockChange() throws IOException {
    List<String> starts =
        List.of(
            "car",
            "a,b",
            "say \"hi\"",
            "two\nlines",
            "#1",
            "=1+1",
            "'=x",
            "-5",
            "zoë 🚗",
            "x".repeat(900));
    Instant first = Instant.parse("2026-10-24T12:00:00Z");
    List<Session> sessions =
        IntStream.range(0, 70_000)
            .mapToObj(
                at ->
                    Session.builder(starts.get(at % 997 % starts.size()) + at)
                        .arrival(first.plusSeconds(at))
                        .departure(first.plusSeconds(86_400 + 3L * at))
                        .energyKwh(at / 1000.0)
                        .maxPowerKw(11)
                        .build())
            .toList();
    ByteArrayOutputStream csv = new ByteArrayOutputStream();

    SessionsCsv.whole(Fleet.of(sessions), ZoneId.of("Europe/Berlin")).writeTo(csv);

    Fleet read =
        SessionReader.read(
                Input.ofBytes("sessions.csv", csv.toByteArray()), SessionOptions.builder().build())
            .fleet();
    assertThat(IntStream.range(0, read.size()).mapToObj(read::session).toList())
        .isEqualTo(sessions);
  }
}
