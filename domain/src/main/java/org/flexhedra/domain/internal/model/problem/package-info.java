/** What a plan is asked: its devices, its limits and its cost terms, as one value. */
@NullMarked
package org.flexhedra.domain.internal.model.problem;

import org.jspecify.annotations.NullMarked;
