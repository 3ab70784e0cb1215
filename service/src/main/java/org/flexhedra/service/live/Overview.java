package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.live.MonthCosts;
import org.flexhedra.domain.internal.live.SiteStep;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.live.Policy;

/**
 * A live fleet's headline figures, as of its last revision. It is stored under these names.
 *
 * @param atRisk the cars that will not be ready
 * @param month up to the last finished step
 * @param settled the same, without the steps that a meter's reading may still correct
 */
public record Overview(int cars, int atRisk, Month month, MonthCosts settled) {
  static final Overview NONE =
      new Overview(0, 0, new Month(0, 0, false, "", 0, 0, 0), MonthCosts.startingAt(0));
  private static final int OPEN_STEPS = 4;

  /**
   * What the fleet's charging has cost in a month, with any demand charge.
   *
   * @param until the second since the epoch up to which it counts
   * @param end the same for the end of the month
   * @param saving against uncontrolled charging
   */
  public record Month(
      long until,
      long end,
      boolean hasPrices,
      String currency,
      double energyKwh,
      double cost,
      double saving) {
    /** This month, or an empty one if it is over. */
    Month at(Instant now) {
      return now.getEpochSecond() < end
          ? this
          : new Month(until, end, hasPrices, currency, 0, 0, 0);
    }
  }

  /** The overview after a round, whose cars and batteries have their new schedules. */
  Overview next(
      Site site,
      List<Site.Member> members,
      Policy policy,
      Goal goal,
      String stated,
      Horizon ahead) {
    long now = ahead.openSecondOf(0);
    // Prices that name no currency are taken to be in the last one.
    String currency = stated.isEmpty() ? month.currency : stated;
    int present = 0;
    int atRiskNow = 0;
    for (Site.Member member : members) {
      present += member.session().isStationary() ? 0 : 1;
      double shortKwh = site.car(member.id()).shortKwh(member.session(), now);
      if (shortKwh > 0) {
        atRiskNow++;
        site.raise(Alert.atRisk(member.id(), shortKwh, now));
      }
    }
    long until = site.past.underWay().start();
    // Most rounds come within a step, and a large fleet's sums take a while.
    if (until == month.until && !site.hasNewPolicy) {
      return new Overview(present, atRiskNow, month, settled);
    }
    boolean isOtherMoney = !month.currency.isEmpty() && !currency.equals(month.currency);
    MonthCosts known = isOtherMoney ? MonthCosts.startingAt(until) : settled;
    List<SiteStep> steps = site.past.finished();
    List<MonthCosts.Stay> stays = staysAfter(known.until(), site, members, policy);
    MonthCosts older =
        known.after(steps.subList(0, Math.max(0, steps.size() - OPEN_STEPS)), stays, policy.zone);
    MonthCosts all = older.after(steps, stays, policy.zone);
    double paidKw = policy.peakSoFarKw(Instant.ofEpochSecond(now));
    double cost = all.cost() + goal.demandCharge() * Math.max(paidKw, all.peakKw());
    double uncontrolled =
        all.uncontrolledCost() + goal.demandCharge() * Math.max(paidKw, all.uncontrolledPeakKw());
    return new Overview(
        present,
        atRiskNow,
        new Month(
            until,
            all.monthEnd(),
            goal.hasCosts(),
            currency,
            all.energyKwh(),
            cost,
            uncontrolled - cost),
        older);
  }

  private static List<MonthCosts.Stay> staysAfter(
      long second, Site site, List<Site.Member> members, Policy policy) {
    Map<String, Session> present =
        members.stream().collect(Collectors.toMap(Site.Member::id, Site.Member::session));
    return site.cars.values().stream()
        .filter(car -> car.usage().drawn().stream().anyMatch(piece -> piece.end() > second))
        .flatMap(
            car ->
                Optional.ofNullable(present.get(car.id()))
                    .or(() -> car.session(policy))
                    .map(session -> new MonthCosts.Stay(session, car.usage()))
                    .stream())
        .toList();
  }
}
