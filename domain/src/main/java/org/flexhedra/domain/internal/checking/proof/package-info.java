/** Checks a plan from what its folder holds, with no optimiser. */
@NullMarked
package org.flexhedra.domain.internal.checking.proof;

import org.jspecify.annotations.NullMarked;
