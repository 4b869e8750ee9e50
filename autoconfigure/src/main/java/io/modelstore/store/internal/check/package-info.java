/** Refuses or warns of writes that would cost stored data. */
@NullMarked
package io.modelstore.store.internal.check;

import org.jspecify.annotations.NullMarked;
