/** The command that runs the benchmarks, and its parts. */
@NullMarked
package org.flexhedra.benchmarks;

import org.jspecify.annotations.NullMarked;
