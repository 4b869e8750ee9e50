/** Temporary and durable files. Not part of the API. */
@NullMarked
package io.modelstore.internal.io;

import org.jspecify.annotations.NullMarked;
