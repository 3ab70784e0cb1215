/**
 * The method {@code interior}: an interior-point method that eliminates each device and circuit in
 * turn.
 */
@NullMarked
package org.flexhedra.domain.internal.methods.interior;

import org.jspecify.annotations.NullMarked;
