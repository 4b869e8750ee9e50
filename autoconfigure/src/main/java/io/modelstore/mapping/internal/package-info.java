/** Models as tables, columns and relations, with no SQL. Not part of the API. */
@NullMarked
package io.modelstore.mapping.internal;

import org.jspecify.annotations.NullMarked;
