package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.function.Supplier;
import org.flexhedra.domain.dispatch.Dispatch;

/**
 * The blocks of a load, without the mixes of orders that prove it within the fleet's reach.
 * Schedules that reach it are a cheaper proof.
 *
 * @param blocks the elements of each, the earliest filled first
 * @param dispatch works the mixes out after all
 */
public record LoadOutline(List<int[]> blocks, Supplier<Dispatch> dispatch) {}
