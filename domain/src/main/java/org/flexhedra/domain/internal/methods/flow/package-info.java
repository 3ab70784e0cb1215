/**
 * The method {@code flow}, which settles the decomposition's blocks by a maximum flow on the cars'
 * own schedules, and that flow's other uses. Not part of the supported API.
 */
@NullMarked
package org.flexhedra.domain.internal.methods.flow;

import org.jspecify.annotations.NullMarked;
