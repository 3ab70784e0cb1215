package org.flexhedra.domain.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.time.Interval;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FleetTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final LocalDate EVE_OF_SUMMER_TIME = LocalDate.of(2026, 3, 28);

  private static Session.Builder valid(String id) {
    return Session.builder(id)
        .arrival(Instant.parse("2026-01-15T18:00:00Z"))
        .departure(Instant.parse("2026-01-15T20:00:00Z"))
        .energyKwh(5)
        .maxPowerKw(7);
  }

  private static List<Session> drawn(FleetProfile profile, int count, long seed) {
    List<Session> sessions = new ArrayList<>();
    profile.sessions(count, seed, EVE_OF_SUMMER_TIME, BERLIN).forEach(sessions::add);
    return sessions;
  }

  @Test
  void sessionsComeBackAsTheyWentIn() {
    List<Session> sessions = drawn(FleetProfile.HOME, 1000, 1);
    sessions.add(
        valid("Müller").minEnergyKwh(2).minPowerKw(1).connector(2).transaction("t").build());
    Fleet fleet = Fleet.of(sessions);

    assertThat(fleet).containsExactlyElementsOf(sessions);
    assertThat(fleet.indexOf("Müller")).hasValue(1000);
    assertThat(fleet.indexOf("nobody")).isEmpty();
  }

  @Test
  void duplicateIdNamesBothLines() {
    assertThatThrownBy(() -> Fleet.of(valid("a").line(2).build(), valid("a").line(9).build()))
        .hasMessageContaining("\"a\" is used twice, on lines 2 and 9");
  }

  @Test
  void impossibleValuesAreNamed() {
    assertThatThrownBy(valid("a").maxPowerKw(-7)::build)
        .hasMessage("maximum power -7 kW is negative");
    assertThatThrownBy(valid("a").energyKwh(Double.NaN)::build)
        .hasMessageContaining("not a number");
    assertThatThrownBy(valid("a").minEnergyKwh(6)::build).hasMessageContaining("6 kWh is above");
    assertThatThrownBy(valid("a").departure(Instant.parse("2026-01-15T06:10:00Z"))::build)
        .hasMessage("departure 2026-01-15T06:10Z is before arrival 2026-01-15T18:00Z");
  }

  @Test
  void fractionsOfASecondRoundIntoTheStay() {
    Session session =
        valid("a")
            .arrival(Instant.parse("2026-01-15T18:00:00.2Z"))
            .departure(Instant.parse("2026-01-15T19:00:00.9Z"))
            .build();

    assertThat(Duration.between(session.arrival(), session.departure())).hasSeconds(3599);
  }

  @ParameterizedTest
  @EnumSource
  void drawnSessionsRepeatLieInTheirDayAndFit(FleetProfile profile) {
    Interval day = FleetProfile.day(EVE_OF_SUMMER_TIME, BERLIN);
    List<Session> sessions = drawn(profile, 3000, 7);

    assertThat(sessions).isEqualTo(drawn(profile, 3000, 7)).isNotEqualTo(drawn(profile, 3000, 8));
    for (Session session : sessions) {
      double hours = Duration.between(session.arrival(), session.departure()).toSeconds() / 3600.0;
      assertThat(session.arrival()).isAfterOrEqualTo(day.start());
      assertThat(session.departure()).isBeforeOrEqualTo(day.end());
      assertThat(session.minEnergyKwh()).isLessThanOrEqualTo(hours * session.maxPowerKw());
    }
  }

  @Test
  void homeCarsKeepTheirClockTimes() {
    List<Session> overnight =
        drawn(FleetProfile.HOME, 20_000, 1).stream()
            .filter(car -> Duration.between(car.arrival(), car.departure()).toSeconds() > 4 * 3600)
            .toList();

    assertThat(overnight.size() / 20_000.0).isCloseTo(0.8, within(0.01));
    assertThat(
            overnight.stream()
                .mapToDouble(car -> car.departure().atZone(BERLIN).toLocalTime().toSecondOfDay())
                .average()
                .orElseThrow())
        .isCloseTo(7.5 * 3600, within(200.0));
  }
}
