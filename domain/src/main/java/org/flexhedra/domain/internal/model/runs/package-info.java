/**
 * Schedules to the second. A <em>run</em> is a time in which a car has constant power, and these
 * classes turn each step's energy into runs.
 */
@NullMarked
package org.flexhedra.domain.internal.model.runs;

import org.jspecify.annotations.NullMarked;
