/** Sessions laid on a horizon, as arrays for the hot loops. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.model.cars;

import org.jspecify.annotations.NullMarked;
