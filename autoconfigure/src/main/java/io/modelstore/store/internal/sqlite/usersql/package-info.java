/** Binds the parameters of SQL that users write, and makes its times and decimals exact. */
@NullMarked
package io.modelstore.store.internal.sqlite.usersql;

import org.jspecify.annotations.NullMarked;
