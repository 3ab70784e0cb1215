/**
 * The scheduler {@code proportional}, which gives each car its part of a dispatch independently of
 * the other cars. Start at {@link Proportional}.
 */
@NullMarked
package org.flexhedra.domain.internal.scheduling.proportional;

import org.jspecify.annotations.NullMarked;
