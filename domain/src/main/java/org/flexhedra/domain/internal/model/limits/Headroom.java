package org.flexhedra.domain.internal.model.limits;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Tracks the power that is still free on one circuit at each second, as cars' runs are added and
 * taken away. Repairs of a schedule use it to find where a car could charge more without breaking
 * the limit.
 */
public final class Headroom {
  // Each value holds until the next key.
  private final TreeMap<Long, Double> freeKw = new TreeMap<>(Map.of(Long.MIN_VALUE, 0.0));

  /** The room, less some runs. Outside the room nothing is free. */
  public Headroom(List<PowerSpan> room, List<PowerSpan> taken) {
    Map<Long, Double> changeKw = new HashMap<>();
    for (PowerSpan span : taken) {
      changeKw.merge(span.start(), -span.kw(), Double::sum);
      changeKw.merge(span.end(), span.kw(), Double::sum);
    }
    for (PowerSpan span : room) {
      changeKw.putIfAbsent(span.start(), 0.0);
    }
    double kw = 0;
    for (Map.Entry<Long, Double> change : new TreeMap<>(changeKw).entrySet()) {
      kw += change.getValue();
      freeKw.put(
          change.getKey(),
          kw + room.get(Math.min(room.size() - 1, PowerSpan.indexAt(room, change.getKey()))).kw());
    }
    freeKw.put(room.get(room.size() - 1).end(), 0.0);
  }

  /** Takes power for a time; a negative power gives it back. */
  public void take(long start, long end, double kw) {
    freeKw.putIfAbsent(start, at(start));
    freeKw.putIfAbsent(end, at(end));
    for (Map.Entry<Long, Double> entry : freeKw.subMap(start, end).entrySet()) {
      entry.setValue(entry.getValue() - kw);
    }
  }

  private double at(long second) {
    return Objects.requireNonNull(freeKw.floorEntry(second)).getValue();
  }

  public List<PowerSpan> between(long start, long end) {
    List<PowerSpan> spans = new ArrayList<>();
    long from = start;
    double kw = at(start);
    for (Map.Entry<Long, Double> change : freeKw.subMap(start, false, end, false).entrySet()) {
      spans.add(new PowerSpan(from, change.getKey(), kw));
      from = change.getKey();
      kw = change.getValue();
    }
    spans.add(new PowerSpan(from, end, kw));
    return spans;
  }

  /**
   * The power that is free both in these spans and here, for a car that adds {@code factor} to this
   * limit's load with each kW.
   */
  public List<PowerSpan> within(List<PowerSpan> others, double factor) {
    List<PowerSpan> spans = new ArrayList<>();
    for (PowerSpan other : others) {
      for (PowerSpan own : between(other.start(), other.end())) {
        spans.add(new PowerSpan(own.start(), own.end(), Math.min(own.kw() / factor, other.kw())));
      }
    }
    return spans;
  }
}
