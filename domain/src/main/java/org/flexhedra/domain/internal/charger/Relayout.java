package org.flexhedra.domain.internal.charger;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.fuse.Fuses;
import org.flexhedra.domain.internal.fuse.Layout;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.runs.Runs;
import org.flexhedra.domain.time.Horizon;

/** Lays a site's runs out again within a hard limit, for cars whose minimum power has risen. */
public final class Relayout {
  private static final long STEP_SECONDS = 900;

  private Relayout() {}

  /**
   * Each session's new runs, with as much of its energy as finds room, and as near to its old times
   * as may be.
   */
  public static List<List<Piece>> within(Fuses fuses, Fleet fleet, List<List<Piece>> runs) {
    List<Piece> room = fuses.room(Circuits.CONNECTION);
    long start = room.get(0).start();
    long seconds = room.get(room.size() - 1).end() - start;
    long stepSeconds = STEP_SECONDS * (1 + seconds / STEP_SECONDS / Horizon.MAX_STEPS);
    int steps = (int) ((seconds + stepSeconds - 1) / stepSeconds);
    // Each car is to get what it was planned to, whatever it asked for.
    Fleet planned =
        Fleet.of(
            IntStream.range(0, fleet.size())
                .mapToObj(index -> fleet.session(index).toBuilder().minEnergyKwh(0).build())
                .toList());
    Cars cars =
        new Cars(
            planned,
            Horizon.of(
                    Instant.ofEpochSecond(start),
                    Instant.ofEpochSecond(start + steps * stepSeconds),
                    Duration.ofSeconds(stepSeconds))
                .openBetween(Instant.ofEpochSecond(start), Instant.ofEpochSecond(start + seconds)),
            false);
    BitSet stays = new BitSet();
    IntStream.range(0, fleet.size())
        .filter(index -> FleetLimits.keepsItsRuns(fleet.session(index), runs.get(index)))
        .forEach(stays::set);
    Runs kept =
        (car, sink) ->
            runs.get(cars.session[car]).stream()
                .filter(run -> stays.get(cars.session[car]))
                .forEach(run -> sink.run(run.start(), run.end(), run.kw()));
    StepEnergies energies = new StepEnergies(cars);
    for (int car = 0; car < cars.size; car++) {
      for (Piece run :
          stays.get(cars.session[car]) ? List.<Piece>of() : runs.get(cars.session[car])) {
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
    Layout layout = Layout.within(stays.isEmpty() ? fuses : fuses.beside(cars, kept), energies);
    List<List<Piece>> laidOut =
        Stream.<List<Piece>>generate(ArrayList::new).limit(fleet.size()).toList();
    for (int car = 0; car < cars.size; car++) {
      List<Piece> own = laidOut.get(cars.session[car]);
      (stays.get(cars.session[car]) ? kept : layout)
          .forEach(car, (from, to, kw) -> own.add(new Piece(from, to, kw)));
    }
    return laidOut;
  }
}
