package io.modelstore.transfer;

import io.modelstore.database.ColumnType;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the user settled about an import. Whatever is null is detected. */
final class ImportSettings {

    @Nullable
    Format format;

    @Nullable
    Charset encoding;

    @Nullable
    Character delimiter;

    char quote = '"';
    boolean header = true;

    @Nullable
    Integer skipLines;

    boolean detectTypes = true;
    boolean emptyAsNull;

    @Nullable
    Character decimalMark;

    @Nullable
    DayMonthOrder dateOrder;

    @Nullable
    ZoneId zone;

    boolean flatten;
    boolean ignoreUnknownColumns;
    long limit = Long.MAX_VALUE;
    final Map<String, ColumnType> types = new HashMap<>();

    @Nullable
    Function<Map<String, Object>, ? extends Map<String, ?>> mapper;

    Progress progress = Progress.SILENT;
}
