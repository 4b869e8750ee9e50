/** Reads graphs of models, level by level. */
@NullMarked
package io.modelstore.store.internal.load;

import org.jspecify.annotations.NullMarked;
