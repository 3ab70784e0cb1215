package org.flexhedra.application.internal.control;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Updates the record of one car from a message of its charger, so that the next plan starts from
 * what is really happening. The message may give the charger's status, confirm a charging profile,
 * or give the car's power or state of charge. Readings of power also show whether the car draws
 * less or more than it is allowed.
 */
final class ChargerReports {
  // A car may take this long to follow a lower limit.
  private static final long RESPONSE_SECONDS = 10;
  private static final long LONGEST_READING_SECONDS = 900;
  private static final long SHORTEST_MEAN_SECONDS = 60;

  /** The car after the event. */
  LiveCar car;

  private final Site site;
  private final Policy policy;
  private final CarFacts before;
  private final long now;

  /** The car has the event in its facts already, and {@code before} are its facts without. */
  ChargerReports(Site site, Policy policy, LiveCar car, CarFacts before, Event event, long now) {
    this.site = site;
    this.policy = policy;
    this.car = car;
    this.now = now;
    this.before = before.stay() == car.facts().stay() ? before : CarFacts.NONE;
    if (!car.facts().isPresent(now)) {
      return;
    }
    event.field(EventField.APPLIED).ifPresent(revision -> confirm(Long.parseLong(revision)));
    news(EventField.STATUS)
        .ifPresent(
            status ->
                setStatus(
                    ChargerState.Status.valueOf(status.text().toUpperCase(Locale.ROOT)),
                    status.time() / 1000));
    news(EventField.POWER).ifPresent(this::readPower);
    if (car.facts().ofThisStay(EventField.POWER).isEmpty() && site.closesTheLoop(policy)) {
      news(EventField.CHARGED).ifPresent(this::readMeanPower);
    }
    news(EventField.SOC_NOW).ifPresent(this::readStateOfCharge);
    if (event.fields().containsKey(EventField.POWER)) {
      site.justMeasured.add(car.id());
    }
  }

  /**
   * A field that this event has changed. An arrival also brings to life the updates that overtook
   * it.
   */
  private Optional<CarFacts.Value> news(String name) {
    return car.facts()
        .ofThisStay(name)
        .filter(
            value -> !before.hasArrived() || !before.ofThisStay(name).equals(Optional.of(value)));
  }

  private void confirm(long revision) {
    ChargerState charger = car.charger();
    SentProfiles sent = charger.profiles().isTracked() ? charger.profiles() : profilesSoFar(car);
    SentProfiles left = sent.applied(revision, now);
    long reportedAt =
        car.facts().ofThisStay(EventField.STATUS).map(CarFacts.Value::time).orElse(0L);
    // A charger that has just accepted its newest profile is neither offline nor refusing.
    boolean isBack =
        charger.status() != ChargerState.Status.FULL
            && sent.waitingSince().isPresent()
            && left.waitingSince().isEmpty()
            && news(EventField.APPLIED).filter(applied -> applied.time() >= reportedAt).isPresent();
    car = car.with((isBack ? charger.with(ChargerState.Status.OK) : charger).with(left));
  }

  /** What a charger holds whose profiles have counted as accepted once they were sent. */
  static SentProfiles profilesSoFar(LiveCar car) {
    Schedule schedule = car.schedule();
    return schedule == null
        ? SentProfiles.NONE_ACCEPTED
        : SentProfiles.accepted(schedule.runs(), schedule.since());
  }

  private void setStatus(ChargerState.Status status, long since) {
    ChargerState charger = car.charger();
    if (status == charger.status() || (status == ChargerState.Status.FULL && isFullAsPlanned())) {
      return;
    }
    SentProfiles profiles = charger.profiles();
    if (isCutOff(status) && !profiles.isTracked()) {
      Schedule schedule = car.schedule();
      boolean mayHaveMissedIt =
          status == ChargerState.Status.REFUSING || schedule == null || schedule.since() > since;
      profiles = mayHaveMissedIt ? SentProfiles.NONE_ACCEPTED : profilesSoFar(car);
    } else if (!isCutOff(status) && isCutOff(charger.status())) {
      site.toResend.add(car.id());
      profiles = policy.loop.confirms() ? profiles : SentProfiles.UNTRACKED;
    }
    car = car.with(charger.with(status).with(profiles));
  }

  private static boolean isCutOff(ChargerState.Status status) {
    return status == ChargerState.Status.OFFLINE || status == ChargerState.Status.REFUSING;
  }

  /** A car that discharges is full whenever its plan says so, and must still be planned. */
  private boolean isFullAsPlanned() {
    return car.session(policy)
        .filter(
            session ->
                session.canDischarge()
                    && car.usage().keptKwh(now, CarUsage.efficiencyOf(session))
                        >= session.minEnergyKwh() - PlanBasis.NOTICEABLE_KWH)
        .isPresent();
  }

  private void readPower(CarFacts.Value reading) {
    long second = Math.min(now, reading.time() / 1000);
    double kw = Double.parseDouble(reading.text());
    if (car.session(policy)
        .filter(session -> !MeterReading.isPlausiblePower(kw, session))
        .isPresent()) {
      String message =
          "The power_kw of "
              + UserText.quote(car.id())
              + " was left out, as that car cannot draw "
              + Numbers.plain(kw)
              + " kW. Give kW, not watts.";
      site.raise(new Alert(Alert.Kind.IGNORED_EVENT, car.id(), EventField.POWER, message, now));
      return;
    }
    if (kw >= Uptake.IDLE_KW
        && car.charger().status() == ChargerState.Status.FULL
        && news(EventField.STATUS).isEmpty()) {
      car = car.with(car.charger().with(ChargerState.Status.OK));
    }
    if (car.facts().ofThisStay(EventField.CHARGED).isEmpty()) {
      countEnergy(
          before.ofThisStay(EventField.POWER).map(earlier -> earlier.time() / 1000).orElse(0L),
          second,
          kw);
    }
    learn(second, second, kw);
  }

  /**
   * With no reading of energy, a power is taken to have held since the reading before it, or since
   * the car's limit last changed.
   */
  private void countEnergy(long previous, long second, double kw) {
    List<PowerSpan> assumed =
        PowerSpan.withPauses(
            car.usage().drawn(),
            Math.min(second, Math.max(previous, second - LONGEST_READING_SECONDS)),
            second + 1);
    PowerSpan last = assumed.get(assumed.size() - 1);
    long start = Math.max(last.start(), car.facts().arrivalTime() / 1000);
    if (Math.abs(last.kw() - kw) > 0.01 * Math.abs(kw) + Uptake.IDLE_KW / 2) {
      car = car.with(car.usage().measured(new PowerSpan(start, second, kw)));
    }
  }

  /** Two readings of energy tell the power between them, for a charger that reports none. */
  private void readMeanPower(CarFacts.Value reading) {
    before
        .ofThisStay(EventField.CHARGED)
        .ifPresent(
            earlier -> {
              long seconds = (reading.time() - earlier.time()) / 1000;
              double kwh = Double.parseDouble(reading.text()) - Double.parseDouble(earlier.text());
              long second = Math.min(now, reading.time() / 1000);
              if (seconds >= SHORTEST_MEAN_SECONDS && kwh >= 0) {
                learn(second - seconds, second, 3600 * kwh / seconds);
              }
            });
  }

  /** Compares a power with the car's limit, if that limit was known and the same throughout. */
  private void learn(long first, long last, double kw) {
    Schedule schedule = car.schedule();
    ChargerState charger = car.charger();
    Session session = car.session(policy).orElse(null);
    boolean isLimitKnown =
        !isCutOff(charger.status())
            && !(policy.loop.confirms() && charger.profiles().waitingSince().isPresent());
    if (schedule == null || session == null || first < schedule.since() || !isLimitKnown) {
      return;
    }
    List<PowerSpan> allowed = policy.chargers.drawn(session, schedule);
    DoubleSummaryStatistics limit = PowerSpan.rangeOf(allowed, first, last);
    double latelyKw =
        first - RESPONSE_SECONDS < schedule.since()
            ? Double.POSITIVE_INFINITY
            : PowerSpan.rangeOf(allowed, first - RESPONSE_SECONDS, last).getMax();
    if (limit.getMin() == limit.getMax()) {
      // A car that tapers by its curve is not slow.
      double efficiency = CarUsage.efficiencyOf(session);
      double curveKw =
          BatteryLevels.sureKw(
              session,
              car.usage().keptKwh(first, efficiency),
              car.usage().keptKwh(last, efficiency));
      car =
          car.with(
              charger.with(
                  charger
                      .uptake()
                      .after(
                          last,
                          kw,
                          Math.min(limit.getMax(), curveKw),
                          latelyKw,
                          session.maxPowerKw())));
    }
  }

  /** Corrects the state of charge on arrival, so that the stay's readings of energy still hold. */
  private void readStateOfCharge(CarFacts.Value reading) {
    Session session = car.session(policy).orElse(null);
    Optional<CarFacts.Value> capacity = car.facts().ofThisStay(Detail.BATTERY_KWH.column());
    if (session == null || capacity.isEmpty()) {
      String message =
          "The soc_now of "
              + UserText.quote(car.id())
              + " changed nothing, as the size of its battery is not known. Give its battery_kwh.";
      site.raise(new Alert(Alert.Kind.IGNORED_EVENT, car.id(), EventField.SOC_NOW, message, now));
      return;
    }
    long second = Math.min(now, reading.time() / 1000);
    double efficiency = CarUsage.efficiencyOf(session);
    double percentPerKwh = 100 * efficiency / Double.parseDouble(capacity.get().text());
    double socNow = Double.parseDouble(reading.text());
    double onArrival = socNow - percentPerKwh * car.usage().keptKwh(second, efficiency);
    // Cars report whole percents.
    boolean isKnown = car.facts().texts().containsKey(Detail.SOC.column());
    if (session
        .battery()
        .filter(battery -> isKnown && Math.abs(battery.soc() - onArrival) < 1)
        .isEmpty()) {
      double soc = Math.max(0, Math.min(100, onArrival));
      LiveCar corrected =
          car.with(
                  car.facts()
                      .withDerived(
                          Detail.SOC.column(),
                          soc,
                          car.facts().hasTrip() ? reading.time() : car.facts().arrivedAt()))
              .with(
                  soc == onArrival
                      ? car.usage()
                      : car.usage().keeping(second, (socNow - soc) / percentPerKwh, efficiency));
      car = corrected.session(policy).isPresent() ? corrected : car;
      site.basis.askForPlan();
    }
  }
}
