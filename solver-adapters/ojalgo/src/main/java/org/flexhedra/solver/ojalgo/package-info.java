/** The ojAlgo backend. */
@NullMarked
package org.flexhedra.solver.ojalgo;

import org.jspecify.annotations.NullMarked;
