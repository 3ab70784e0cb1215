/** JMH benchmarks of single stages. */
@NullMarked
package org.flexhedra.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;
