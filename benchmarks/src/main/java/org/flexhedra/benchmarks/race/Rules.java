package org.flexhedra.benchmarks.race;

import java.time.Duration;
import java.util.List;

/**
 * What holds for every entrant alike.
 *
 * @param warmUp how long it first repeats the work on a small fleet
 * @param measuring how long it then repeats the real work, once at least
 * @param limit when a single run is given up
 */
public record Rules(Duration warmUp, Duration measuring, Duration limit) {
  static Rules parse(List<String> arguments) {
    return new Rules(
        Duration.parse(arguments.get(0)),
        Duration.parse(arguments.get(1)),
        Duration.parse(arguments.get(2)));
  }

  List<String> arguments() {
    return List.of(warmUp.toString(), measuring.toString(), limit.toString());
  }
}
