/** Changes the definition of a table, after showing what would be lost. */
@NullMarked
package io.modelstore.console.internal.alter;

import org.jspecify.annotations.NullMarked;
