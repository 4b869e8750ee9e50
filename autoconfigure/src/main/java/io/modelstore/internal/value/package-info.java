/** Codecs between single Java values and what SQLite stores. Not part of the API. */
@NullMarked
package io.modelstore.internal.value;

import org.jspecify.annotations.NullMarked;
