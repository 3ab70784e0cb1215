/** Starts the service, and wires its use cases to their adapters. */
@NullMarked
package org.flexhedra.web;

import org.jspecify.annotations.NullMarked;
