/** The port for schedulers, and those that there are. */
@NullMarked
package org.flexhedra.domain.internal.scheduling.schedulers;

import org.jspecify.annotations.NullMarked;
