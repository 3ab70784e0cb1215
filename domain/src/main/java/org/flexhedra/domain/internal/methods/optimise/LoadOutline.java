package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.dispatch.Dispatch;

/**
 * A shortcut for large fleets: the blocks of a load, without the dispatch that proves that the
 * fleet can take the load. Finding schedules that add up to the load is a cheaper proof.
 *
 * @param blocks the elements of each, the earliest filled first
 * @param dispatch works the mixes out after all
 */
public record LoadOutline(List<int[]> blocks, Supplier<Dispatch> dispatch) {}
