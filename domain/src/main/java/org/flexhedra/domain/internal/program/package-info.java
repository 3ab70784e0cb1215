/** The methods that run on an LP/QP backend. */
@NullMarked
package org.flexhedra.domain.internal.program;

import org.jspecify.annotations.NullMarked;
