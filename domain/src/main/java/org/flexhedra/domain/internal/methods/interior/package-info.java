/**
 * The method {@code interior}: a primal-dual interior-point method for fleets with losses or
 * hedges. It is fast because it eliminates each device, and then each circuit, from the Newton
 * system in turn. Start at {@link InteriorSolver}.
 *
 * <p>A <em>device</em> is a car or a battery, and its <em>level</em> is its stored energy. A
 * <em>branch</em> is the connection, or a circuit whose limit can bind. A branch has a <em>balance
 * row</em> for each slot, in which its devices and its child circuits add up to its load.
 */
@NullMarked
package org.flexhedra.domain.internal.methods.interior;

import org.jspecify.annotations.NullMarked;
