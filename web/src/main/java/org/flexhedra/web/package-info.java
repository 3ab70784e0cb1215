/** Starts the service. */
@NullMarked
package org.flexhedra.web;

import org.jspecify.annotations.NullMarked;
