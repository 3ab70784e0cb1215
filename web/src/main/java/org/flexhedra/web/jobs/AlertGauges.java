package org.flexhedra.web.jobs;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.live.LiveQueries;

/**
 * Shows the alerts of all live fleets as metrics, with one gauge for each kind. The gauges name no
 * fleet and no tenant, as the metrics need no key.
 */
final class AlertGauges {
  private final LiveQueries questions;
  private volatile Map<Alert.Kind, Long> counts = Map.of();

  AlertGauges(LiveQueries questions, MeterRegistry meters) {
    this.questions = questions;
    for (Alert.Kind kind : Alert.Kind.values()) {
      Gauge.builder("flexhedra.live.alerts", () -> counts.getOrDefault(kind, 0L))
          .tag("kind", Names.ofState(kind))
          .description("The alerts that all live fleets list")
          .register(meters);
    }
  }

  /**
   * Reads the counts from the store, so that a request for the metrics never waits for the
   * database.
   */
  void refresh() {
    counts = questions.alertCounts();
  }
}
