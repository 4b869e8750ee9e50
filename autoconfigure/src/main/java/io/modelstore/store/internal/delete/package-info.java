/** Deletes models and the children they own. */
@NullMarked
package io.modelstore.store.internal.delete;

import org.jspecify.annotations.NullMarked;
