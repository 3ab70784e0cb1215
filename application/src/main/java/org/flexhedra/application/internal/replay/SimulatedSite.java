package org.flexhedra.application.internal.replay;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a charging site with imperfect chargers, cars and a meter, so that a {@link Replay} of
 * past sessions shows how the controller copes with real equipment. A {@link SiteSetup} says which
 * faults occur. The controller learns only what the equipment reports, and messages take time. The
 * site's own batteries obey at once.
 */
final class SimulatedSite implements ReplayedSite {
  private final LogEvents log;
  private final SiteSetup setup;
  private final @Nullable SimulatedMeter meter;
  private final Map<String, SimulatedCharger> pluggedIn = new LinkedHashMap<>();
  private final Map<String, List<PowerSpan>> ofBatteries = new TreeMap<>();
  private final Map<String, List<PowerSpan>> ofEndedStays = new HashMap<>();
  // The chargers of cars that have only just left, whose last load the meter has yet to report.
  private final List<SimulatedCharger> justLeft = new ArrayList<>();
  // Stays as the controller measured them. It never learns what a car would have taken.
  private final List<Session> departed = new ArrayList<>();
  // By id, the lines of each car and battery, as the controller has counted them.
  private final Map<String, LineUse> lineUses = new HashMap<>();
  private final Vehicles vehicles = new Vehicles();
  // By id, the profiles of announced stays, which their chargers get when they begin.
  private final Map<String, Waiting> waiting = new HashMap<>();
  private final long close;
  // The reports that reach the controller with its next round.
  private final List<Event> reports = new ArrayList<>();
  // All that was reported up to this second has been gathered.
  private long heardUntil;

  /** The site has a meter if the setup has an actual base load. */
  SimulatedSite(LogEvents log, SiteSetup setup, StepGoal real) {
    this.log = log;
    this.setup = setup;
    meter =
        setup.actualBaseLoad() == null
            ? null
            : new SimulatedMeter(
                real.circuits.site,
                PowerSpan.listOf(new FreePower(real).otherLoadKw(Circuits.CONNECTION)));
    close = real.horizon.openSecondOf(real.horizon.steps());
    heardUntil = real.horizon.openSecondOf(0) - 1;
  }

  @Override
  public List<Event> takeEventsUntil(Instant now, Consumer<Session> ended) {
    departed.forEach(ended);
    departed.clear();
    List<Event> events = new ArrayList<>(reports);
    reports.clear();
    justLeft.removeIf(charger -> charger.stay.departure().plusSeconds(60).isBefore(now));
    List<Session> arrived = new ArrayList<>();
    List<Session> left = new ArrayList<>();
    events.addAll(log.takeUntil(now, arrived::add, left::add));
    // A vehicle may come back in the second in which it leaves.
    List<Session> brief = left.stream().filter(stay -> !pluggedIn.containsKey(stay.id())).toList();
    left.stream().filter(stay -> !brief.contains(stay)).forEach(this::unplug);
    arrived.forEach(stay -> plugIn(stay, now).ifPresent(events::add));
    brief.forEach(this::unplug);
    return events;
  }

  private record Waiting(List<PowerSpan> runs, long revision) {}

  /** Returns what a vehicle says of its battery as it plugs in. */
  private Optional<Event> plugIn(Session logged, Instant now) {
    Session stay = vehicles.arriving(logged);
    SimulatedCharger charger = new SimulatedCharger(stay, setup, now.getEpochSecond());
    pluggedIn.put(stay.id(), charger);
    Optional.ofNullable(waiting.remove(stay.id()))
        .ifPresent(profile -> charger.send(profile.runs, profile.revision, now.getEpochSecond()));
    return stay.battery()
        .filter(Battery::hasTrip)
        .map(
            battery ->
                new Event(
                    Event.Type.UPDATE,
                    stay.id(),
                    now.toEpochMilli(),
                    true,
                    Map.of(Detail.SOC.column(), Double.toString(battery.soc()))));
  }

  private void unplug(Session stay) {
    SimulatedCharger charger = Objects.requireNonNull(pluggedIn.remove(stay.id()));
    justLeft.add(charger);
    vehicles.leaving(charger.stay, charger.drawn());
    ofEndedStays.put(stay.id(), charger.drawn());
  }

  private List<SimulatedMeter.Load> loads() {
    return Stream.concat(
            Stream.concat(pluggedIn.values().stream(), justLeft.stream())
                .map(charger -> loadOf(charger.stay.id(), charger.drawn())),
            ofBatteries.entrySet().stream()
                .map(battery -> loadOf(battery.getKey(), battery.getValue())))
        .toList();
  }

  private SimulatedMeter.Load loadOf(String id, List<PowerSpan> runs) {
    return new SimulatedMeter.Load(runs, lineUses.getOrDefault(id, LineUse.ALL));
  }

  @Override
  public long follow(Decision decision, Site known) {
    Revision revision = decision.revision();
    for (Revision.Change change : revision.changes()) {
      SimulatedCharger charger = pluggedIn.get(change.id());
      if (charger != null) {
        charger.send(change.after(), revision.number(), revision.plannedAt());
      } else if (known.car(change.id()).facts().hasTrip()) {
        waiting.put(change.id(), new Waiting(change.after(), revision.number()));
      } else {
        ofBatteries.put(
            change.id(),
            PowerSpan.replacedFrom(revision.plannedAt(), runsOf(change.id()), change.after()));
      }
    }
    decision.members().forEach(member -> lineUses.put(member.id(), member.lineUse()));
    departed.addAll(decision.departed());
    long due =
        decision.members().isEmpty() && meter == null
            ? Long.MAX_VALUE
            : decision.due().getEpochSecond();
    return runUntilReport(Math.min(Math.min(due, close), log.nextChange().getEpochSecond()));
  }

  /**
   * Lets time pass until a report reaches the controller, or else until {@code latest}. Returns the
   * second that is reached.
   */
  private long runUntilReport(long latest) {
    while (reports.isEmpty()) {
      long second =
          pluggedIn.values().stream()
              .mapToLong(charger -> charger.nextReportAfter(heardUntil))
              .reduce(
                  meter == null ? latest : meter.nextReportAfter(heardUntil, loads()), Math::min);
      if (second + SimulatedCharger.DELAY_SECONDS > latest) {
        heardUntil = Math.max(heardUntil, latest - SimulatedCharger.DELAY_SECONDS);
        return latest;
      }
      heardUntil = second;
      pluggedIn.values().forEach(charger -> charger.reportAt(second).ifPresent(reports::add));
      if (meter != null) {
        meter.reportAt(second, loads()).ifPresent(reports::add);
      }
    }
    return heardUntil + SimulatedCharger.DELAY_SECONDS;
  }

  @Override
  public List<PowerSpan> runsOf(String id) {
    SimulatedCharger charger = pluggedIn.get(id);
    return charger != null
        ? charger.drawn()
        : ofEndedStays.getOrDefault(id, ofBatteries.getOrDefault(id, List.of()));
  }
}
