/** Runs Flyway, Liquibase and SQL scripts in step with the store's own tables. */
@NullMarked
package io.modelstore.autoconfigure.internal.init;

import org.jspecify.annotations.NullMarked;
