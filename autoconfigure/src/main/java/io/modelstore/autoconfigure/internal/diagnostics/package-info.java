/** Explains a set-up that is probably not what its author meant. */
@NullMarked
package io.modelstore.autoconfigure.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
