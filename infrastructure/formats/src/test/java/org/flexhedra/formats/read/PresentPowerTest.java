package org.flexhedra.formats.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.formats.read.Fixtures.assertRefused;
import static org.flexhedra.formats.read.Fixtures.log;
import static org.flexhedra.formats.read.Fixtures.options;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The power that a car draws at the moment of an export is no rating. */
class PresentPowerTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "current_power_kw",
        "Aktuelle Leistung (kW)",
        "Puissance instantanée (kW)",
        "power_now_kw",
        "live kW"
      })
  void nameSaysSo(String name) {
    assertThat(powers(log(text(name, "6", "7"), options().maxPowerKw(11)))).containsExactly(11, 11);
    assertRefused(() -> log(text(name, "6", "7")), "no maximum power");
  }

  @Test
  void currentOfOneMomentIsNoRatingEither() {
    String text = text("current_a,phases", "0,3", "0.6,3");

    assertThat(powers(log(text, options().maxPowerKw(11)))).containsExactly(11, 11);
  }

  @Test
  void publisherSaysSo() {
    String text = text("power_kw,current_charging", "6,in_use", "7,in_use");

    SessionLog log = log(text, options().maxPowerKw(11));

    assertThat(powers(log)).containsExactly(11, 11);
    assertThat(log.reading().description()).contains("ChargePoint", "\"power_kw\" left out");
  }

  @ParameterizedTest
  @CsvSource({"power_kw,0,0.4", "Leistung (kW),2,3", "kW,1.5,7"})
  void energiesThatItCouldNotDeliverSaySo(String name, String first, String second) {
    String text = text(name, first, second);
    SessionLog log = log(text, options().maxPowerKw(11));

    assertThat(powers(log)).containsExactly(11, 11);
    assertThat(log.reading().warnings())
        .singleElement()
        .asString()
        .contains(name, "one moment", "not used");
    assertThat(log(text).reading().warnings())
        .singleElement()
        .asString()
        .contains("one moment", "--max-power");
    assertThat(powers(log(text, options().maxPowerKw(11).column("max-power=" + name)))[1])
        .isEqualTo(Double.parseDouble(second));
  }

  @ParameterizedTest
  @CsvSource({"max_power_kw,2,3", "rated power (kW),2,3", "power_kw,6,7"})
  void ratingHolds(String name, double first, double second) {
    SessionLog log =
        log(text(name, String.valueOf(first), String.valueOf(second)), options().maxPowerKw(11));

    assertThat(powers(log)).containsExactly(first, second);
    assertThat(log.reading().warnings()).isEmpty();
  }

  private static String text(String names, String first, String second) {
    String stay = ",2026-07-20T12:00,2026-07-20T14:00,10,";
    return "id,start,end,energy_kwh," + names + "\na" + stay + first + "\nb" + stay + second + "\n";
  }

  private static double[] powers(SessionLog log) {
    return new double[] {log.fleet().session(0).maxPowerKw(), log.fleet().session(1).maxPowerKw()};
  }
}
