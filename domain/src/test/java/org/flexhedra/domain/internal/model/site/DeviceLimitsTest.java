package org.flexhedra.domain.internal.model.site;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.model.site.DeviceLimits.Group;
import org.flexhedra.domain.internal.model.site.SiteLimits.Use;
import org.junit.jupiter.api.Test;

class DeviceLimitsTest {
  @Test
  void limitsNeedNotFormATree() {
    DeviceLimits limits =
        new DeviceLimits(
            3,
            List.of(
                new Group(
                    0, LineUse.ALL, new int[] {0, 2}, List.of(new Use(0, 0.5), new Use(1, 0.5))),
                new Group(0, LineUse.ALL, new int[] {1}, List.of(new Use(1, 2), new Use(2, 2)))));
    Map<Integer, Double> factors = new HashMap<>();
    limits.forEachOn(1, factors::put);
    assertThat(factors).isEqualTo(Map.of(0, 0.5, 1, 2.0, 2, 0.5));
    assertThat(limits.countOn(0)).isEqualTo(2);
  }
}
