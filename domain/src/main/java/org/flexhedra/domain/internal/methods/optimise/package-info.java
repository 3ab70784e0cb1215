/** The methods, from a goal to a certified load. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.methods.optimise;

import org.jspecify.annotations.NullMarked;
