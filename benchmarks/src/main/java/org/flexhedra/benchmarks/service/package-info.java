/** Measures the service, as a process of its own, through its API. */
@NullMarked
package org.flexhedra.benchmarks.service;

import org.jspecify.annotations.NullMarked;
