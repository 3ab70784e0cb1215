package org.flexhedra.formats.internal.proof;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.notes.InputWarnings;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.ReserveCsv;

/** Asks a stored plan what it can deliver when it is called, for both shells. */
public final class CallOptions {
  private final Duration block;
  private final Duration call;

  public CallOptions(OptionValues values) {
    block =
        Market.checked(
            Option.BLOCK, TimeText.duration(values, Option.BLOCK).orElse(Market.USUAL_BLOCK));
    call =
        Market.checked(
            Option.DURATION,
            TimeText.duration(values, Option.DURATION).orElse(Market.USUAL_DURATION));
  }

  /**
   * The table of each block's cut and raise. It takes what opens one of the plan's files by its
   * name, and what tells whether that file is there.
   */
  public Content flexibility(
      Function<String, Input> files,
      Predicate<String> exists,
      Optional<Duration> timeLimit,
      Consumer<String> warn) {
    Deadline deadline =
        timeLimit.map(limit -> Deadline.after(limit, System::nanoTime)).orElse(Deadline.none());
    FolderAudit.Followed plan = FolderAudit.read(files, exists);
    Horizon horizon = plan.problem().goal().horizon;
    InputWarnings.ofBlocks(block, horizon).ifPresent(warn);
    if (call.compareTo(block) > 0) {
      warn.accept(
          "A call ends with its block, so these figures do not hold for "
              + Times.format(call)
              + ". Give blocks that are at least as long as the call.");
    }
    if (call.toSeconds() % horizon.stepSeconds() != 0 && call.compareTo(block) < 0) {
      warn.accept(
          "A call is taken to last whole steps of "
              + Times.format(horizon.step())
              + ", so these figures may be too low. Plan on shorter steps for exact ones.");
    }
    return ReserveCsv.deliverable(
        Planner.standard().flexibility(plan.problem(), plan.energies(), block, call, deadline),
        horizon.zone());
  }
}
