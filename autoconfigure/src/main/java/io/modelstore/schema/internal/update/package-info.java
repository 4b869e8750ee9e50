/** Brings the tables up to date: follows renamed classes and ids, then has the rest planned and applied. */
@NullMarked
package io.modelstore.schema.internal.update;

import org.jspecify.annotations.NullMarked;
