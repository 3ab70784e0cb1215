/** Charging sessions and fleets of them. */
@NullMarked
package org.flexhedra.domain.fleet;

import org.jspecify.annotations.NullMarked;
