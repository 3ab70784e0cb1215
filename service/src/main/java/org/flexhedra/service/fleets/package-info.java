/** Fleets, their sessions, and the questions that need no plan. */
@NullMarked
package org.flexhedra.service.fleets;

import org.jspecify.annotations.NullMarked;
