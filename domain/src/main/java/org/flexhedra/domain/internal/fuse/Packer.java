package org.flexhedra.domain.internal.fuse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.runs.RunJoiner;
import org.flexhedra.domain.internal.runs.Runs;

/**
 * Lays planned energies out so that their sum stays within the room at every second. A step whose
 * usual runs fit keeps them. Any other is laid out afresh, and what does not fit there is made up
 * wherever the car still finds room.
 */
public final class Packer implements Runs {
  private static final double NOISE_KWH = 1e-8;

  /** The energy that each car really gets in each step. */
  public final StepEnergies energies;

  /** For each step, the planned energy that did not fit in it. */
  public final double[] unplacedKwh;

  private final Cars cars;
  private final Headroom headroom;
  private final List<Map<Integer, List<Piece>>> piecesByStep = new ArrayList<>();
  private final BitSet tallSteps = new BitSet();
  private final double[] loadKwh;
  private final double[] roomKwh;

  /** Starts from the {@code usual} runs of the planned energies. */
  public Packer(StepEnergies planned, Runs usual, List<Piece> room, double[] roomKwh) {
    this.roomKwh = roomKwh;
    cars = planned.cars;
    int steps = cars.horizon.steps();
    energies = new StepEnergies(cars);
    unplacedKwh = new double[steps];
    loadKwh = new double[steps];
    headroom = new Headroom(room);
    for (int step = 0; step < steps; step++) {
      piecesByStep.add(new LinkedHashMap<>());
    }
    for (int car = 0; car < cars.size; car++) {
      addRuns(car, usual);
    }
    for (int step = 0; step < steps; step++) {
      if (headroom.isOverdrawn(
          cars.horizon.startSecondOf(step), cars.horizon.startSecondOf(step + 1))) {
        repack(step);
      }
    }
  }

  private void addRuns(int car, Runs runs) {
    runs.forEach(
        car,
        (start, end, kw) -> {
          for (long from = start; from < end; ) {
            int step = (int) ((from - cars.horizon.startSecondOf(0)) / cars.horizon.stepSeconds());
            Piece piece = new Piece(from, Math.min(end, cars.horizon.startSecondOf(step + 1)), kw);
            headroom.take(piece.start(), piece.end(), kw);
            record(car, step, List.of(piece));
            from = piece.end();
          }
        });
  }

  private void record(int car, int step, List<Piece> pieces) {
    piecesByStep.get(step).computeIfAbsent(car, own -> new ArrayList<>()).addAll(pieces);
    double kwh = pieces.stream().mapToDouble(Piece::kwSeconds).sum() / 3600;
    energies.set(car, step, energies.kwh(car, step) + kwh);
    loadKwh[step] += kwh;
  }

  private double lift(int car, int step) {
    for (Piece piece :
        Objects.requireNonNullElse(piecesByStep.get(step).remove(car), List.<Piece>of())) {
      headroom.take(piece.start(), piece.end(), -piece.kw());
    }
    double kwh = energies.kwh(car, step);
    energies.set(car, step, 0);
    loadKwh[step] -= kwh;
    return kwh;
  }

  private void place(int car, int step, double kwh) {
    long from = cars.fromSecond(car, step);
    long to = cars.toSecond(car, step);
    double minKw = cars.minPowerKw(car);
    double maxKw = cars.maxPowerKw(car);
    record(
        car,
        step,
        tallSteps.get(step)
            ? headroom.fillTall(from, to, kwh * 3600, minKw, maxKw)
            : headroom.fill(from, to, kwh * 3600, minKw, maxKw));
  }

  private void repack(int step) {
    // Those with the least time to spare choose first.
    Comparator<Integer> byFreedom =
        Comparator.<Integer, Boolean>comparing(
                car -> energies.kwh(car, step) < cars.capacityKwh(car, step) - NOISE_KWH)
            .thenComparingLong(car -> cars.toSecond(car, step) - cars.fromSecond(car, step))
            .thenComparingDouble(car -> -energies.kwh(car, step) / cars.maxPowerKw(car));
    List<Integer> order = new ArrayList<>(piecesByStep.get(step).keySet());
    order.sort(byFreedom);
    Map<Integer, Double> wantedKwh =
        order.stream().collect(Collectors.toMap(car -> car, car -> energies.kwh(car, step)));
    double plannedKwh = loadKwh[step];
    layOut(order, step, wantedKwh);
    if (plannedKwh - loadKwh[step] > NOISE_KWH
        && order.stream().anyMatch(car -> cars.minPowerKw(car) > 0)) {
      double evenKwh = loadKwh[step];
      tallSteps.set(step);
      layOut(order, step, wantedKwh);
      if (loadKwh[step] < evenKwh) {
        tallSteps.clear(step);
        layOut(order, step, wantedKwh);
      }
    }
    unplacedKwh[step] = Math.max(0, plannedKwh - loadKwh[step]);
    if (unplacedKwh[step] > NOISE_KWH) {
      // Someone must give way, so let it be those who can make it up in other steps.
      Map<Boolean, List<Integer>> canWait =
          order.stream()
              .collect(
                  Collectors.partitioningBy(
                      car -> roomElsewhereKwh(car, step) > wantedKwh.getOrDefault(car, 0.0)));
      layOut(
          Stream.of(false, true)
              .flatMap(waits -> canWait.getOrDefault(waits, List.of()).stream())
              .toList(),
          step,
          wantedKwh);
      if (canWait.getOrDefault(true, List.of()).isEmpty()) {
        // Nobody can, so all give way alike. Topping up hands back whatever this leaves free.
        double share = loadKwh[step] / plannedKwh;
        wantedKwh.replaceAll((car, kwh) -> share * kwh);
        layOut(order, step, wantedKwh);
      }
    }
  }

  private void layOut(List<Integer> order, int step, Map<Integer, Double> wantedKwh) {
    order.forEach(car -> lift(car, step));
    order.forEach(car -> place(car, step, wantedKwh.getOrDefault(car, 0.0)));
  }

  private double roomElsewhereKwh(int car, int step) {
    return IntStream.rangeClosed(cars.first[car], cars.last[car])
        .filter(other -> other != step)
        .mapToDouble(
            other ->
                Math.min(
                    cars.capacityKwh(car, other) - energies.kwh(car, other),
                    roomKwh[other] - loadKwh[other]))
        .filter(kwh -> kwh > 0)
        .sum();
  }

  /**
   * Brings each car up to an energy as far as room is left, the neediest car first and in its
   * cheapest steps.
   */
  public void topUp(double[] wantedKwh, double[] priceOfStep) {
    double[] served =
        IntStream.range(0, cars.size)
            .mapToDouble(car -> wantedKwh[car] > 0 ? energies.totalKwh(car) / wantedKwh[car] : 1)
            .toArray();
    for (int car : Orders.ascending(served)) {
      double missingKwh = makeUp(car, wantedKwh[car] - energies.totalKwh(car), priceOfStep, -1);
      double twoSecondsKwh = 2 * cars.minPowerKw(car) / 3600;
      if (missingKwh > NOISE_KWH && missingKwh < twoSecondsKwh) {
        // That is too little for a run of its own, so shorten one and place both together.
        int step =
            IntStream.rangeClosed(cars.first[car], cars.last[car])
                .boxed()
                .max(Comparator.comparingDouble(at -> energies.kwh(car, at)))
                .orElseThrow();
        place(car, step, Math.max(0, lift(car, step) - twoSecondsKwh));
        makeUp(
            car,
            makeUp(car, wantedKwh[car] - energies.totalKwh(car), priceOfStep, step),
            priceOfStep,
            -1);
      }
    }
  }

  /** Returns what is still missing. */
  private double makeUp(int car, double missingKwh, double[] priceOfStep, int shunnedStep) {
    if (missingKwh <= NOISE_KWH) {
      return 0;
    }
    for (int place :
        Orders.ascending(Arrays.copyOfRange(priceOfStep, cars.first[car], cars.last[car] + 1))) {
      int step = cars.first[car] + place;
      double moreKwh =
          Math.min(
              missingKwh,
              Math.min(
                  cars.capacityKwh(car, step) - energies.kwh(car, step),
                  roomKwh[step] - loadKwh[step]));
      if (moreKwh > NOISE_KWH && step != shunnedStep) {
        missingKwh -= raise(car, step, moreKwh);
      }
    }
    return missingKwh;
  }

  private double raise(int car, int step, double moreKwh) {
    List<Piece> before = piecesByStep.get(step).getOrDefault(car, List.of());
    double hadKwh = lift(car, step);
    place(car, step, hadKwh + moreKwh);
    if (energies.kwh(car, step) <= hadKwh + NOISE_KWH) {
      lift(car, step);
      before.forEach(piece -> headroom.take(piece.start(), piece.end(), piece.kw()));
      record(car, step, before);
    }
    return energies.kwh(car, step) - hadKwh;
  }

  @Override
  public void forEach(int car, Sink sink) {
    RunJoiner joiner = new RunJoiner(sink);
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      for (Piece piece : piecesByStep.get(step).getOrDefault(car, List.of())) {
        joiner.add(piece.start(), piece.end(), piece.kw());
      }
    }
    joiner.finish();
  }
}
