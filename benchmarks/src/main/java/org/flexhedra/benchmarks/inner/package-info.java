/** The inner approximations that the paper compares with. */
@NullMarked
package org.flexhedra.benchmarks.inner;

import org.jspecify.annotations.NullMarked;
