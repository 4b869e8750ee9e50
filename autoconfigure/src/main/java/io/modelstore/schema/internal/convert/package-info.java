/** The shapes of values, and carrying a value from one shape to another. */
@NullMarked
package io.modelstore.schema.internal.convert;

import org.jspecify.annotations.NullMarked;
