package io.modelstore.transfer.internal.source;

import io.modelstore.database.ColumnType;
import io.modelstore.transfer.internal.text.DayMonthOrder;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the user settled about an import. Whatever is null is detected. */
public final class ImportSettings {

    public @Nullable Format format;

    public @Nullable Charset encoding;

    public @Nullable String entry;

    public @Nullable String rowsAt;

    public @Nullable Character delimiter;

    public @Nullable String sheet;

    public @Nullable Character quote;

    public boolean noQuotes;
    public boolean backslashEscapes;
    public boolean sniff;
    public boolean header = true;

    public @Nullable Integer skipLines;

    public boolean detectTypes = true;
    public boolean emptyAsNull;

    public @Nullable Character decimalMark;

    public @Nullable DayMonthOrder dateOrder;

    public @Nullable ZoneId zone;

    public boolean flatten;
    public boolean ignoreUnknownColumns;
    public long limit = Long.MAX_VALUE;
    public final Map<String, ColumnType> types = new HashMap<>();

    public @Nullable Function<Map<String, Object>, ? extends Map<String, ?>> mapper;

    public Progress progress = Progress.SILENT;
}
