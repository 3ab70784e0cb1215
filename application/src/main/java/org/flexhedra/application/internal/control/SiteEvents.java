package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Records a live site's meter readings and temporary power limits, so that plans know how much
 * power is left for the cars. From each reading it subtracts what the cars drew, to estimate the
 * other load, such as the building's. An event that is out of date or names an unknown circuit is
 * ignored, with an alert.
 */
public final class SiteEvents {
  /** The most temporary limits that a site may have at once. */
  public static final int MOST_LIMITS = 100;

  private static final long FRESH_POWER_SECONDS = 300;
  private static final long ENDED_LIMITS_KEPT_SECONDS = 3600;

  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final Supplier<StepGoal> forecast;
  private final Instant moment;
  private final long now;
  private final Circuits tree;

  /** {@code forecast} gives the policy's goal from now on. */
  SiteEvents(
      Site site,
      Policy policy,
      List<Site.Member> members,
      Supplier<StepGoal> forecast,
      Instant moment) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.forecast = forecast;
    this.moment = moment;
    now = moment.getEpochSecond();
    tree = policy.settings.goal().circuits();
  }

  /** Takes up some events, and forgets the meters and limits that no longer count. */
  void apply(List<Event> events) {
    for (Event event : events) {
      String name = event.field(EventField.CIRCUIT).orElse("");
      if (tree.numberOf(name) < 0) {
        ignore(event, "its circuit is no longer in the policy");
      } else if (event.field(EventField.REMOVED).filter(Boolean::parseBoolean).isPresent()) {
        site.reports = site.reports.keeping(meter -> !meter.circuit().equals(name), limit -> true);
      } else if (event.type() == Event.Type.METER) {
        read(event, name);
      } else {
        limit(event, name);
      }
    }
    for (TemporaryLimit limit : site.reports.limitsAfter(now)) {
      if (tree.numberOf(limit.circuit()) < 0) {
        site.raise(
            new Alert(
                Alert.Kind.IGNORED_EVENT,
                limit.id(),
                "limit",
                "The limit "
                    + UserText.quote(limit.id())
                    + " has ended, as its circuit is no longer in the policy.",
                now));
      }
    }
    for (Meter meter : site.reports.meters()) {
      if (!meter.lines().isEmpty()
          && !policy.limits.hasLinesAbove(tree.numberOf(meter.circuit()))) {
        site.reports = site.reports.with(meter.withLines(List.of()));
      }
    }
    site.reports =
        site.reports.keeping(
            meter -> tree.numberOf(meter.circuit()) >= 0,
            limit ->
                tree.numberOf(limit.circuit()) >= 0
                    && Math.max(limit.end(), limit.statedAt() / 1000)
                        > now - ENDED_LIMITS_KEPT_SECONDS);
  }

  private void ignore(Event event, String why) {
    boolean isMeter = event.type() == Event.Type.METER;
    String circuit = event.field(EventField.CIRCUIT).orElse("");
    String what =
        isMeter
            ? "A reading of the meter " + placeOf(circuit)
            : "The limit " + UserText.quote(event.id());
    site.raise(
        new Alert(
            Alert.Kind.IGNORED_EVENT,
            isMeter ? circuit : event.id(),
            Names.ofChoice(event.type()),
            what
                + " of "
                + Times.local(Instant.ofEpochSecond(event.time() / 1000), policy.zone)
                + " was ignored, as "
                + why
                + ".",
            now));
  }

  /** Where a meter is, in words. */
  static String placeOf(String circuit) {
    return circuit.isEmpty() ? "at the connection" : "of the circuit " + UserText.quote(circuit);
  }

  private void limit(Event event, String circuit) {
    TemporaryLimit limit = limitOf(event, circuit, moment);
    if (event.hasTime()
        && site.reports.limits().stream()
            .anyMatch(old -> old.id().equals(limit.id()) && old.statedAt() > limit.statedAt())) {
      ignore(event, "a later event has replaced it");
    } else if (limit.end() <= now
        && site.reports.limits().stream().noneMatch(old -> old.id().equals(limit.id()))) {
      ignore(event, "its end has passed");
    } else {
      site.reports = site.reports.with(limit);
    }
  }

  private static TemporaryLimit limitOf(Event event, String circuit, Instant moment) {
    long statedAt = event.happenedAt(moment);
    return new TemporaryLimit(
        event.id(),
        circuit,
        event
            .field(EventField.START)
            .map(Instant::parse)
            .map(Instant::getEpochSecond)
            .orElse(statedAt / 1000),
        Instant.parse(event.field(EventField.END).orElseThrow()).getEpochSecond(),
        Double.parseDouble(event.field(EventField.LIMIT).orElseThrow()),
        statedAt);
  }

  private void read(Event event, String name) {
    long statedAt = event.happenedAt(moment);
    Meter meter = site.reports.meterOf(name).orElse(null);
    if (event.hasTime() && statedAt < moment.toEpochMilli() - EventTimes.CLOCK_ERROR) {
      ignore(event, "it is too old to tell the present load. Check the meter's clock");
      return;
    }
    if (event.hasTime() && meter != null && statedAt < meter.last().statedAt()) {
      ignore(event, "a later one is known");
      return;
    }
    int circuit = tree.numberOf(name);
    Readings readings = new Readings(event, circuit, statedAt);
    Meter.Reading whole = readings.ofAllLines(meter);
    Meter read = after(meter, name, whole);
    site.justRead.merge(circuit, whole.totalKw(), Math::max);
    if (!whole.amps().isEmpty() && policy.limits.hasLinesAbove(circuit)) {
      List<Meter> lines = new ArrayList<>();
      for (int line = 0; line < SiteLimits.LINES; line++) {
        Meter before = read.lines().isEmpty() ? null : read.lines().get(line);
        lines.add(after(before, name, readings.ofLine(line, before)));
      }
      policy
          .limits
          .linesOf(circuit)
          .forEach(
              limit ->
                  site.justRead.merge(
                      limit, lines.get(policy.limits.lineOf(limit)).last().totalKw(), Math::max));
      read = read.withLines(lines);
    }
    site.reports = site.reports.with(read);
  }

  /** A meter after a reading, which may be its first. */
  private Meter after(@Nullable Meter meter, String circuit, Meter.Reading reading) {
    return (meter == null ? Meter.startingWith(circuit, reading) : meter)
        .after(reading, forecast.get().horizon.startSecondOf(0));
  }

  /** What one event of a meter tells of the other load: on all lines together, and on each. */
  private final class Readings {
    private final double totalKw;
    private final List<Double> amps;
    private final long statedAt;
    private final double forecastKw;
    private final List<Draw> draws;

    Readings(Event event, int circuit, long statedAt) {
      this.statedAt = statedAt;
      totalKw = Double.parseDouble(event.field(EventField.POWER).orElseThrow());
      amps =
          event.field(EventField.AMPS).stream()
              .flatMap(text -> Stream.of(text.split(",", -1)))
              .map(Double::valueOf)
              .toList();
      forecastKw = forecast.get().circuits.baseKw(circuit)[0];
      // A slow clock looks just like a late delivery, so the reading is of any time up to its
      // receipt.
      long first = statedAt / 1000 - Meter.LAG_SECONDS;
      long last = Math.min(now, event.receivedAt() > 0 ? event.receivedAt() / 1000 : now);
      draws =
          members.stream()
              .filter(member -> member.circuit() >= circuit && member.circuit() < tree.end(circuit))
              .map(member -> drawOf(site.car(member.id()), member, first, last))
              .toList();
    }

    Meter.Reading ofAllLines(@Nullable Meter before) {
      return lessCars(totalKw, forecastKw, draws, before);
    }

    /** The line is 0 for L1. */
    Meter.Reading ofLine(int line, @Nullable Meter before) {
      return lessCars(
          amps.get(line) * policy.limits.kwPerAmp(),
          forecastKw / SiteLimits.LINES,
          draws.stream()
              .filter(draw -> draw.member.lineUse().shareOn(line, false) > 0)
              .map(draw -> draw.on(line))
              .toList(),
          before);
    }

    /**
     * Takes the cars' own draw off a load. Where that draw is known only within a range, the
     * estimate of the other load moves no further than the range demands. Otherwise a car that is
     * slow to follow a lower limit would pass for more other load, and be lowered again.
     */
    private Meter.Reading lessCars(
        double loadKw, double expectedKw, List<Draw> ofCars, @Nullable Meter before) {
      double leastOtherKw = loadKw;
      long carsReadAt = now;
      double inFlightKw = 0;
      Map<String, Meter.Doubt> doubts = new TreeMap<>();
      for (Draw draw : ofCars) {
        String id = draw.member.id();
        leastOtherKw -= draw.mostKw;
        carsReadAt = Math.min(carsReadAt, draw.readAt);
        if (draw.mostKw > draw.leastKw) {
          doubts.put(id, new Meter.Doubt(draw.leastKw, draw.mostKw));
          inFlightKw +=
              site.car(id).charger().answers(now, policy) ? draw.mostKw - draw.leastKw : 0;
        }
      }
      double beforeKw = before == null ? expectedKw : before.last().otherKw();
      // Cars that draw less than was assumed or reported must not pass for generation.
      double floorKw = Math.min(Math.min(0, expectedKw), loadKw);
      double otherKw =
          Math.max(Math.max(floorKw, leastOtherKw), Math.min(beforeKw, leastOtherKw + inFlightKw));
      return new Meter.Reading(
          statedAt, now, loadKw, amps, expectedKw, leastOtherKw, doubts, otherKw, carsReadAt);
    }
  }

  /**
   * {@code readAt} is the time of the car's own reading, if the draw rests on an earlier one, and
   * else now.
   */
  private record Draw(Site.Member member, double leastKw, double mostKw, long readAt) {
    /** The part on one line. A car whose lines are not known may have drawn nothing there. */
    Draw on(int line) {
      LineUse use = member.lineUse();
      double share = use.shareOn(line, false);
      return new Draw(member, use.isKnown() ? share * leastKw : 0, share * mostKw, readAt);
    }
  }

  /** What a car may have drawn at some time from one second up to another. */
  private Draw drawOf(LiveCar car, Site.Member member, long first, long last) {
    ChargerState charger = car.charger();
    boolean isUncertain =
        charger.conditionAt(now, policy).isBooked
            || (policy.loop.confirms()
                && (charger.profiles().mayHaveNone()
                    || charger.profiles().waitingSince().isPresent()));
    List<PowerSpan> most =
        isUncertain ? Bookings.mostOf(car, member, policy, first) : car.usage().drawn();
    CarFacts.Value power = car.facts().ofThisStay(EventField.POWER).orElse(null);
    if (power != null && isCredible(car, member, power)) {
      double kw = Double.parseDouble(power.text());
      long readAt = power.time() / 1000;
      if (site.justMeasured.contains(car.id()) && readAt >= first) {
        return new Draw(member, kw, kw, now);
      }
      if (isStillTrue(car, most, readAt, first, last)) {
        return new Draw(member, kw, kw, readAt);
      }
    }
    DoubleSummaryStatistics range = PowerSpan.rangeOf(car.usage().drawn(), first, last);
    charger
        .profiles()
        .handoverSince(first)
        .ifPresent(
            handover -> DoubleStream.of(handover.leastKw(), handover.mostKw()).forEach(range));
    if (isUncertain) {
      range.combine(PowerSpan.rangeOf(most, first, last));
      range.combine(PowerSpan.rangeOf(charger.profiles().least(), first, last));
    }
    if (charger.conditionAt(now, policy).isBooked) {
      // Its car may be full by now.
      range.accept(0);
    }
    return new Draw(member, range.getMin(), range.getMax(), now);
  }

  /**
   * A power that is too high would make the other load look small. So one above the car's limit or
   * its rating counts only once that much is set aside for the car.
   */
  private static boolean isCredible(LiveCar car, Site.Member member, CarFacts.Value power) {
    Uptake uptake = car.charger().uptake();
    double kw = Double.parseDouble(power.text());
    boolean isOverLimit =
        uptake.streak() != null && uptake.streak().oddity() == Uptake.Oddity.TOO_MUCH;
    return MeterReading.isPlausiblePower(kw, member.session())
        && (kw <= uptake.overdrawnKw()
            || (!isOverLimit && kw <= 1.1 * member.session().maxPowerKw()));
  }

  /** Whether a car's reading of power is recent, and nothing has changed for the car since. */
  private boolean isStillTrue(
      LiveCar car, List<PowerSpan> most, long readAt, long first, long last) {
    Schedule schedule = car.schedule();
    if (schedule == null
        || car.charger().status() == ChargerState.Status.OFFLINE
        || (car.charger().status() == ChargerState.Status.FULL
            && car.facts()
                .ofThisStay(EventField.STATUS)
                .filter(status -> status.time() / 1000 >= readAt)
                .isPresent())
        || readAt < last - FRESH_POWER_SECONDS
        || readAt < schedule.since() + Meter.LAG_SECONDS
        || car.charger().profiles().handoverSince(readAt - Meter.LAG_SECONDS).isPresent()) {
      return false;
    }
    return Stream.of(schedule.runs(), car.charger().profiles().least())
            .allMatch(runs -> isConstant(runs, readAt - Meter.LAG_SECONDS, last))
        && isConstant(most, Math.max(first, readAt), last);
  }

  private static boolean isConstant(List<PowerSpan> runs, long first, long last) {
    DoubleSummaryStatistics range = PowerSpan.rangeOf(runs, Math.min(first, last), last);
    return range.getMin() == range.getMax();
  }
}
