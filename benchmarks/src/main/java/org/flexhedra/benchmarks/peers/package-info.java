/** The per-car problem on other solvers. It shares no planning code with Flexhedra. */
@NullMarked
package org.flexhedra.benchmarks.peers;

import org.jspecify.annotations.NullMarked;
