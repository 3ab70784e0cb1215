package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.dispatch.Dispatch;

/**
 * Ranks groups of time steps by when cars should use them, such as "first 1:00 to 5:00, then 22:00
 * to 1:00, and the evening last". For a large fleet, each car's charging schedule is found sooner
 * from this ranking than from the optimiser's full instructions.
 *
 * <p>The planning method {@code split} makes it, and the groups are called <em>blocks</em>. The
 * full instructions are the {@link Dispatch}, the weighted rankings of steps that prove that the
 * fleet can take the load. Finding schedules that add up to the load is a cheaper proof.
 *
 * @param blocks the steps of each block, the earliest filled first
 * @param dispatch computes the full dispatch, in case it is needed after all
 */
public record LoadOutline(List<int[]> blocks, Supplier<Dispatch> dispatch) {}
