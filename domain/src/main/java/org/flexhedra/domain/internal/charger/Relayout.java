package org.flexhedra.domain.internal.charger;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.fuse.Packer;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.runs.EvenRuns;
import org.flexhedra.domain.time.Horizon;

/** Lays a site's runs out again within a hard limit, for cars whose minimum power has risen. */
public final class Relayout {
  private static final long STEP_SECONDS = 900;

  private Relayout() {}

  /**
   * Each session's new runs, with as much of its energy as finds room, and as near to its old times
   * as may be.
   */
  public static List<List<Piece>> within(List<Piece> room, Fleet fleet, List<List<Piece>> runs) {
    long start = room.get(0).start();
    long seconds = room.get(room.size() - 1).end() - start;
    long stepSeconds = STEP_SECONDS * (1 + seconds / STEP_SECONDS / Horizon.MAX_STEPS);
    int steps = (int) ((seconds + stepSeconds - 1) / stepSeconds);
    Cars cars =
        new Cars(
            fleet,
            Horizon.of(
                Instant.ofEpochSecond(start),
                Instant.ofEpochSecond(start + steps * stepSeconds),
                Duration.ofSeconds(stepSeconds)),
            false);
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      for (Piece run : runs.get(cars.session[car])) {
        for (int step = (int) Math.max(cars.first[car], (run.start() - start) / stepSeconds);
            step <= cars.last[car] && cars.fromSecond(car, step) < run.end();
            step++) {
          energies.set(
              car,
              step,
              energies.kwh(car, step)
                  + run.kw()
                      * (Math.min(run.end(), cars.toSecond(car, step))
                          - Math.max(run.start(), cars.fromSecond(car, step)))
                      / 3600);
        }
      }
    }
    Packer packer =
        new Packer(
            energies,
            new EvenRuns(energies),
            room,
            Vectors.filled(steps, Double.POSITIVE_INFINITY));
    // The prices are not known here, but the plan chose the cheap steps.
    packer.topUp(
        IntStream.range(0, cars.size).mapToDouble(energies::totalKwh).toArray(),
        Vectors.scaled(energies.loadKwh(), -1));
    List<List<Piece>> laidOut =
        Stream.<List<Piece>>generate(ArrayList::new).limit(fleet.size()).toList();
    for (int car = 0; car < cars.size; car++) {
      List<Piece> own = laidOut.get(cars.session[car]);
      packer.forEach(car, (from, to, kw) -> own.add(new Piece(from, to, kw)));
    }
    return laidOut;
  }
}
