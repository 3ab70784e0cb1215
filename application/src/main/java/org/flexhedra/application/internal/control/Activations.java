package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.LoadBands;
import org.flexhedra.domain.internal.control.LoadSum;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.Uptake;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;

/**
 * Looks after a live site's calls to change its load during one {@link Round}. It takes up new
 * calls and fixes their baselines, gives the plan the {@link LoadBands} to follow, and then records
 * what the schedules deliver.
 */
final class Activations {
  // An operator is told of a call that gets less than this share in some minute.
  static final double ENOUGH_SHARE = 0.99;
  // The load of a finished step is stored in the next round, and needs the baseline until then.
  private static final long KEPT_STEPS = 2;
  private static final long LEAST_KEPT_SECONDS = 3600;

  private final Site site;
  private final Policy policy;
  private final List<Site.Member> members;
  private final SiteConditions conditions;
  private final Supplier<ReportedGoal> reported;
  private final Horizon horizon;
  private final Instant moment;
  private final long now;

  /** The horizon opens now, and {@code reported} gives the goal on it. */
  Activations(
      Site site,
      Policy policy,
      List<Site.Member> members,
      SiteConditions conditions,
      Supplier<ReportedGoal> reported,
      Horizon horizon,
      Instant moment) {
    this.site = site;
    this.policy = policy;
    this.members = members;
    this.conditions = conditions;
    this.reported = reported;
    this.horizon = horizon;
    this.moment = moment;
    now = moment.getEpochSecond();
  }

  /** Whether a call may have a say in the round that takes up these events. */
  static boolean mayBind(Site site, List<Event> events, long now) {
    return site.reports.activations().stream().anyMatch(call -> call.bindsUntil() > now)
        || events.stream().anyMatch(event -> event.type() == Event.Type.ACTIVATE);
  }

  /**
   * Takes up the calls and the connection's readings among some events. No car may have a new
   * schedule yet.
   */
  void apply(List<Event> events) {
    for (Event event : events) {
      if (event.type() == Event.Type.ACTIVATE) {
        take(event);
      } else if (event.type() == Event.Type.METER
          && event.field(EventField.CIRCUIT).orElse("").isEmpty()) {
        event
            .field(EventField.POWER)
            .ifPresent(
                kw ->
                    change(
                        call ->
                            call.metered(event.happenedAt(moment) / 1000, Double.parseDouble(kw))));
      }
    }
    long keptFrom = now - Math.max(LEAST_KEPT_SECONDS, KEPT_STEPS * horizon.stepSeconds());
    site.reports =
        site.reports.withActivations(
            site.reports.activations().stream()
                .filter(call -> call.reboundEnd() > keptFrom)
                .toList());
  }

  private void change(UnaryOperator<Activation> change) {
    site.reports =
        site.reports.withActivations(site.reports.activations().stream().map(change).toList());
  }

  private void take(Event event) {
    Activation old = site.reports.activation(event.id()).orElse(null);
    CallTerms call = new CallTerms(event, old == null ? null : old.terms(), policy, moment);
    if (call.isRepeat()) {
      return;
    }
    Optional<String> objection =
        call.isOutdated()
            ? Optional.of("time: a later event has replaced it.")
            : call.objection(site.reports.activations().stream().map(Activation::terms).toList());
    if (objection.isPresent()) {
      site.raise(
          new Alert(
              Alert.Kind.IGNORED_EVENT,
              event.id(),
              Names.ofChoice(event.type()),
              "The call " + UserText.quote(event.id()) + " was ignored for its " + objection.get(),
              now));
      return;
    }
    Activation.Baseline baseline = baselineOf(call.terms);
    site.reports =
        site.reports.with(
            old == null
                ? Activation.of(call.terms, baseline)
                : old.changedTo(call.terms, old.baseline().extendedBy(baseline)));
  }

  /** The position where there is one, and elsewhere the plan that stands. */
  private Activation.Baseline baselineOf(Activation.Terms terms) {
    long close = horizon.openSecondOf(horizon.steps());
    long start =
        horizon.openSecondOf(
            horizon.stepAtSecond(Math.min(close - 1, Math.max(now, terms.start()))));
    long reboundEnd = Math.min(close, terms.end() + Activation.REBOUND_SECONDS);
    long end = horizon.openSecondOf(horizon.stepAtSecond(reboundEnd - 1) + 1);
    List<PowerSpan> positionKw =
        PowerSpan.between(LoadSum.positionOf(reported.get().goal, horizon), start, end);
    LoadSum planned =
        siteLoad(
            LongStream.concat(piecesOf(terms, start, reboundEnd), LongStream.of(end)),
            this::asPlanned);
    List<PowerSpan> kw = planned.spans();
    for (PowerSpan bought : positionKw) {
      kw = PowerSpan.replaced(kw, bought);
    }
    long boughtSeconds =
        PowerSpan.between(positionKw, terms.start(), terms.end()).stream()
            .mapToLong(PowerSpan::seconds)
            .sum();
    return new Activation.Baseline(
        start, end, kw, !positionKw.isEmpty() && boughtSeconds == terms.end() - terms.start());
  }

  /**
   * The seconds that cut some time at each minute of a call, and at each step, where the load may
   * jump.
   */
  private LongStream piecesOf(Activation.Terms terms, long start, long reboundEnd) {
    return Stream.of(
            Activation.minuteSeconds(terms, reboundEnd),
            IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::startSecondOf),
            LongStream.of(start))
        .flatMapToLong(seconds -> seconds)
        .filter(second -> second >= start && second <= reboundEnd);
  }

  private LoadSum siteLoad(LongStream seconds, Function<LiveCar, List<PowerSpan>> loadOf) {
    LoadSum sum = new LoadSum(seconds);
    LoadSum.otherLoadsOf(reported.get().goal, horizon).forEach(sum::add);
    site.cars.values().forEach(car -> sum.add(loadOf.apply(car)));
    return sum;
  }

  /**
   * What a car will draw once it is given any power that is held back until other chargers confirm.
   */
  private List<PowerSpan> asPlanned(LiveCar car) {
    Schedule schedule = car.schedule();
    return schedule == null || schedule.planned() == null
        ? car.usage().drawn()
        : PowerSpan.replacedFrom(
            now,
            car.usage().drawn(),
            car.charger().expected(schedule.plannedFrom(now), now, policy));
  }

  /** The bands for a plan of the steered cars, if a call has a say in it. */
  Optional<LoadBands> bandsOn(StepGoal goal) {
    List<Activation> binding =
        site.reports.activations().stream().filter(call -> call.bindsUntil() > now).toList();
    return binding.isEmpty()
        ? Optional.empty()
        : Optional.of(new LoadBands(binding, goal, this::addUnplanned));
  }

  /**
   * Adds the other load, the cars that cannot be steered, and by how much the steered cars' draw
   * differs from their runs, as through their chargers' rounding.
   */
  private void addUnplanned(LoadSum sum) {
    LoadSum.otherLoadsOf(reported.get().goal, horizon).forEach(sum::add);
    site.cars.values().forEach(car -> sum.add(asPlanned(car)));
    SlowCars slowCars = new SlowCars(site, members, policy);
    for (Site.Member member : conditions.steered()) {
      Schedule schedule = site.car(member.id()).schedule();
      sum.subtract(
          schedule == null
              ? List.of()
              : slowCars.asPlanned(member.id(), schedule.plannedFrom(now)));
    }
  }

  /**
   * Records what the schedules deliver from now on, and raises the alerts. After a plan, it also
   * makes the promises that are open.
   */
  void record(boolean hasPlanned, boolean hasChanges) {
    change(
        call -> {
          long from = call.minuteAt(now);
          if (from >= call.reboundEnd()) {
            return call.isAnswered() ? call : call.answered(call.terms().end(), List.of());
          }
          Supplier<LongStream> minutes = () -> piecesOf(call.terms(), from, call.reboundEnd());
          Activation answered =
              hasPlanned && !call.isAnswered()
                  ? call.answered(from, siteLoad(minutes.get(), this::asPlanned).spans())
                  : call;
          return hasPlanned || hasChanges || !call.isAnswered()
              ? answered.scheduled(
                  from, siteLoad(minutes.get(), car -> car.usage().drawn()).spans())
              : answered;
        });
    site.reports.activations().stream().filter(Activation::isAnswered).forEach(this::raiseIfMissed);
  }

  private void raiseIfMissed(Activation call) {
    String name = "The call " + UserText.quote(call.id());
    double changeKw = call.terms().changeKw();
    call.minutes().stream()
        .filter(minute -> minute.end() > now && minute.deliveredKw() / changeKw < ENOUGH_SHARE)
        .min(Comparator.comparingDouble(minute -> minute.deliveredKw() / changeKw))
        .ifPresent(
            minute ->
                raise(
                    call,
                    "",
                    name
                        + " asks for a "
                        + (changeKw < 0 ? "cut" : "raise")
                        + " of "
                        + Numbers.rounded(Math.abs(changeKw))
                        + " kW, and gets only "
                        + Numbers.rounded(Math.abs(call.countedKw(minute.deliveredKw())))
                        + " kW at "
                        + policy.minuteOf(minute.start())
                        + ". Drivers, limits and the rebound come first."));
    Double reboundKw = call.terms().reboundKw();
    if (reboundKw != null) {
      call.reboundMinutes().stream()
          .filter(
              minute ->
                  minute.end() > now
                      && Math.abs(minute.deliveredKw()) > reboundKw + Uptake.IDLE_KW
                      && !hasLaterCall(call, minute.end()))
          .max(Comparator.comparingDouble(minute -> Math.abs(minute.deliveredKw())))
          .ifPresent(
              minute ->
                  raise(
                      call,
                      EventField.REBOUND,
                      name
                          + " allows a rebound of "
                          + Numbers.rounded(reboundKw)
                          + " kW, and the load is "
                          + Numbers.rounded(Math.abs(minute.deliveredKw()))
                          + " kW from the baseline at "
                          + policy.minuteOf(minute.start())
                          + ". Drivers and limits come first."));
    }
  }

  /** Whether a later call has taken over from a call's rebound by some second. */
  private boolean hasLaterCall(Activation call, long second) {
    return site.reports.activations().stream()
        .anyMatch(
            other ->
                other.terms().start() > call.terms().start()
                    && other.terms().start() < second
                    && other.bindsUntil() > second - 60);
  }

  private void raise(Activation call, String topic, String message) {
    site.raise(new Alert(Alert.Kind.ACTIVATION, call.id(), topic, message, now));
  }
}
