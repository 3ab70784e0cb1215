package org.flexhedra.formats.internal.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.SeriesKind;
import org.junit.jupiter.api.Test;

/**
 * A request's choices of columns reach the reader, and the reader's advice comes back in its words.
 */
class SeriesColumnsTest {
  private static final String FILE = "time,a,b\n2026-06-15T11:00,1,2\n2026-06-15T12:00,3,4\n";
  private static final Horizon HOURS =
      Horizon.of(
          Instant.parse("2026-06-15T10:00:00Z"),
          Instant.parse("2026-06-15T12:00:00Z"),
          Duration.ofHours(1));

  private static SeriesValues of(Map<String, ?> request) {
    return new SeriesValues(
        OptionValues.of(request, PlanOptions.OF_A_PLAN), RunInputs.ofRequest(ZoneOffset.UTC));
  }

  private static double[] baseLoad(Map<String, ?> request) {
    return of(request)
        .read(Option.BASE_LOAD, SeriesKind.BASE_LOAD)
        .orElseThrow()
        .meanPerStep(HOURS);
  }

  private static String refusal(ThrowingCallable read) {
    return catchThrowableOfType(InvalidInputException.class, read).message(Spelling.FIELDS);
  }

  @Test
  void choicesStandBesideTheFileOrInIt() {
    assertThat(
            baseLoad(
                Map.of(
                    "base_load",
                    Map.of("text", FILE),
                    "base_load_column",
                    "a+b:kW",
                    "base_load_time",
                    "time:end")))
        .containsExactly(3, 7);
    assertThat(
            baseLoad(
                Map.of("base_load", Map.of("text", FILE, "column", "a+b:kW", "time", "time:end"))))
        .containsExactly(3, 7);
  }

  @Test
  void timeOfNoFileIsRefused() {
    assertThat(refusal(() -> baseLoad(Map.of("base_load", 4, "base_load_time", "time"))))
        .startsWith("`base_load.time` names a column of no file");
  }

  @Test
  void eachCircuitHasItsOwnTimesAndItsOwnAdvice() {
    Map<String, ?> files =
        Map.of(
            "A",
            Map.of("text", FILE),
            "B",
            Map.of("text", FILE.replace("T11", "T10").replace("T12", "T11")));
    Map<String, Series> loads =
        of(Map.of(
                "circuit_load",
                files,
                "circuit_load_column",
                List.of("b:kW"),
                "circuit_load_time",
                List.of("A=time:end")))
            .readNamed(Option.CIRCUIT_LOAD, SeriesKind.CIRCUIT_LOAD);
    assertThat(loads)
        .hasSize(2)
        .allSatisfy((name, load) -> assertThat(load.meanPerStep(HOURS)).containsExactly(2, 4));
    assertThat(
            refusal(
                () ->
                    of(Map.of(
                            "circuit_load", files, "circuit_load_column", List.of("A=a:kW", "B=b")))
                        .readNamed(Option.CIRCUIT_LOAD, SeriesKind.CIRCUIT_LOAD)))
        .contains("`circuit_load_column` B=b:kW");
  }
}
