package io.modelstore.autoconfigure.internal.postgres;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the properties say of the store's own pool.
 *
 * @param size the most connections, or null for HikariCP's ten
 * @param longestWait for a free connection
 */
public record PoolSettings(@Nullable Integer size, Duration longestWait) {}
