package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.formats.write.SessionsCsv;
import org.junit.jupiter.api.Test;

class PriorityColumnTest {
  private static final String STAY = "2026-01-15T18:00,2026-01-15T23:00,20,11";

  private static SessionLog read(String columns, Stream<String> cells, String... choices) {
    String log =
        "arrival,departure,energy_kwh,max_power_kw,"
            + columns
            + "\n"
            + cells.map(own -> STAY + "," + own + "\n").collect(Collectors.joining());
    SessionOptions.Builder options = SessionOptions.builder().zone(ZoneOffset.UTC);
    Stream.of(choices).forEach(options::column);
    return SessionReader.read(
        Input.ofBytes("log.csv", log.getBytes(StandardCharsets.UTF_8)), options.build());
  }

  @Test
  void wholeNumbersOfEitherSignAreReadAndSurviveBeingWritten() throws IOException {
    Fleet fleet =
        read(
                "Priority,Driver",
                Stream.of("2,Ada", "-1,=Bo", ",", "+3,Ada", "4.0,Cy", "-2147483648,Di"))
            .fleet();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    SessionsCsv.whole(fleet, ZoneOffset.UTC).writeTo(written);
    Fleet again =
        SessionReader.read(
                Input.ofBytes("planned.csv", written.toByteArray()),
                SessionOptions.builder().zone(ZoneOffset.UTC).build())
            .fleet();

    for (Fleet own : List.of(fleet, again)) {
      assertThat(own)
          .extracting(Session::priority)
          .containsExactly(2, -1, 0, 3, 4, Integer.MIN_VALUE);
      assertThat(own)
          .extracting(session -> session.detail(Detail.DRIVER).orElse(""))
          .containsExactly("Ada", "=Bo", "", "Ada", "Cy", "Di");
    }
  }

  @Test
  void oneOtherValueLeavesTheWholeColumnOutHoweverLateItComes() {
    for (String other : List.of("high", "1.5", "1.000", "2147483648")) {
      SessionLog log =
          read(
              "priority",
              Stream.concat(Stream.generate(() -> "2").limit(3000), Stream.of(other, "1")));

      assertThat(log.fleet()).hasSize(3002).allMatch(session -> session.priority() == 0);
      assertThat(log.reading().warnings())
          .singleElement()
          .asString()
          .contains("priority", other, "line 3002", "left out");
      assertThat(log.reading().description()).doesNotContain("priority");
    }
  }

  @Test
  void columnThatIsChosenForAnotherFieldIsOnlyThat() {
    SessionLog log =
        read("driver,priority", Stream.of("Ada,1", "Bo,2"), "id=driver", "connector=priority");

    assertThat(log.fleet()).extracting(Session::id).containsExactly("Ada", "Bo");
    assertThat(log.fleet().has(Detail.DRIVER)).isFalse();
    assertThat(log.fleet().has(Detail.PRIORITY)).isFalse();
  }
}
