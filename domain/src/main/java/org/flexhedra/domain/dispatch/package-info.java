/** The optimiser's answer in a form that any car can follow. */
@NullMarked
package org.flexhedra.domain.dispatch;

import org.jspecify.annotations.NullMarked;
