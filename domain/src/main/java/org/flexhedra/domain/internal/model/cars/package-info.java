/**
 * The cars of a plan: sessions laid on a horizon, and their energy in each step, as arrays for the
 * hot loops. Start at {@link Cars}. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.domain.internal.model.cars;

import org.jspecify.annotations.NullMarked;
