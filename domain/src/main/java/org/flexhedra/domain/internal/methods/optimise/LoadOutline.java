package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.dispatch.Dispatch;

/**
 * A short form of the result of the planning method {@code split}: only which sets of time steps
 * the cars fill first, which next, and so on. For a large fleet, a scheduler can find each car's
 * charging schedule from this sooner than the full result could be computed.
 *
 * <p>The sets are called <em>blocks</em>. The outline leaves out the {@link Dispatch}, the weighted
 * rankings of steps that prove that the fleet can take the load. Finding schedules that add up to
 * the load is a cheaper proof.
 *
 * @param blocks the steps of each block, the earliest filled first
 * @param dispatch computes the full dispatch, in case it is needed after all
 */
public record LoadOutline(List<int[]> blocks, Supplier<Dispatch> dispatch) {}
