package org.flexhedra.domain.internal.checking.proof;

import java.time.Instant;
import java.util.Optional;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a stored plan asks nothing impossible of any single car, such as charging after it
 * has left, above its highest power, or beyond a full battery. It is one of the checks of {@link
 * Audit}.
 *
 * <p>It goes through each car's <em>runs</em>, times of constant power. It also adds the runs up by
 * time step, for the other checks.
 */
final class RunAudit {
  private final Cars cars;
  private final Runs runs;
  private final StepEnergies energies;
  private final @Nullable BatteryBounds bands;

  private RunAudit(Cars cars, Runs runs) {
    this.cars = cars;
    this.runs = runs;
    energies = new StepEnergies(cars);
    bands = cars.followsLevels() ? BatteryBounds.orCharging(cars) : null;
  }

  /**
   * Checks the runs, and returns each car's energy in each step. The caller checks that each car
   * gets enough.
   */
  static StepEnergies energiesOf(Cars cars, Runs runs) {
    RunAudit audit = new RunAudit(cars, runs);
    // Each part gives its first flaw, so that the first of all is the same on any number of cores.
    Parallel.map(cars.size, 8192, audit::firstFlaw).stream()
        .flatMap(Optional::stream)
        .findFirst()
        .ifPresent(
            flaw -> {
              throw flaw;
            });
    return audit.energies;
  }

  private Optional<AuditFailure> firstFlaw(int from, int to) {
    try {
      for (int car = from; car < to; car++) {
        new OneCar(car).check();
      }
      return Optional.empty();
    } catch (AuditFailure flaw) {
      return Optional.of(flaw);
    }
  }

  private final class OneCar implements Runs.Sink {
    private final int car;
    private final double slackKwh;
    private long freeFrom = Long.MIN_VALUE;
    private double levelKwh;
    private boolean isAllAtMinimum = true;

    OneCar(int car) {
      this.car = car;
      slackKwh = FileRounding.carKwh(cars, car);
      levelKwh = bands == null ? 0 : StateOfCharge.arrivalKwh(bands, cars, car, runs);
    }

    void check() {
      runs.forEach(car, this);
      double mostKwh = bands == null ? cars.mostKwh[car] : bands.endMostKwh[car];
      // Runs at the minimum power can only be shortened, and by whole seconds.
      double secondKwh = isAllAtMinimum ? cars.minPowerKw(car) / 3600 : 0;
      AuditFailure.unless(
          levelKwh <= mostKwh + Math.max(slackKwh, secondKwh),
          () ->
              name()
                  + " gets "
                  + Numbers.rounded((levelKwh - mostKwh) / cars.efficiency(car))
                  + " kWh more than it can take.");
    }

    @Override
    public void run(long start, long end, double kw) {
      // A margin ends on a second that rests on an energy's last decimals.
      long latest = cars.toSecond(car, cars.last[car]) + (cars.rules.marginSeconds() > 0 ? 1 : 0);
      require(
          start >= cars.fromSecond(car, cars.first[car])
              && end <= Math.min(latest, cars.fleet.departureSecond(cars.session[car])),
          start,
          "is outside the time in which it may run");
      require(
          start >= freeFrom && end > start, start, "overlaps the one before it, or has no length");
      require(
          Math.abs(kw)
              <= (kw < 0 ? cars.maxDischargeKw(car) : cars.maxPowerKw(car)) * (1 + 1e-8)
                  + 2 * FileRounding.LAST_DECIMAL,
          start,
          "is above its maximum power");
      require(
          Math.abs(kw)
              >= (kw < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car))
                  - 2 * FileRounding.LAST_DECIMAL,
          start,
          "is below its minimum power");
      freeFrom = end;
      isAllAtMinimum &= kw <= cars.minPowerKw(car) + 2 * FileRounding.LAST_DECIMAL;
      double kwh = kw * (end - start) / 3600;
      require(
          cars.isUnderCurve(car, levelKwh, kwh, (end - start) / 3600.0, slackKwh),
          start,
          "is above its charging curve");
      levelKwh += bands == null ? kwh : bands.rise(car, kwh);
      require(
          bands == null
              || bands.outKw[car] == 0
              || (levelKwh >= bands.floorKwh[car] - slackKwh
                  && levelKwh <= bands.ceilingKwh[car] + slackKwh),
          start,
          "takes its battery beyond its lowest or highest state of charge");
      for (int step = Math.min(cars.last[car], cars.horizon.stepAtSecond(start));
          step <= cars.last[car] && cars.horizon.startSecondOf(step) < end;
          step++) {
        require(energies.kwh(car, step) * kw >= 0, start, "turns within a step");
        long seconds =
            (step == cars.last[car] ? end : Math.min(end, cars.horizon.startSecondOf(step + 1)))
                - Math.max(start, cars.horizon.startSecondOf(step));
        energies.set(car, step, energies.kwh(car, step) + kw * seconds / 3600);
      }
    }

    private void require(boolean holds, long start, String fault) {
      if (!holds) {
        throw new AuditFailure(
            "The run of "
                + name()
                + " from "
                + Times.local(Instant.ofEpochSecond(start), cars.horizon.zone())
                + " "
                + fault
                + ".");
      }
    }

    private String name() {
      return Audit.quoted(cars.id(car));
    }
  }
}
