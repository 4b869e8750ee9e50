/** Finds the PostgreSQL server that the properties name, and connects to it. */
@NullMarked
package io.modelstore.autoconfigure.internal.postgres;

import org.jspecify.annotations.NullMarked;
