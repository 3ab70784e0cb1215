package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.dispatch.Dispatch;

/**
 * A partial answer of the {@code split} method, which saves time for large fleets. It gives only
 * the optimal load's <em>blocks</em>, the sets of steps that are filled together. It leaves out the
 * {@link Dispatch}, the weighted rankings of steps that prove that the fleet can take the load.
 * Finding schedules that add up to the load is a cheaper proof.
 *
 * @param blocks the steps of each block, the earliest filled first
 * @param dispatch computes the full dispatch, in case it is needed after all
 */
public record LoadOutline(List<int[]> blocks, Supplier<Dispatch> dispatch) {}
