/**
 * The sites within an aggregate: their wiring, their limits, and what the cars on each circuit can
 * do. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.domain.internal.model.aggregate;

import org.jspecify.annotations.NullMarked;
