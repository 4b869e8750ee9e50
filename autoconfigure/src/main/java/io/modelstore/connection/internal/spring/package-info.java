/** Our Spring transaction manager, and our part in the application's own transactions. */
@NullMarked
package io.modelstore.connection.internal.spring;

import org.jspecify.annotations.NullMarked;
