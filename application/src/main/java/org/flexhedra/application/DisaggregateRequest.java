package org.flexhedra.application;

import java.util.List;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;

/** Some of a dispatch's cars, to be given their schedules. */
public final class DisaggregateRequest {
  final Fleet fleet;
  final Dispatch dispatch;
  final List<Problem> skipped;
  final boolean strict;
  final LoadSharingRule scheduler;
  final Progress progress;

  private DisaggregateRequest(Builder builder) {
    fleet = builder.fleet;
    dispatch = builder.dispatch;
    skipped = builder.skipped;
    strict = builder.strict;
    this.scheduler = builder.scheduler;
    progress = builder.progress;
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
