/** The functions and collations that each connection gets. No file depends on them. */
@NullMarked
package io.modelstore.connection.internal.function;

import org.jspecify.annotations.NullMarked;
