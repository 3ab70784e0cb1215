/** Tables and charts. */
@NullMarked
package org.flexhedra.benchmarks.report;

import org.jspecify.annotations.NullMarked;
