package org.flexhedra.service.live;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Bookings;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.service.live.RiskCause.Kind;

/**
 * Finds out, for the operator's dashboard, which power limits keep a car from getting its energy,
 * and what else uses up the power under them. That can be more building load than was forecast, a
 * charger that does not obey, or a car of a higher priority. {@link RiskCauses} calls it.
 */
final class LimitCauses {
  private final SiteLoads loads;
  private final Circuits tree;
  private final Policy policy;
  private final Site site;
  private final long planEnd;
  private final Map<String, List<TightLimit>> findings;
  private final List<Site.Member> unsteered;

  /** The cars that can be steered, with the highest priority first. */
  private final List<Site.Member> ranked;

  LimitCauses(
      SiteLoads loads,
      Overview overview,
      Policy policy,
      Site site,
      List<Site.Member> cars,
      long planEnd) {
    this.loads = loads;
    this.policy = policy;
    this.site = site;
    this.planEnd = planEnd;
    tree = loads.loads.tree;
    findings =
        overview.tightLimits().stream()
            .map(this::withKeptFree)
            .collect(Collectors.groupingBy(TightLimit::circuit));
    Predicate<Site.Member> isBooked =
        car -> site.car(car.id()).charger().conditionAt(loads.now, policy).isBooked;
    unsteered = cars.stream().filter(isBooked).toList();
    ranked =
        cars.stream()
            .filter(isBooked.negate())
            .sorted(
                Comparator.comparingInt((Site.Member car) -> car.session().priority()).reversed())
            .toList();
  }

  /** The plan knows the limits only with the power that is kept free taken off. */
  private TightLimit withKeptFree(TightLimit limit) {
    int circuit = tree.numberOf(limit.circuit());
    double keptKw = circuit < 0 ? 0 : policy.keptFree.kwUnder(circuit);
    double keptA = circuit == Circuits.CONNECTION ? policy.keptFree.headroomA() : 0;
    return new TightLimit(
        limit.circuit(),
        limit.from(),
        limit.to(),
        limit.enoughKw() + Math.ceil(10 * keptKw) / 10,
        limit.mayNeedMore(),
        limit.isInAmperes() ? limit.enoughA() + Math.ceil(10 * keptA) / 10 : 0);
  }

  /**
   * The causes for a car that is there between two seconds. Less energy than {@code leastKwh} is no
   * cause.
   */
  List<RiskCause> of(Site.Member car, long from, long to, double leastKwh) {
    List<RiskCause> causes = new ArrayList<>();
    List<Integer> tight = tightLimits(car, from, to);
    for (int limit : tight) {
      String name = tree.name(policy.limits.circuitOf(limit));
      String line = policy.limits.isLine(limit) ? "L" + (policy.limits.lineOf(limit) + 1) : "";
      List<TemporaryLimit> temporary =
          line.isEmpty() ? loads.lowerLimits(limit, from, to).toList() : List.of();
      temporary.forEach(
          own -> causes.add(new RiskCause(Kind.TEMPORARY_LIMIT, name, line, null, own)));
      Optional<TightLimit> finding = findingOf(limit, from, to);
      if (temporary.isEmpty()
          || finding
              .filter(
                  found ->
                      loads.policyLimitsKw(limit, from, to).anyMatch(kw -> kw < found.enoughKw()))
              .isPresent()) {
        causes.add(new RiskCause(Kind.LIMIT, name, line, finding.orElse(null), null));
      }
      if (loads.unforeseenKwh(limit, from, to) > leastKwh) {
        causes.add(new RiskCause(Kind.METERED_LOAD, name, line, null, null));
      }
    }
    Predicate<Site.Member> sharesALimit =
        other -> other.uses().stream().anyMatch(use -> tight.contains(use.limit()));
    if (unsteered.stream()
        .filter(sharesALimit)
        .anyMatch(
            other ->
                drawsBetween(
                    Bookings.mostOf(site.car(other.id()), other, policy, from), from, to))) {
      causes.add(RiskCause.of(Kind.OTHER_CHARGER));
    }
    if (ranked.stream()
        .takeWhile(other -> other.session().priority() > car.session().priority())
        .filter(sharesALimit)
        .anyMatch(other -> drawsBetween(site.car(other.id()).usage().drawn(), from, to))) {
      causes.add(RiskCause.of(Kind.PRIORITY));
    }
    return causes;
  }

  private static boolean drawsBetween(List<PowerSpan> spans, long from, long to) {
    return spans.stream().anyMatch(span -> span.kw() > 0 && span.start() < to && span.end() > from);
  }

  private Optional<TightLimit> findingOf(int limit, long from, long to) {
    return findings.getOrDefault(tree.name(policy.limits.circuitOf(limit)), List.of()).stream()
        .filter(
            found ->
                found.isInAmperes() == policy.limits.isLine(limit)
                    && found.from() < to
                    && found.to() > from)
        .findFirst();
  }

  /**
   * The limits of a car that the plan found too low during its stay, or else the tightest. Of the
   * lines of one limit in amperes, only the car's fullest counts.
   */
  private List<Integer> tightLimits(Site.Member car, long from, long to) {
    List<Integer> found =
        car.uses().stream()
            .filter(use -> findingOf(use.limit(), from, to).isPresent())
            .collect(
                Collectors.groupingBy(
                    use -> findingOf(use.limit(), from, to),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()
            .stream()
            .map(
                uses ->
                    loads
                        .loads
                        .tightest(uses, from, to, Double.POSITIVE_INFINITY)
                        .orElse(uses.get(0).limit()))
            .toList();
    if (!found.isEmpty()) {
      return found;
    }
    // The steps' means show neither a full fuse within a step, nor the time after the plan.
    double enoughKw =
        policy.settings.hardLimit() || to > planEnd
            ? Double.POSITIVE_INFINITY
            : car.charged().maxPowerKw();
    return loads.loads.tightest(car.uses(), from, to, enoughKw).stream().toList();
  }
}
