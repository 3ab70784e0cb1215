/** The use cases. Start at {@link org.flexhedra.application.Planner}. */
@NullMarked
package org.flexhedra.application;

import org.jspecify.annotations.NullMarked;
