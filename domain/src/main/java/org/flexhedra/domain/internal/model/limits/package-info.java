/** The power that limits leave for the fleet at each second. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.model.limits;

import org.jspecify.annotations.NullMarked;
