/** Checks every plan before it is shown. */
@NullMarked
package org.flexhedra.domain.internal.verify;

import org.jspecify.annotations.NullMarked;
