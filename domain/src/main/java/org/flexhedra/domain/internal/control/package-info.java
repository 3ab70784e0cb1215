/**
 * The calculations behind the controller of a live site: what its cars have drawn, what power its
 * limits leave, and how cars charge when no plan can be made.
 */
@NullMarked
package org.flexhedra.domain.internal.control;

import org.jspecify.annotations.NullMarked;
