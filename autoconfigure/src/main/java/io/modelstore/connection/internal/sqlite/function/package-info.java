/** The functions and collations that each connection gets. No file depends on them. */
@NullMarked
package io.modelstore.connection.internal.sqlite.function;

import org.jspecify.annotations.NullMarked;
