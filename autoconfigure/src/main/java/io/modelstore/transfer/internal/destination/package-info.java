/** Turns the rows of a file into those of a table, or into models. */
@NullMarked
package io.modelstore.transfer.internal.destination;

import org.jspecify.annotations.NullMarked;
