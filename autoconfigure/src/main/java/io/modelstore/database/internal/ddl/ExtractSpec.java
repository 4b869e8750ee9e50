package io.modelstore.database.internal.ddl;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that an extraction gives, where null means the default. The renames go by folded column names. */
public record ExtractSpec(@Nullable String table, @Nullable String foreignKey, Map<String, String> renames) {}
