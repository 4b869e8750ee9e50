/** A PostgreSQL schema as the source or the target of a copy. */
@NullMarked
package io.modelstore.store.internal.copy.postgres;

import org.jspecify.annotations.NullMarked;
