/** The planning horizon, and quantities that vary over it. */
@NullMarked
package org.flexhedra.domain.time;

import org.jspecify.annotations.NullMarked;
