package org.flexhedra.domain.internal.model.runs;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * Finds the fleet's peak power within each step, to the second. That peak can be above the step's
 * mean, because runs start and stop inside steps.
 */
public final class MomentaryLoad implements Runs.Sink {
  private static final int SHARES = 4;
  private static final int LEAST_CARS_PER_SHARE = 50_000;

  private final long startSecond;
  private final int stepSeconds;
  private final double[] changeAtStartKw;
  private final Changes[] inside;

  private MomentaryLoad(Cars cars) {
    startSecond = cars.horizon.startSecondOf(0);
    stepSeconds = cars.horizon.stepSeconds();
    changeAtStartKw = new double[cars.horizon.steps() + 1];
    inside = new Changes[cars.horizon.steps()];
    Arrays.setAll(inside, step -> new Changes(stepSeconds));
  }

  /** The fleet's greatest power within each step. */
  public static double[] peakKwPerStep(Cars cars, Runs runs) {
    List<MomentaryLoad> shares =
        Parallel.map(
            cars.size,
            Math.max(LEAST_CARS_PER_SHARE, cars.size / SHARES + 1),
            (from, to) -> {
              MomentaryLoad share = new MomentaryLoad(cars);
              for (int car = from; car < to; car++) {
                runs.forEach(car, share);
              }
              return share;
            });
    MomentaryLoad load = shares.isEmpty() ? new MomentaryLoad(cars) : shares.get(0);
    shares.stream().skip(1).forEach(load::add);
    double[] peakKw = new double[cars.horizon.steps()];
    double powerKw = 0;
    for (int step = 0; step < peakKw.length; step++) {
      powerKw += load.changeAtStartKw[step];
      peakKw[step] = Math.max(0, powerKw);
      for (double changeKw : load.inside[step].inOrder()) {
        powerKw += changeKw;
        peakKw[step] = Math.max(peakKw[step], powerKw);
      }
    }
    return peakKw;
  }

  @Override
  public void run(long fromSecond, long toSecond, double powerKw) {
    change(fromSecond - startSecond, powerKw);
    change(toSecond - startSecond, -powerKw);
  }

  private void add(MomentaryLoad other) {
    Vectors.addScaled(changeAtStartKw, 1, other.changeAtStartKw);
    for (int step = 0; step < inside.length; step++) {
      inside[step].addAll(other.inside[step]);
    }
  }

  private void change(long second, double kw) {
    int step = (int) (second / stepSeconds);
    int offset = (int) (second - (long) step * stepSeconds);
    if (offset == 0) {
      changeAtStartKw[step] += kw;
    } else {
      inside[step].add(offset, kw);
    }
  }

  /**
   * The changes of power inside one step. They are a list while they are few, and then an array
   * with an entry for each second.
   */
  private static final class Changes {
    private final int seconds;
    private double[] offsets = {};
    private double[] kw = {};
    private int size;
    private boolean dense;

    Changes(int seconds) {
      this.seconds = seconds;
    }

    void add(int offset, double changeKw) {
      if (!dense && size == kw.length) {
        makeRoom();
      }
      if (dense) {
        kw[offset] += changeKw;
      } else {
        offsets[size] = offset;
        kw[size++] = changeKw;
      }
    }

    void addAll(Changes other) {
      for (int i = 0; i < (other.dense ? seconds : other.size); i++) {
        add(other.dense ? i : (int) other.offsets[i], other.kw[i]);
      }
    }

    private void makeRoom() {
      if (4 * size < seconds) {
        offsets = Arrays.copyOf(offsets, 2 * size + 2);
        kw = Arrays.copyOf(kw, 2 * size + 2);
        return;
      }
      double[] bySecond = new double[seconds];
      for (int i = 0; i < size; i++) {
        bySecond[(int) offsets[i]] += kw[i];
      }
      kw = bySecond;
      dense = true;
    }

    /** The net change of power at each second that may have a change, in order of time. */
    double[] inOrder() {
      if (dense) {
        return kw;
      }
      double[] net = new double[size];
      int moments = 0;
      double previous = -1;
      for (int i : Orders.ascending(Arrays.copyOf(offsets, size))) {
        moments += offsets[i] == previous ? 0 : 1;
        previous = offsets[i];
        net[moments - 1] += kw[i];
      }
      return net;
    }
  }
}
