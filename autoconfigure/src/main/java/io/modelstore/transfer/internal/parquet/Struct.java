package io.modelstore.transfer.internal.parquet;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A nested model on its way out. Unlike a map's keys, its names become part of the file's schema. */
record Struct(Map<String, @Nullable Object> members) {}
