/** Keeps the file's tables in step with the model classes. */
@NullMarked
package io.modelstore.schema;

import org.jspecify.annotations.NullMarked;
