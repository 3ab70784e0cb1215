package org.flexhedra.service.live;

import java.util.ArrayList;
import java.util.Comparator;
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
  private final Map<String, TightLimit> findings;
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
            .collect(Collectors.toMap(TightLimit::circuit, this::withHeadroom));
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

  /** The plan knows the connection's limit only with the headroom taken off. */
  private TightLimit withHeadroom(TightLimit limit) {
    double headroomKw = limit.circuit().isEmpty() ? policy.loop.headroomKw() : 0;
    return new TightLimit(
        limit.circuit(),
        limit.from(),
        limit.to(),
        limit.enoughKw() + Math.ceil(10 * headroomKw) / 10,
        limit.mayNeedMore());
  }

  /**
   * The causes for a car that is there between two seconds. Less energy than {@code leastKwh} is no
   * cause.
   */
  List<RiskCause> of(Site.Member car, long from, long to, double leastKwh) {
    List<RiskCause> causes = new ArrayList<>();
    List<Integer> tight = tightCircuits(car, from, to);
    for (int circuit : tight) {
      String name = tree.name(circuit);
      List<TemporaryLimit> temporary = loads.lowerLimits(circuit, from, to).toList();
      temporary.forEach(
          limit -> causes.add(new RiskCause(Kind.TEMPORARY_LIMIT, name, null, limit)));
      Optional<TightLimit> finding = findingOf(circuit, from, to);
      if (temporary.isEmpty()
          || finding
              .filter(
                  found ->
                      loads.policyLimitsKw(circuit, from, to).anyMatch(kw -> kw < found.enoughKw()))
              .isPresent()) {
        causes.add(new RiskCause(Kind.LIMIT, name, finding.orElse(null), null));
      }
      if (loads.unforeseenKwh(circuit, from, to) > leastKwh) {
        causes.add(new RiskCause(Kind.METERED_LOAD, name, null, null));
      }
    }
    Predicate<Site.Member> sharesALimit =
        other ->
            tight.stream()
                .anyMatch(
                    circuit -> other.circuit() >= circuit && other.circuit() < tree.end(circuit));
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

  private Optional<TightLimit> findingOf(int circuit, long from, long to) {
    return Optional.ofNullable(findings.get(tree.name(circuit)))
        .filter(limit -> limit.from() < to && limit.to() > from);
  }

  /**
   * The circuits above a car that the plan found too small during its stay, or else the tightest.
   */
  private List<Integer> tightCircuits(Site.Member car, long from, long to) {
    List<Integer> found =
        tree.pathUp(car.circuit())
            .filter(circuit -> findingOf(circuit, from, to).isPresent())
            .boxed()
            .toList();
    if (!found.isEmpty()) {
      return found;
    }
    // The steps' means show neither a full fuse within a step, nor the time after the plan.
    double enoughKw =
        policy.settings.hardLimit() || to > planEnd
            ? Double.POSITIVE_INFINITY
            : car.charged().maxPowerKw();
    return loads.loads.tightest(car.circuit(), from, to, enoughKw).stream().toList();
  }
}
