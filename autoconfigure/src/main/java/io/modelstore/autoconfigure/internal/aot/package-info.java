/** Tells ahead-of-time processing what a native image needs. */
@NullMarked
package io.modelstore.autoconfigure.internal.aot;

import org.jspecify.annotations.NullMarked;
