package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * Brings each car of a layout to its exact energy: it lowers those that have too much, and gives
 * the others what is still free.
 */
final class EnergyCorrection {
  private static final double NOISE = 1e-4;
  private static final int MOST_TRADES = 3000;
  private static final int MOST_TRADES_A_CAR = 60;

  private final Layout layout;
  private final Cars cars;
  private final LayoutGuide guide;
  private final BindingCircuits wiring;
  private final Headroom[] headroom;
  private final double[] loadKwh;
  private final int[] roomiestFirst;
  private int trades;

  private EnergyCorrection(
      Layout layout, LayoutGuide guide, HardLimits fuses, BindingCircuits wiring) {
    this.layout = layout;
    this.guide = guide;
    this.wiring = wiring;
    cars = layout.cars;
    loadKwh = layout.energies().loadKwh();
    roomiestFirst =
        Orders.ascending(
            IntStream.range(0, cars.size)
                .mapToDouble(
                    car ->
                        (guide.wantedKwh(car) - cars.capacityKwh(car))
                            / (1e-9 + cars.maxPowerKw(car)))
                .toArray());
    List<List<PowerSpan>> taken =
        Stream.<List<PowerSpan>>generate(ArrayList::new).limit(wiring.branches).toList();
    for (int car = 0; car < cars.size; car++) {
      for (int branch = wiring.branchOfCar[car]; branch >= 0; branch = wiring.parent[branch]) {
        taken.get(branch).addAll(layout.of(car));
      }
    }
    headroom =
        IntStream.range(0, wiring.branches)
            .mapToObj(branch -> new Headroom(fuses.room(wiring.circuit[branch]), taken.get(branch)))
            .toArray(Headroom[]::new);
  }

  /** Works in place. Only what fits in no other way gets a brief run, or passes a step's most. */
  static Layout of(Layout layout, LayoutGuide guide, HardLimits fuses, BindingCircuits wiring) {
    EnergyCorrection mending = new EnergyCorrection(layout, guide, fuses, wiring);
    int[] neediestFirst =
        Orders.ascending(
            IntStream.range(0, layout.cars.size)
                .mapToDouble(car -> -mending.missing(car) / (1 + guide.wantedKwh(car)))
                .toArray());
    Arrays.stream(neediestFirst).forEach(mending::lower);
    for (boolean atAnyRate : new boolean[] {false, true}) {
      Arrays.stream(neediestFirst).forEach(car -> mending.fill(car, atAnyRate));
      mending.trades = 0;
      Arrays.stream(neediestFirst)
          .filter(
              car -> guide.wantedKwh(car) <= guide.energies().totalKwh(car) + Shortfall.NOISE_KWH)
          .forEach(car -> mending.trade(car, atAnyRate));
    }
    Arrays.stream(neediestFirst).forEach(mending::shedExcess);
    return layout;
  }

  /**
   * A car whose runs are all at its minimum power can be left with part of a second too much. It
   * stops a second sooner instead, if there is room to raise its power by the difference.
   */
  private void shedExcess(int car) {
    if (missing(car) >= 0) {
      return;
    }
    List<PowerSpan> before = List.copyOf(layout.of(car));
    PowerSpan longest = Collections.max(before, Comparator.comparingLong(PowerSpan::seconds));
    PowerSpan last = before.get(before.size() - 1);
    PowerSpan shortened = last.seconds() > Layout.SHORTEST_SECONDS ? last : longest;
    change(car, new PowerSpan(shortened.end() - 1, shortened.end(), 0));
    for (PowerSpan run : List.copyOf(layout.of(car))) {
      for (PowerSpan free : freeFor(car, run)) {
        if (missing(car) > 0 && free.seconds() == run.seconds()) {
          double kw = Math.min(free.kw(), run.kw() + missing(car) / run.seconds());
          change(car, new PowerSpan(run.start(), run.end(), kw));
        }
      }
    }
    if (missing(car) != 0 || Layout.brief(layout.of(car)) > Layout.brief(before)) {
      restore(car, before);
    }
  }

  /** In kW seconds. A car with one power can only come within half a second of its energy. */
  private double missing(int car) {
    double missing = (guide.wantedKwh(car) - PowerSpan.kwhOf(layout.of(car))) * 3600;
    return Math.abs(missing)
            > (cars.minPowerKw(car) == cars.maxPowerKw(car) ? cars.minPowerKw(car) / 2 : 0) + NOISE
        ? missing
        : 0;
  }

  private void fill(int car, boolean atAnyRate) {
    for (int pass = 0; pass < 2; pass++) {
      topUp(car, atAnyRate);
      lower(car);
    }
  }

  /** A car that finds nothing free in its stay takes the place of one that does in its own. */
  private void trade(int car, boolean atAnyRate) {
    int mostTrades = Math.min(MOST_TRADES, trades + MOST_TRADES_A_CAR);
    for (int place = 0; place < cars.size && trades < mostTrades && missing(car) > 0; place++) {
      int other = roomiestFirst[place];
      for (PowerSpan own :
          other == car || missing(other) > 0
              ? List.<PowerSpan>of()
              : PowerSpan.withPauses(
                  layout.of(car),
                  cars.fromSecond(car, cars.first[car]),
                  cars.toSecond(car, cars.last[car]))) {
        List<PowerSpan> beside = PowerSpan.between(layout.of(other), own.start(), own.end());
        if (own.kw() < cars.maxPowerKw(car) - CarInStep.LEAST_CHANGE_KW
            && !beside.isEmpty()
            && missing(car) > 0) {
          trades++;
          if (tryTrade(car, other, own, beside.get(beside.size() - 1), atAnyRate)) {
            break;
          }
        }
      }
    }
  }

  private boolean tryTrade(int car, int other, PowerSpan own, PowerSpan run, boolean atAnyRate) {
    List<PowerSpan> ownBefore = List.copyOf(layout.of(car));
    List<PowerSpan> otherBefore = List.copyOf(layout.of(other));
    double missingBefore = missing(car);
    long seconds =
        Math.min(
            run.seconds(),
            Math.max(
                Layout.SHORTEST_SECONDS,
                (long)
                    Math.ceil(
                        missingBefore / Math.min(run.kw(), cars.maxPowerKw(car) - own.kw()))));
    change(other, new PowerSpan(run.end() - seconds, run.end(), 0));
    fill(car, atAnyRate);
    fill(other, atAnyRate);
    boolean helps =
        missing(car) < missingBefore - NOISE
            && missing(other) <= 0
            && (atAnyRate || Layout.brief(layout.of(other)) <= Layout.brief(otherBefore));
    if (!helps) {
      restore(car, ownBefore);
      restore(other, otherBefore);
    }
    return helps;
  }

  private void restore(int car, List<PowerSpan> runs) {
    PowerSpan.withPauses(
            runs, cars.fromSecond(car, cars.first[car]), cars.toSecond(car, cars.last[car]))
        .forEach(piece -> change(car, piece));
  }

  private void lower(int car) {
    double minKw = cars.minPowerKw(car);
    for (int index = layout.of(car).size() - 1;
        index >= 0 && missing(car) < 0;
        index = Math.min(index, layout.of(car).size()) - 1) {
      PowerSpan run = layout.of(car).get(index);
      change(
          car,
          new PowerSpan(
              run.start(), run.end(), Math.max(minKw, run.kw() + missing(car) / run.seconds())));
    }
    // All its runs are at the minimum, so whole seconds are cut off an end.
    while (missing(car) < 0) {
      PowerSpan first = layout.of(car).get(0);
      PowerSpan last = layout.of(car).get(layout.of(car).size() - 1);
      long seconds =
          Math.min(
              Math.max(first.seconds(), last.seconds()),
              minKw == cars.maxPowerKw(car)
                  ? Math.round(-missing(car) / minKw)
                  : (long) (-missing(car) / minKw));
      if (seconds == 0) {
        return;
      }
      change(
          car,
          first.seconds() > last.seconds()
              ? new PowerSpan(first.start(), first.start() + seconds, 0)
              : new PowerSpan(last.end() - seconds, last.end(), 0));
    }
  }

  private void topUp(int car, boolean atAnyRate) {
    if (missing(car) <= 0) {
      return;
    }
    for (int place :
        Orders.ascending(Arrays.copyOfRange(guide.prices(), cars.first[car], cars.last[car] + 1))) {
      int step = cars.first[car] + place;
      for (PowerSpan own :
          PowerSpan.withPauses(
              layout.of(car), cars.fromSecond(car, step), cars.toSecond(car, step))) {
        if (own.kw() < cars.maxPowerKw(car) - CarInStep.NOISE_KW) {
          for (PowerSpan free : freeFor(car, own)) {
            double energy =
                atAnyRate && Double.isInfinite(guide.rampKwh())
                    ? missing(car)
                    : Math.min(missing(car), (guide.mostKwh()[step] - loadKwh[step]) * 3600);
            if (energy > NOISE) {
              offers(car, own, free, energy, atAnyRate)
                  .filter(
                      offer ->
                          offer.seconds() > 0
                              && (atAnyRate
                                  || Layout.brief(PowerSpan.replaced(layout.of(car), offer))
                                      <= Layout.brief(layout.of(car))))
                  .findFirst()
                  .ifPresent(offer -> change(car, offer));
            }
            if (missing(car) <= 0) {
              return;
            }
          }
        }
      }
    }
  }

  /**
   * The stretches of a run, or of a pause, in which the car could draw more, each with the most
   * that it could draw throughout.
   */
  private List<PowerSpan> freeFor(int car, PowerSpan own) {
    List<PowerSpan> free = headroom[wiring.branchOfCar[car]].between(own.start(), own.end());
    for (int branch = wiring.parent[wiring.branchOfCar[car]];
        branch >= 0;
        branch = wiring.parent[branch]) {
      free = headroom[branch].within(free);
    }
    List<PowerSpan> stretches = new ArrayList<>();
    for (PowerSpan piece : free) {
      double kw = Math.min(cars.maxPowerKw(car), own.kw() + piece.kw());
      if (piece.kw() > 1e-6 && kw >= cars.minPowerKw(car) - CarInStep.NOISE_KW) {
        PowerSpan before =
            stretches.isEmpty() || stretches.get(stretches.size() - 1).end() < piece.start()
                ? piece
                : stretches.remove(stretches.size() - 1);
        stretches.add(
            new PowerSpan(
                before.start(),
                piece.end(),
                before.start() == piece.start() ? kw : Math.min(kw, before.kw())));
      }
    }
    return stretches;
  }

  /**
   * Ways to add an energy in a free stretch, those with the fewest new runs first. One may add too
   * much, to last long enough.
   */
  private Stream<PowerSpan> offers(
      int car, PowerSpan own, PowerSpan free, double energy, boolean atAnyRate) {
    double minKw = cars.minPowerKw(car);
    if (own.kw() > 0) {
      return Stream.of(
          new PowerSpan(
              free.start(), free.end(), Math.min(free.kw(), own.kw() + energy / free.seconds())));
    }
    Stream<PowerSpan> extensions =
        layout.of(car).stream()
            .filter(
                run ->
                    run.kw() <= free.kw() + CarInStep.NOISE_KW
                        && (run.end() == free.start() || run.start() == free.end()))
            .map(
                run -> {
                  long seconds = Math.min(free.seconds(), secondsFor(car, energy, run.kw()));
                  return run.end() == free.start()
                      ? new PowerSpan(free.start(), free.start() + seconds, run.kw())
                      : new PowerSpan(free.end() - seconds, free.end(), run.kw());
                });
    long seconds =
        Math.min(
            free.seconds(),
            Math.max(atAnyRate ? 1 : Layout.SHORTEST_SECONDS, secondsFor(car, energy, free.kw())));
    double kw = Math.max(minKw, Math.min(free.kw(), energy / seconds));
    return Stream.concat(
        extensions,
        LongStream.of(free.start(), free.end() - seconds, (free.start() + free.end() - seconds) / 2)
            .mapToObj(start -> new PowerSpan(start, start + seconds, kw)));
  }

  private long secondsFor(int car, double energy, double kw) {
    return cars.minPowerKw(car) == cars.maxPowerKw(car)
        ? Math.round(energy / kw)
        : (long) Math.ceil((energy - NOISE) / kw);
  }

  /** Sets a car's power for a time. */
  private void change(int car, PowerSpan to) {
    for (PowerSpan was : PowerSpan.withPauses(layout.of(car), to.start(), to.end())) {
      for (int branch = wiring.branchOfCar[car]; branch >= 0; branch = wiring.parent[branch]) {
        headroom[branch].take(was.start(), was.end(), to.kw() - was.kw());
      }
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        loadKwh[step] +=
            (to.kw() - was.kw())
                * Math.max(
                    0,
                    Math.min(was.end(), cars.toSecond(car, step))
                        - Math.max(was.start(), cars.fromSecond(car, step)))
                / 3600;
      }
    }
    layout.set(car, to);
  }
}
