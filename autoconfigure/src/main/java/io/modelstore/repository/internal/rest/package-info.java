/** Describes models to Spring Data REST. Only {@code ModelMappingContext} and its parts load without that. */
@NullMarked
package io.modelstore.repository.internal.rest;

import org.jspecify.annotations.NullMarked;
