package org.flexhedra.service.live;

import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.flexhedra.application.internal.control.Surroundings;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;

/**
 * Wraps each plan of a live fleet, so that one large fleet cannot exhaust the service's memory. It
 * estimates what the plan needs, and reserves that much of the {@link MemoryBudget} while the plan
 * runs. An unexpected exception, or running out of memory, is logged and rethrown as an ordinary
 * refusal, so that the fleet keeps its last schedules.
 */
record MemoryGuard(MemoryBudget memory, OptionValues options) implements Surroundings.Guard {
  private static final System.Logger LOG = System.getLogger(MemoryGuard.class.getName());

  @Override
  public <T> T run(Surroundings.Size size, Supplier<T> work) {
    long bytes =
        MemoryNeeds.ofPlan(size.fleet(), size.goal().horizon, size.goal().goal, 0, options)
            + MemoryNeeds.ofKeeping(size.fleet().size(), size.staySteps())
            + size.bytesBeyondHorizon();
    memory.require(bytes, "Its plan");
    try {
      return memory.with(bytes, work);
    } catch (InvalidInputException | CancellationException known) {
      throw known;
    } catch (RuntimeException | OutOfMemoryError fault) {
      LOG.log(System.Logger.Level.ERROR, "A live plan met a fault.", fault);
      throw new InvalidInputException(
          fault instanceof OutOfMemoryError
              ? "The service ran out of memory."
              : "This is a fault in Flexhedra. Please report it, with the fleet's id.",
          fault);
    }
  }
}
