/** The methods that run on an LP/QP backend. */
@NullMarked
package org.flexhedra.domain.internal.methods.backend;

import org.jspecify.annotations.NullMarked;
