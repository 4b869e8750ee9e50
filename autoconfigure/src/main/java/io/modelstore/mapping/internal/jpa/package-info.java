/**
 * Reads JPA's annotations by name, so that JPA need not be on the class path. It knows only Java's reflection, and the
 * rest of the mapping builds on it. Not part of the API.
 */
@NullMarked
package io.modelstore.mapping.internal.jpa;

import org.jspecify.annotations.NullMarked;
