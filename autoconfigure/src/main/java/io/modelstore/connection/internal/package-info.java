/** The machinery behind a database. Not part of the API. */
@NullMarked
package io.modelstore.connection.internal;

import org.jspecify.annotations.NullMarked;
