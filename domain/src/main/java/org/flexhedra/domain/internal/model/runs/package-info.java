/** Turns the energy of each step into runs of constant power. */
@NullMarked
package org.flexhedra.domain.internal.model.runs;

import org.jspecify.annotations.NullMarked;
