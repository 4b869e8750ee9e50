/** Lends our connections to JDBC code. */
@NullMarked
package io.modelstore.connection.internal.sqlite.jdbc;

import org.jspecify.annotations.NullMarked;
