/** A model's full-text index. */
@NullMarked
package io.modelstore.schema.internal.search;

import org.jspecify.annotations.NullMarked;
