package org.flexhedra.web.views;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * Puts the warnings about a poll's payloads into its summary. A released description allowed no
 * further key in the list of cars, so clients that were generated from it throw at a warning there.
 */
public final class CarWarnings {
  private CarWarnings() {}

  public static LiveView movedToSummary(LiveView view) {
    JsonNode cars = view.cars();
    if (cars != null && view.summary() instanceof ObjectNode summary) {
      for (JsonNode car : cars) {
        if (car.has("warning")) {
          summary.withArrayProperty("warnings").add(((ObjectNode) car).remove("warning"));
        }
      }
    }
    return view;
  }
}
