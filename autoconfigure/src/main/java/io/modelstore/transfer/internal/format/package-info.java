/** Picks the reader for a file. */
@NullMarked
package io.modelstore.transfer.internal.format;

import org.jspecify.annotations.NullMarked;
