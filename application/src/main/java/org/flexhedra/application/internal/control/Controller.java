package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.domain.internal.control.Schedule;

/**
 * Decides when and how fast each car at one site charges, and revises that as cars come and go.
 * Each call takes the latest events, such as arrivals and meter readings, and returns the schedules
 * to send to the chargers. It has no storage and no threads, so the same code serves real chargers
 * and simulations of past sessions.
 *
 * <p>One call is a <em>round</em>, and most rounds make a new plan. A round makes none if its
 * events are readings that leave the last plan good. It also makes none if cars must be slowed at
 * once to keep a limit, and the plan then follows in the next round.
 */
public final class Controller {
  // Lowering must not put a plan off for ever, however often the load jumps.
  private static final long LONGEST_DELAY_SECONDS = 10;

  private final Site site;
  private long lastRoundSecond;
  private long unplannedSince;
  // When the last round asked to be woken, to look after a charger or a meter that is silent.
  private long wakeSecond = Long.MAX_VALUE;

  /** The controller changes the site that it is given. */
  public Controller(Site site) {
    this.site = site;
  }

  public Site site() {
    return site;
  }

  /** Has the next round make a plan whatever its events are, as when the prices have changed. */
  public void askForPlan() {
    site.basis.dueSecond = 0;
  }

  /**
   * Takes up the events that have come since the last round, and brings the cars' schedules up to
   * date.
   */
  public Decision decide(
      Policy policy, Surroundings surroundings, List<Event> events, Instant now) {
    long second = now.getEpochSecond();
    Alerts alertsBefore = site.alerts;
    site.begin(policy);
    events.forEach(event -> site.apply(event, policy, now));
    Guesses.makeAll(site, policy, surroundings.history());
    // A call starts at its second, and so cannot wait for a whole step.
    Round round =
        policy.settings.wholeSteps() && Activations.mayBind(site, events, second)
            ? new Round(site, policy.offWholeSteps(), surroundings.offWholeSteps(), events, now)
            : new Round(site, policy, surroundings, events, now);
    noteDrift(round.members, second);

    int waiting = site.reports.unplanned();
    boolean isNews =
        (events.isEmpty() && second < wakeSecond)
            || waiting > 0
            || site.hasNewPolicy
            || second >= site.basis.dueSecond
            || !site.gone.isEmpty()
            || site.basis.hasOtherChargers(round.conditions)
            || !events.stream().allMatch(event -> isReading(event, policy));
    boolean needsPlan = isNews || site.basis.isOutdatedBy(round.conditions);
    unplannedSince = waiting > 0 ? unplannedSince : second;
    boolean putsPlanOff =
        needsPlan
            && (waiting == 0 || !events.isEmpty())
            && second - unplannedSince < LONGEST_DELAY_SECONDS
            && round.mustLowerAtOnce();
    Optional<Decision.Planning> planning =
        needsPlan && !putsPlanOff ? Optional.of(round.plan()) : Optional.empty();
    List<Revision.Change> changes = planning.isPresent() ? round.changes() : round.adjust();
    site.reports =
        site.reports.withUnplanned(putsPlanOff ? Math.max(1, waiting + events.size()) : 0);

    site.followTrips(round.members, policy, second);
    round.activations.record(
        planning.isPresent(), !changes.isEmpty() || !site.carsBefore.isEmpty());
    raiseCarsAtRisk(round.members, second);
    site.finishAlerts(second);
    boolean isNew =
        isNews || !changes.isEmpty() || !alertsBefore.subjects().equals(site.alerts.subjects());
    Revision revision =
        new Revision(
            isNew ? ++site.revision : site.revision, second, changes, List.copyOf(site.gone));
    site.carsBefore.forEach(
        (id, before) ->
            site.cars.put(id, DefaultProfile.withClearings(before, site.car(id), revision)));
    wakeSecond = round.conditions.nextChangeSecond();
    long dueSecond = putsPlanOff ? second : Math.min(site.basis.dueSecond, wakeSecond);
    return new Decision(
        revision,
        isNew,
        site.carsBefore.keySet().stream().map(site::car).toList(),
        List.copyOf(site.forgotten),
        List.copyOf(site.departed),
        round.members,
        round.horizon,
        planning,
        Instant.ofEpochSecond(dueSecond));
  }

  /**
   * Whether an event only tells how things stand. A site that reports nothing but energies has each
   * of them planned.
   */
  private boolean isReading(Event event, Policy policy) {
    Set<String> names = event.fields().keySet();
    return event.type() == Event.Type.METER
        || (event.type() == Event.Type.UPDATE
            && names.stream()
                .allMatch(
                    name ->
                        name.equals(EventField.CHARGED) || EventField.OF_THE_MOMENT.contains(name))
            && (site.closesTheLoop(policy)
                || !Collections.disjoint(names, EventField.OF_THE_MOMENT)));
  }

  /**
   * Cars drift from their plan where a reading corrects them, and while some of their power is held
   * back.
   */
  private void noteDrift(List<Site.Member> members, long now) {
    for (Site.Member member : members) {
      LiveCar car = site.car(member.id());
      LiveCar before = site.carsBefore.get(member.id());
      Schedule schedule = car.schedule();
      if (before != null) {
        site.basis.drift(
            car.id(),
            car.usage().keptKwh(now, member.efficiency())
                - before.usage().keptKwh(now, member.efficiency()));
      }
      if (schedule != null && lastRoundSecond > 0) {
        site.basis.drift(car.id(), -schedule.heldBackKwh(lastRoundSecond, now));
      }
    }
    lastRoundSecond = now;
  }

  private void raiseCarsAtRisk(List<Site.Member> members, long now) {
    for (Site.Member member : members) {
      double shortKwh = site.car(member.id()).shortKwh(member.session(), now);
      if (shortKwh > 0) {
        site.raise(Alert.atRisk(member.id(), shortKwh, now));
      }
    }
  }
}
