package org.flexhedra.application;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/** Some of a dispatch's cars, to be given their schedules. */
public final class DisaggregateRequest {
  final Fleet fleet;
  final Dispatch dispatch;
  final List<Problem> skipped;
  final boolean strict;
  final LoadSharingRule scheduler;
  final Progress progress;
  final boolean hardLimit;
  final Spelling spelling;
  private final @Nullable String site;

  private DisaggregateRequest(Builder builder) {
    fleet = builder.fleet;
    dispatch = builder.dispatch;
    skipped = builder.skipped;
    strict = builder.strict;
    this.scheduler = builder.scheduler;
    progress = builder.progress;
    hardLimit = builder.hardLimit;
    site = builder.site;
    spelling = builder.spelling;
  }

  /**
   * The site with limits that some cars are at. It is empty if the cars are to follow the orders.
   */
  Optional<SiteLoad> siteOf(Cars cars) {
    List<SiteLoad> sites = dispatch.siteLoads();
    if (site == null && sites.isEmpty()) {
      return Optional.empty();
    }
    FleetFingerprint given = FleetFingerprint.of(cars);
    SiteLoad found =
        site != null
            ? named(site, given)
            : sites.size() == 1 ? sites.get(0) : aggregatedFrom(given);
    return Optional.of(found).filter(own -> !own.wiring.isNone());
  }

  /** Refuses another site's own log, whose cars would be planned under the wrong limits. */
  private SiteLoad named(String name, FleetFingerprint cars) {
    SiteLoad named = dispatch.siteNamed(name);
    for (SiteLoad other : dispatch.siteLoads()) {
      if (cars.cars() > 0 && !other.name.equals(named.name) && other.origin.covers(cars)) {
        throw new InvalidInputException(
            "These sessions were aggregated as the site "
                + UserText.mention(other.name)
                + ", and not as "
                + UserText.mention(named.name)
                + ". Leave out "
                + Option.SITE
                + ", or give that site's own log.");
      }
    }
    return named;
  }

  private SiteLoad aggregatedFrom(FleetFingerprint cars) {
    return dispatch.siteLoads().stream()
        .filter(own -> cars.cars() == 0 ? own.origin.cars() == 0 : own.origin.covers(cars))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "These sessions are not one of the logs that were aggregated, so their site and"
                        + " its limits are not known. Read them with the options that aggregate"
                        + " had. If they have changed since, name their site with "
                        + Option.SITE
                        + ": the dispatch has "
                        + UserText.listed(dispatch.sites())
                        + "."));
  }

  /** The request for the plan that is nearest to a site's load, within the site's limits. */
  PlanRequest tracking(SiteLoad own) {
    return PlanRequest.builder(fleet, dispatch.horizon())
        .chargingOnly()
        .goal(own.wiring.goal())
        .track(Series.perStep(own.powerKw))
        .rounding(dispatch.origin().wholeSteps() ? StayRounding.WHOLE_STEPS : StayRounding.EXACT)
        .schedulerNamed(scheduler.name())
        .hardLimit(hardLimit)
        .skipped(skipped)
        .strict(strict)
        .progress(progress)
        .spelling(spelling)
        .build();
  }

  /** Starts a request. The horizon, and how stays are rounded, are the dispatch's. */
  public static Builder builder(Fleet fleet, Dispatch dispatch) {
    return new Builder(fleet, dispatch);
  }

  /** Collects a request. */
  public static final class Builder {
    private final Fleet fleet;
    private final Dispatch dispatch;
    private List<Problem> skipped = List.of();
    private boolean strict;
    private LoadSharingRule scheduler = Scheduler.ON_OFF.rule();
    private Progress progress = Progress.NONE;
    private boolean hardLimit;
    private Spelling spelling = Spelling.FLAGS;
    private @Nullable String site;

    private Builder(Fleet fleet, Dispatch dispatch) {
      this.fleet = fleet;
      this.dispatch = dispatch;
    }

    /** Sets the scheduler; {@link Scheduler#ON_OFF} by default. */
    public Builder scheduler(Scheduler scheduler) {
      this.scheduler = scheduler.rule();
      return this;
    }

    /** Sets the scheduler by the name that users type. */
    @Internal
    public Builder schedulerNamed(String name) {
      this.scheduler = LoadSharingRules.named(name);
      return this;
    }

    /** Names the rows of the input that were no sessions, so that the share accounts for them. */
    public Builder skipped(List<Problem> skipped) {
      this.skipped = List.copyOf(skipped);
      return this;
    }

    /** Sets whether to refuse a fleet in which any row is skipped or would be adjusted. */
    public Builder strict(boolean strict) {
      this.strict = strict;
      return this;
    }

    /**
     * Names the cars' site in the dispatch. That is needed only if the sessions have changed since
     * they were aggregated.
     */
    public Builder site(String name) {
      this.site = name;
      return this;
    }

    /**
     * Sets whether a site keeps its limits at every second, which may move it a little off its
     * load.
     */
    public Builder hardLimit(boolean hardLimit) {
      this.hardLimit = hardLimit;
      return this;
    }

    /** Sets how warnings and problems name options. */
    @Internal
    public Builder spelling(Spelling spelling) {
      this.spelling = spelling;
      return this;
    }

    /** Sets who hears how the work is getting on. */
    public Builder progress(Progress progress) {
      this.progress = progress;
      return this;
    }

    /** The request. */
    public DisaggregateRequest build() {
      return new DisaggregateRequest(this);
    }
  }
}
