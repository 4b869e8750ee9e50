/** Pieces of the table toolkit that other packages share. Not part of the API. */
@NullMarked
package io.modelstore.database.internal;

import org.jspecify.annotations.NullMarked;
