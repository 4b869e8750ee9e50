/** Copies a whole database out and in. */
@NullMarked
package io.modelstore.connection.internal.sqlite.backup;

import org.jspecify.annotations.NullMarked;
