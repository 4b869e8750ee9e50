/** The JSON API for tables and their rows. */
@NullMarked
package io.modelstore.console.internal.api;

import org.jspecify.annotations.NullMarked;
