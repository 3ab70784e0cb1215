package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.control.MonthCosts;
import org.flexhedra.domain.internal.control.SiteStep;

/**
 * The headline figures of a live fleet, for its dashboard and the list of fleets: how many cars are
 * there, how many will not be ready, what the month has cost, and which limits are too low. {@link
 * LivePlanner} brings it up to date after each plan, so that pages need not add up the cars. It is
 * stored as JSON, so its fields must keep their names.
 *
 * @param atRisk the cars that will not be ready
 * @param month the month's costs, up to the last finished time step
 * @param settled those costs without the steps that a meter's reading may still correct
 * @param tightLimits the limits that are too low, the worst first
 */
public record Overview(
    int cars, int atRisk, Month month, MonthCosts settled, List<TightLimit> tightLimits) {
  static final Overview NONE =
      new Overview(
          0,
          0,
          new Month(0, 0, false, "", 0, 0, 0, List.of(), List.of()),
          MonthCosts.startingAt(0),
          List.of());
  private static final int OPEN_STEPS = 4;

  /** An overview that an earlier release stored has no tight limits. */
  public Overview {
    tightLimits = Objects.requireNonNullElse(tightLimits, List.of());
  }

  /**
   * What the fleet's charging has cost in a month, with any demand charge.
   *
   * @param until the second since the epoch up to which it counts
   * @param end the second at which the month ends
   * @param saving against uncontrolled charging
   * @param others what the month has cost in other currencies, which the figures here leave out
   * @param charges the demand charges within the cost
   */
  public record Month(
      long until,
      long end,
      boolean hasPrices,
      String currency,
      double energyKwh,
      double cost,
      double saving,
      List<OtherMoney> others,
      List<MonthCharge> charges) {
    /** A month that an earlier release stored has only one currency, and lists no charges. */
    public Month {
      others = Objects.requireNonNullElse(others, List.of());
      charges = Objects.requireNonNullElse(charges, List.of());
    }

    /** This month, or an empty one if it is over. */
    Month at(Instant now) {
      List<OtherMoney> current = othersAt(now.getEpochSecond());
      return now.getEpochSecond() < end
          ? new Month(until, end, hasPrices, currency, energyKwh, cost, saving, current, charges)
          : new Month(until, end, hasPrices, currency, 0, 0, 0, current, List.of());
    }

    private List<OtherMoney> othersAt(long second) {
      return others.stream().filter(other -> second < other.costs.monthEnd()).toList();
    }

    /** The cost without the demand charges. */
    public double energyCost() {
      return cost - charges.stream().mapToDouble(MonthCharge::amount).sum();
    }

    /** The same for uncontrolled charging. */
    public double uncontrolledEnergyCost() {
      return cost + saving - charges.stream().mapToDouble(MonthCharge::uncontrolledAmount).sum();
    }

    /** The energy that was paid for in any currency. */
    public double allEnergyKwh() {
      return energyKwh + others.stream().mapToDouble(other -> other.costs.energyKwh()).sum();
    }
  }

  /**
   * The part of a month in which prices were in another currency.
   *
   * @param cost with the demand charge of that time
   * @param costs to go on from, if prices come back to that currency
   */
  public record OtherMoney(String currency, double cost, double saving, MonthCosts costs) {}

  /** The overview after a round, whose cars and batteries have their new schedules. */
  Overview next(Site site, Decision decision, Policy policy, Goal goal, String stated) {
    List<Site.Member> members = decision.members();
    List<TightLimit> nowTight =
        decision.planning().map(planning -> planning.tightLimits().get()).orElse(tightLimits);
    long now = decision.horizon().openSecondOf(0);
    // Prices that name no currency are taken to be in the last one.
    String currency = stated.isEmpty() ? month.currency : stated;
    int present = 0;
    int atRiskNow = 0;
    for (Site.Member member : members) {
      present += member.session().isStationary() ? 0 : 1;
      atRiskNow += site.car(member.id()).shortKwh(member.session(), now) > 0 ? 1 : 0;
    }
    long until = site.past().underWay().start();
    // Most rounds come within a step, and a large fleet's sums take a while.
    if (until == month.until && !site.hasNewPolicy()) {
      return new Overview(present, atRiskNow, month, settled, nowTight);
    }
    List<SiteStep> steps = site.past().finished();
    List<MonthCosts.Stay> stays = staysAfter(settled.until(), site, members, policy);
    MonthCosts known = settled;
    List<OtherMoney> others = new ArrayList<>(month.othersAt(now));
    if (!month.currency.isEmpty() && !currency.equals(month.currency)) {
      OtherMoney closed = closed(steps, stays, goal.peaks(), policy.zone);
      long from = Math.max(closed.costs.until(), Math.min(until, month.until));
      known =
          others.stream()
              .filter(other -> other.currency.equals(currency))
              .findFirst()
              .map(other -> other.costs.resumedAt(from))
              .orElse(MonthCosts.startingAt(from));
      others.removeIf(other -> other.currency.equals(currency));
      if (closed.costs.energyKwh() != 0 || closed.cost != 0) {
        others.add(closed);
      }
    }
    MonthCosts older =
        known.after(
            steps.subList(0, Math.max(0, steps.size() - OPEN_STEPS)),
            stays,
            goal.peaks(),
            policy.zone);
    MonthCosts all = older.after(steps, stays, goal.peaks(), policy.zone);
    List<MonthCharge> charges =
        MonthCharge.listOf(goal.peaks(), all, policy, Instant.ofEpochSecond(now));
    double cost = all.cost() + charges.stream().mapToDouble(MonthCharge::amount).sum();
    double uncontrolled =
        all.uncontrolledCost()
            + charges.stream().mapToDouble(MonthCharge::uncontrolledAmount).sum();
    return new Overview(
        present,
        atRiskNow,
        new Month(
            until,
            all.monthEnd(),
            goal.hasCosts() || cost != 0,
            currency,
            all.energyKwh(),
            cost,
            uncontrolled - cost,
            List.copyOf(others),
            charges),
        older,
        nowTight);
  }

  /**
   * The month in its present currency, for when prices change to another. The step that was under
   * way in the last round still has the old prices, if it has finished since.
   */
  private OtherMoney closed(
      List<SiteStep> steps, List<MonthCosts.Stay> stays, PeakRules rules, ZoneId zone) {
    MonthCosts shown =
        settled.after(
            steps.stream().filter(step -> step.start() < month.until).toList(), stays, rules, zone);
    MonthCosts all =
        shown.after(
            steps.stream().filter(step -> step.start() <= month.until).toList(),
            stays,
            rules,
            zone);
    // The old policy is gone, so its demand charge is known only from the figures that were shown.
    boolean isSameMonth = all.monthEnd() == month.end;
    double demandCost = isSameMonth ? month.cost - shown.cost() : 0;
    double demandSaving = isSameMonth ? month.saving - shown.uncontrolledCost() + shown.cost() : 0;
    return new OtherMoney(
        month.currency,
        all.cost() + demandCost,
        all.uncontrolledCost() - all.cost() + demandSaving,
        all);
  }

  private static List<MonthCosts.Stay> staysAfter(
      long second, Site site, List<Site.Member> members, Policy policy) {
    Map<String, Session> present =
        members.stream().collect(Collectors.toMap(Site.Member::id, Site.Member::session));
    return site.cars().stream()
        .filter(car -> car.usage().drawn().stream().anyMatch(span -> span.end() > second))
        .flatMap(
            car ->
                Optional.ofNullable(present.get(car.id()))
                    .or(() -> car.session(policy))
                    .map(session -> new MonthCosts.Stay(session, car.usage()))
                    .stream())
        .toList();
  }
}
