/** Compares model types with the file, and plans and applies changes. Not part of the API. */
@NullMarked
package io.modelstore.schema.internal;

import org.jspecify.annotations.NullMarked;
