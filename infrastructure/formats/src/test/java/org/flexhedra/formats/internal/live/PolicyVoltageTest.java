package org.flexhedra.formats.internal.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.internal.options.OptionValues;
import org.junit.jupiter.api.Test;

class PolicyVoltageTest {
  private static PolicyOptions policy(Map<String, ?> ofSite, Map<String, ?> ofChargers) {
    Map<String, Object> chargers = new HashMap<>(ofChargers);
    chargers.put("version", "1.6");
    Map<String, Object> options = new HashMap<>(ofSite);
    options.putAll(Map.of("zone", "UTC", "ocpp", chargers));
    return new PolicyOptions(
        OptionValues.of(options, PolicyOptions.OPTIONS), Instant.parse("2026-01-15T12:00:00Z"));
  }

  @Test
  void siteAndChargersHaveOneVoltageWhereverItIsStated() {
    for (PolicyOptions policy :
        List.of(
            policy(Map.of("limit_a", 32, "voltage", 220), Map.of()),
            policy(Map.of("limit_a", 32), Map.of("voltage", 220)))) {
      assertThat(policy.plan.goal().voltage()).isEqualTo(220);
      assertThat(policy.policy.chargers.limits().supply().volts()).isEqualTo(220);
    }
    assertThatThrownBy(() -> policy(Map.of("voltage", 220), Map.of("voltage", 230)))
        .hasMessageContaining("ocpp.voltage");
  }

  @Test
  void onlyLimitsInAmperesNeedAVoltageToNeutral() {
    assertThat(
            policy(Map.of("limit", 50), Map.of("voltage", 400))
                .policy
                .chargers
                .limits()
                .supply()
                .volts())
        .isEqualTo(400);
    assertThatThrownBy(() -> policy(Map.of("limit_a", 32), Map.of("voltage", 400)))
        .hasMessageContaining("230 on a 400 V supply");
  }
}
