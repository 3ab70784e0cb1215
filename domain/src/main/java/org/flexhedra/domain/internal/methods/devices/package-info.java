/** The program of cars and batteries that may discharge, and the bound on its optimum. */
@NullMarked
package org.flexhedra.domain.internal.methods.devices;

import org.jspecify.annotations.NullMarked;
