/** Runs and times the stages of a plan. */
@NullMarked
package org.flexhedra.application.internal.stages;

import org.jspecify.annotations.NullMarked;
