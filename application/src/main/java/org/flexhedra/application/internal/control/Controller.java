package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Steers one site: it takes events and a time, and returns schedules. It has no storage and no
 * threads. The service feeds it the events that chargers send, and a {@link Replay} feeds it a log.
 */
public final class Controller {
  private final Site site;

  /** The controller changes the site that it is given. */
  public Controller(Site site) {
    this.site = site;
  }

  public Site site() {
    return site;
  }

  /**
   * Takes up the events that have come since the last round, and plans what is left for each car.
   */
  public Decision decide(
      Policy policy, Surroundings surroundings, List<Event> events, Instant now) {
    long second = now.getEpochSecond();
    site.begin(policy);
    events.forEach(event -> site.apply(event, policy, now));
    Round round =
        new Round(
            site,
            policy,
            surroundings,
            site.present(policy, second, surroundings.keptUntil()),
            now);
    Revision revision =
        new Revision(++site.revision, second, round.changes, List.copyOf(site.gone));
    site.carsBefore.forEach(
        (id, before) ->
            site.cars.put(id, DefaultProfile.withClearings(before, site.car(id), revision)));
    raiseCarsAtRisk(round.members, second);
    site.finishAlerts(second);
    return new Decision(
        revision,
        site.carsBefore.keySet().stream().map(site::car).toList(),
        List.copyOf(site.forgotten),
        List.copyOf(site.departed),
        round.members,
        round.horizon,
        round.plan,
        round.problems,
        Optional.ofNullable(round.failure),
        round.tightLimits,
        Instant.ofEpochSecond(round.dueSecond));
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
