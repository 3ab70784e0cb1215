/**
 * The arithmetic of a live site: what its cars have taken, and what they do when no plan can be
 * made.
 */
@NullMarked
package org.flexhedra.domain.internal.control;

import org.jspecify.annotations.NullMarked;
