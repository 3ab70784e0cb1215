package org.flexhedra.web.pages.chargers;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How many of a fleet's chargers are in each state that needs a look. */
public final class ChargerCounts {
  private final Map<String, Integer> byState = new LinkedHashMap<>();
  private int all;

  /** A state that a search can ask for, with its number of chargers. */
  public record Count(String state, int chargers) {
    public boolean isBad() {
      return chargers > 0 && (state.equals(ChargerRow.OFFLINE) || state.equals(ChargerRow.FAULTED));
    }
  }

  ChargerCounts() {
    Stream.of(
            ChargerRow.CONNECTED,
            ChargerRow.OFFLINE,
            ChargerRow.NEVER_CONNECTED,
            ChargerRow.FAULTED)
        .forEach(state -> byState.put(state, 0));
  }

  void add(ChargerRow charger) {
    all++;
    byState.replaceAll((state, count) -> charger.isIn(state) ? count + 1 : count);
  }

  public int all() {
    return all;
  }

  public List<Count> states() {
    return byState.entrySet().stream()
        .map(entry -> new Count(entry.getKey(), entry.getValue()))
        .toList();
  }
}
