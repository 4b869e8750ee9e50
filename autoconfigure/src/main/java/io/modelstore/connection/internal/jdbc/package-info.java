/** Lends our connections to JDBC code. */
@NullMarked
package io.modelstore.connection.internal.jdbc;

import org.jspecify.annotations.NullMarked;
