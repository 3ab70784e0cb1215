package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.limits.Headroom;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Adjusts charging schedules so that each car gets exactly its planned energy, as far as the power
 * limits allow. It follows a {@link LayoutPass}, whose schedules keep the limits at every second
 * but may give a car a little too much or too little.
 *
 * <p>A car with too much has its <em>runs</em> (periods of constant power) lowered or shortened. A
 * car with too little gets power that is still free, or takes the place of another car that can
 * charge at another time.
 */
final class EnergyCorrection {
  private static final double NOISE_KW_SECONDS = 1e-4;
  private static final int MOST_TRADES = 3000;
  private static final int MOST_TRADES_PER_CAR = 60;
  // In a large fleet, what is free in a full step is hundreds of bits that no car can use. So a
  // step is left alone after this many searches in vain.
  private static final int MOST_SEARCHES = 1000;

  private final Layout layout;
  private final Cars cars;
  private final LayoutGuide guide;
  private final BindingLimits binding;
  private final Deadline deadline;
  private final Headroom[] headroom;
  private final double[] loadKwh;
  private final double[] wantedKwh;
  private final boolean isLarge;
  // For each step, the number of searches that have found no power in it.
  private final int[] searchesIn;
  private final int[] roomiestFirst;
  private final PriorityRanks ranks;
  private int tradesLeft;

  private EnergyCorrection(
      Layout layout,
      LayoutGuide guide,
      HardLimits hardLimits,
      BindingLimits binding,
      Deadline deadline) {
    this.layout = layout;
    this.guide = guide;
    this.binding = binding;
    this.deadline = deadline;
    cars = layout.cars;
    ranks = new PriorityRanks(cars);
    wantedKwh = IntStream.range(0, cars.size).mapToDouble(guide::wantedKwh).toArray();
    loadKwh = layout.energies().loadKwh();
    isLarge = QueuePass.suits(cars, binding);
    searchesIn = new int[cars.slots];
    roomiestFirst =
        Orders.ascending(
            IntStream.range(0, cars.size)
                .mapToDouble(
                    car -> (wantedKwh[car] - cars.capacityKwh(car)) / (1e-9 + cars.maxPowerKw(car)))
                .toArray());
    List<List<PowerSpan>> taken =
        Stream.<List<PowerSpan>>generate(ArrayList::new).limit(binding.limit.length).toList();
    for (int car = 0; car < cars.size; car++) {
      BindingLimits.Path path = binding.of(car);
      for (int place = 0; place < path.rows().length; place++) {
        for (PowerSpan run : layout.of(car)) {
          taken
              .get(path.rows()[place])
              .add(new PowerSpan(run.start(), run.end(), path.factors()[place] * run.kw()));
        }
      }
    }
    headroom =
        IntStream.range(0, binding.limit.length)
            .mapToObj(row -> new Headroom(hardLimits.room(binding.limit[row]), taken.get(row)))
            .toArray(Headroom[]::new);
  }

  /**
   * Corrects the layout in place, and returns it. A brief run, or a step above the guide's most
   * energy, is a last resort for energy that fits in no other way.
   */
  static Layout of(
      Layout layout,
      LayoutGuide guide,
      HardLimits hardLimits,
      BindingLimits binding,
      Deadline deadline) {
    EnergyCorrection correction =
        new EnergyCorrection(layout, guide, hardLimits, binding, deadline);
    correction.correct(correction.ranks.highestFirst(correction.neediestFirst()), MOST_TRADES);
    return layout;
  }

  /**
   * A corrected layout in which no car goes short of power that a lower priority draws. It is built
   * up from the highest priority: each keeps as much of its runs as still fits, and is corrected
   * before the next is added. Empty if only the lowest priority is short in the given layout.
   */
  static Optional<Layout> byPriority(
      Layout given,
      LayoutGuide guide,
      HardLimits hardLimits,
      BindingLimits binding,
      Deadline deadline) {
    Cars cars = given.cars;
    PriorityRanks ranks = new PriorityRanks(cars);
    // A queue has already let the lower priorities give way.
    if (ranks.count == 1
        || deadline.passed()
        || QueuePass.suits(cars, binding)
        || cars.kind == Cars.Kind.DISCHARGING_STRETCH) {
      return Optional.empty();
    }
    EnergyCorrection before = new EnergyCorrection(given, guide, hardLimits, binding, deadline);
    if (IntStream.range(0, cars.size)
        .allMatch(car -> before.missing(car) <= 0 || ranks.of(car) == ranks.count - 1)) {
      return Optional.empty();
    }
    EnergyCorrection correction =
        new EnergyCorrection(new Layout(cars), guide, hardLimits, binding, deadline);
    for (int[] equals : ranks.grouped(before.neediestFirst())) {
      if (deadline.isOverdue()) {
        return Optional.empty();
      }
      Arrays.stream(equals)
          .forEach(car -> given.of(car).forEach(run -> correction.addWhatFits(car, run)));
      correction.correct(equals, Math.max(MOST_TRADES_PER_CAR, MOST_TRADES / ranks.count));
    }
    return Optional.of(correction.layout);
  }

  private int[] neediestFirst() {
    return Orders.ascending(
        IntStream.range(0, cars.size)
            .mapToDouble(car -> -missing(car) / (1 + wantedKwh[car]))
            .toArray());
  }

  /** Corrects some cars in the given order. */
  private void correct(int[] chosen, int mostTrades) {
    Arrays.stream(chosen).forEach(this::lower);
    // Where a large fleet is short anyway, brief runs would gain it next to nothing.
    boolean isHopeless = isLarge && !Arrays.stream(chosen).allMatch(this::isServedByGuide);
    for (boolean asLastResort : isHopeless ? new boolean[] {false} : new boolean[] {false, true}) {
      Arrays.stream(chosen).forEach(car -> fill(car, asLastResort));
      tradesLeft = isHopeless ? 0 : mostTrades;
      Arrays.stream(chosen).filter(this::isServedByGuide).forEach(car -> trade(car, asLastResort));
    }
    Arrays.stream(chosen).forEach(this::shedExcess);
  }

  /** Gives an idle car a run, but for the parts in which its power is not free. */
  private void addWhatFits(int car, PowerSpan run) {
    List<PowerSpan> fitting = new ArrayList<>();
    for (PowerSpan free : freeOnPath(car, run)) {
      if (free.kw() >= run.kw() - 1e-7) {
        PowerSpan.append(fitting, new PowerSpan(free.start(), free.end(), run.kw()));
      }
    }
    fitting.stream()
        .filter(part -> part.seconds() >= Math.min(run.seconds(), Layout.SHORTEST_SECONDS))
        .forEach(part -> change(car, part));
  }

  /**
   * Removes the part of a second too much that a car can have when all its runs are at its minimum
   * power. The car stops a second sooner, if there is room to raise its power by the difference.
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

  /**
   * The kW seconds that a car lacks, negative if it has too much, or 0 if it is near enough. A car
   * with a single power can only come within half a second of its energy.
   */
  private double missing(int car) {
    double missing = (wantedKwh[car] - PowerSpan.kwhOf(layout.of(car))) * 3600;
    return Math.abs(missing)
            > (cars.minPowerKw(car) == cars.maxPowerKw(car) ? cars.minPowerKw(car) / 2 : 0)
                + NOISE_KW_SECONDS
        ? missing
        : 0;
  }

  private void fill(int car, boolean asLastResort) {
    for (int pass = 0; pass < 2; pass++) {
      topUp(car, asLastResort);
      lower(car);
    }
  }

  /**
   * Lets a car that finds no free power take the place of another car, which then charges at
   * another time.
   */
  private void trade(int car, boolean asLastResort) {
    if (missing(car) <= 0 || deadline.isOverdue()) {
      return;
    }
    int leftForOthers = Math.max(0, tradesLeft - MOST_TRADES_PER_CAR);
    for (int place = 0;
        place < cars.size && tradesLeft > leftForOthers && missing(car) > 0;
        place++) {
      int other = roomiestFirst[place];
      for (PowerSpan current :
          other == car || missing(other) > 0
              ? List.<PowerSpan>of()
              : PowerSpan.withPauses(
                  layout.of(car),
                  cars.fromSecond(car, cars.first[car]),
                  cars.toSecond(car, cars.last[car]))) {
        List<PowerSpan> beside =
            PowerSpan.between(layout.of(other), current.start(), current.end());
        if (current.kw() < cars.maxPowerKw(car) - CarInStep.LEAST_CHANGE_KW
            && !beside.isEmpty()
            && missing(car) > 0) {
          tradesLeft--;
          if (tryTrade(car, other, current, beside.get(beside.size() - 1), asLastResort)) {
            break;
          }
        }
      }
    }
  }

  private boolean tryTrade(
      int car, int other, PowerSpan current, PowerSpan run, boolean asLastResort) {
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
                        missingBefore / Math.min(run.kw(), cars.maxPowerKw(car) - current.kw()))));
    change(other, new PowerSpan(run.end() - seconds, run.end(), 0));
    fill(car, asLastResort);
    fill(other, asLastResort);
    boolean helps =
        missing(car) < missingBefore - NOISE_KW_SECONDS
            && missing(other) <= 0
            && (asLastResort || Layout.brief(layout.of(other)) <= Layout.brief(otherBefore));
    if (!helps) {
      restore(car, ownBefore);
      restore(other, otherBefore);
    }
    return helps;
  }

  private void restore(int car, List<PowerSpan> runs) {
    PowerSpan.withPauses(
            runs, cars.fromSecond(car, cars.first[car]), cars.toSecond(car, cars.last[car]))
        .forEach(span -> change(car, span));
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
    // All the car's runs are at its minimum power, so cut whole seconds off one end.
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

  private void topUp(int car, boolean asLastResort) {
    if (missing(car) <= 0 || deadline.isOverdue()) {
      return;
    }
    for (int place :
        Orders.ascending(Arrays.copyOfRange(guide.prices(), cars.first[car], cars.last[car] + 1))) {
      int step = cars.first[car] + place;
      if (isLarge && !asLastResort && searchesIn[step] > MOST_SEARCHES) {
        continue;
      }
      double missingBefore = missing(car);
      int searches = 0;
      for (PowerSpan current :
          PowerSpan.withPauses(
              layout.of(car), cars.fromSecond(car, step), cars.toSecond(car, step))) {
        if (current.kw()
            < cars.maxPowerKw(car)
                - (isLarge && missing(car) > cars.maxPowerKw(car)
                    ? CarInStep.LEAST_CHANGE_KW
                    : CarInStep.NOISE_KW)) {
          searches++;
          for (PowerSpan free : freeFor(car, current)) {
            double energy =
                asLastResort && Double.isInfinite(guide.rampKwh())
                    ? missing(car)
                    : Math.min(missing(car), (guide.mostKwh()[step] - loadKwh[step]) * 3600);
            if (energy > NOISE_KW_SECONDS) {
              offers(car, current, free, energy, asLastResort)
                  .filter(
                      offer ->
                          offer.seconds() > 0
                              && (asLastResort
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
      searchesIn[step] += missing(car) < missingBefore ? 0 : searches;
    }
  }

  /** Whether the guide gives a car all that it needs. */
  private boolean isServedByGuide(int car) {
    return wantedKwh[car] <= guide.energies().totalKwh(car) + Shortfall.NOISE_KWH;
  }

  /**
   * The parts of a run or a pause in which the car could draw more, each with the most power that
   * the car could draw throughout.
   */
  private List<PowerSpan> freeFor(int car, PowerSpan current) {
    List<PowerSpan> stretches = new ArrayList<>();
    for (PowerSpan span : freeOnPath(car, current)) {
      double kw = Math.min(cars.maxPowerKw(car), current.kw() + span.kw());
      if (span.kw() > 1e-6 && kw >= cars.minPowerKw(car) - CarInStep.NOISE_KW) {
        PowerSpan before =
            stretches.isEmpty() || stretches.get(stretches.size() - 1).end() < span.start()
                ? span
                : stretches.remove(stretches.size() - 1);
        stretches.add(
            new PowerSpan(
                before.start(),
                span.end(),
                before.start() == span.start() ? kw : Math.min(kw, before.kw())));
      }
    }
    return stretches;
  }

  /** By how much the limits above a car let its power rise, during some time. */
  private List<PowerSpan> freeOnPath(int car, PowerSpan time) {
    BindingLimits.Path path = binding.of(car);
    List<PowerSpan> free =
        List.of(new PowerSpan(time.start(), time.end(), Double.POSITIVE_INFINITY));
    for (int place = 0; place < path.rows().length; place++) {
      free = headroom[path.rows()[place]].within(free, path.factors()[place]);
    }
    return free;
  }

  /**
   * Candidate spans that add an energy within a free span, the candidates with the fewest new runs
   * first. A candidate may add too much in order to last long enough.
   */
  private Stream<PowerSpan> offers(
      int car, PowerSpan current, PowerSpan free, double energy, boolean asLastResort) {
    double minKw = cars.minPowerKw(car);
    if (current.kw() > 0) {
      return Stream.of(
          new PowerSpan(
              free.start(),
              free.end(),
              Math.min(free.kw(), current.kw() + energy / free.seconds())));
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
            Math.max(
                asLastResort ? 1 : Layout.SHORTEST_SECONDS, secondsFor(car, energy, free.kw())));
    double kw = Math.max(minKw, Math.min(free.kw(), energy / seconds));
    return Stream.concat(
        extensions,
        LongStream.of(free.start(), free.end() - seconds, (free.start() + free.end() - seconds) / 2)
            .mapToObj(start -> new PowerSpan(start, start + seconds, kw)));
  }

  private long secondsFor(int car, double energy, double kw) {
    return cars.minPowerKw(car) == cars.maxPowerKw(car)
        ? Math.round(energy / kw)
        : (long) Math.ceil((energy - NOISE_KW_SECONDS) / kw);
  }

  /** Sets a car's power for a time. */
  private void change(int car, PowerSpan to) {
    for (PowerSpan was : PowerSpan.withPauses(layout.of(car), to.start(), to.end())) {
      BindingLimits.Path path = binding.of(car);
      for (int place = 0; place < path.rows().length; place++) {
        headroom[path.rows()[place]].take(
            was.start(), was.end(), path.factors()[place] * (to.kw() - was.kw()));
      }
      for (int step = cars.first[car];
          step <= cars.last[car] && cars.openSecondOf(step) < was.end();
          step++) {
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
