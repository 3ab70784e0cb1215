package org.flexhedra.application.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * What an {@code activate} event asks of a live site, and whether the site can take that beside its
 * other calls. The service refuses an event by these rules when it comes, and the controller goes
 * by them when it takes the event up.
 */
public final class CallTerms {
  private static final int MOST_CALLS = 20;
  private static final Duration LONGEST_CALL = Duration.ofDays(1);

  /**
   * The terms as they count. No part of them lies in the past, apart from that of a call that has
   * begun.
   */
  public final Activation.Terms terms;

  private final Activation.@Nullable Terms old;
  private final Event event;
  private final Policy policy;
  private final long statedEnd;
  private final long now;

  /** {@code old} is the call that has the event's id already. */
  public CallTerms(Event event, Activation.@Nullable Terms old, Policy policy, Instant moment) {
    this.event = event;
    this.old = old;
    this.policy = policy;
    now = moment.getEpochSecond();
    statedEnd = secondOf(EventField.END).orElseThrow();
    boolean staysEnded = old != null && old.end() <= now && statedEnd <= now;
    long end = old != null && staysEnded ? old.end() : Math.max(now, statedEnd);
    long start =
        old != null && old.start() <= now
            ? old.start()
            : Math.max(now, secondOf(EventField.START).orElse(now));
    terms =
        new Activation.Terms(
            event.id(),
            Math.min(start, end),
            end,
            Double.parseDouble(event.field(EventField.CHANGE).orElseThrow()),
            event.field(EventField.REBOUND).map(Double::valueOf).orElse(null),
            event.happenedAt(moment));
  }

  private Optional<Long> secondOf(String field) {
    return event.field(field).map(Instant::parse).map(Instant::getEpochSecond);
  }

  /** Whether the event only says again what is known. */
  public boolean isRepeat() {
    return old != null && old.asksTheSameAs(terms);
  }

  /** Whether an event with a later time has replaced this one. */
  public boolean isOutdated() {
    return old != null && event.hasTime() && old.statedAt() > terms.statedAt();
  }

  /**
   * Why the site cannot take the call beside some others. It names the field, and gives the way
   * out.
   */
  public Optional<String> objection(Collection<Activation.Terms> calls) {
    List<Activation.Terms> others =
        calls.stream()
            .filter(other -> !other.id().equals(terms.id()) && other.end() > now)
            .toList();
    if (old != null && old.end() <= now) {
      return Optional.of(
          "id: the call "
              + UserText.quote(terms.id())
              + " ended at "
              + timeOf(old.end())
              + ", and its record stands. Give a new call a new id.");
    }
    if (old == null && statedEnd <= now) {
      return Optional.of(
          "end: "
              + timeOf(statedEnd)
              + " has passed. Give an end that lies ahead. Times are in "
              + Names.ofZone(policy.zone)
              + ".");
    }
    long planEnd =
        policy.horizonAt(Instant.ofEpochSecond(now), policy.settings.goal()).end().getEpochSecond();
    if (terms.end() > planEnd) {
      return Optional.of(
          "end: "
              + timeOf(statedEnd)
              + " is after the plan, which reaches to "
              + timeOf(planEnd)
              + ". Send the call later, or give the policy a longer horizon.");
    }
    if (terms.end() - terms.start() > LONGEST_CALL.toSeconds()) {
      return Optional.of(
          "end: "
              + timeOf(statedEnd)
              + " makes the call last over a day. End it sooner, and send another.");
    }
    if (others.size() >= MOST_CALLS) {
      return Optional.of(
          "id: the fleet has "
              + MOST_CALLS
              + " calls that have not ended, which is the most. Send "
              + UserText.quote(terms.id())
              + " once one is over.");
    }
    return others.stream()
        .filter(terms::overlaps)
        .findFirst()
        .map(
            other ->
                "start: the call overlaps "
                    + UserText.quote(other.id())
                    + ", which lasts from "
                    + timeOf(other.start())
                    + " to "
                    + timeOf(other.end())
                    + ". Choose other times, or send that id again with the whole change.");
  }

  private String timeOf(long second) {
    return Times.local(Instant.ofEpochSecond(second), policy.zone);
  }
}
