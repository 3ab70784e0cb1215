/** Goals as numbers on a horizon, and bounds on their optimum. Not part of the supported API. */
@NullMarked
package org.flexhedra.domain.internal.model.cost;

import org.jspecify.annotations.NullMarked;
