/** Sessions and transactions in plain JDBC, for any engine. Not part of the API. */
@NullMarked
package io.modelstore.connection.internal;

import org.jspecify.annotations.NullMarked;
