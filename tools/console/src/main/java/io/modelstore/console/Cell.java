package io.modelstore.console;

import io.modelstore.internal.value.PythonJson;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * A value as a page shows it.
 *
 * @param kind its style class
 * @param note what stands beside it in small print, such as the key of a linked row
 */
record Cell(String shown, String kind, String href, String note) {

    static final int IN_A_GRID = 300;
    static final int ALONE = 200_000;

    private static final int SHORT_TEXT = 48;
    private static final Pattern STORED_DURATION = Pattern.compile("0\\d{18}\\.\\d{9}");
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .defaultPrettyPrinter(new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n")))
            .build();

    static Cell of(@Nullable Object value, int longest) {
        if (value == null) {
            return new Cell("null", "none", "", "");
        }
        if (value instanceof byte[] bytes) {
            return new Cell(grouped(bytes.length) + " bytes", "none", "", "");
        }
        if (!(value instanceof String text)) {
            return new Cell(value instanceof Double real ? PythonJson.real(real) : value.toString(), "number", "", "");
        }
        if (STORED_DURATION.matcher(text).matches()) {
            return new Cell(new BigDecimal(text).stripTrailingZeros().toPlainString(), "number", "", "seconds");
        }
        String json = text.length() <= ALONE && (text.startsWith("{") || text.startsWith("[")) ? laidOut(text) : null;
        String shown = json == null ? text : json;
        boolean cut = shown.length() > longest;
        String textKind = cut || shown.length() > SHORT_TEXT ? "text long" : "text";
        String kind = json == null ? textKind : "json";
        if (cut) {
            return new Cell(shown.substring(0, longest) + "…", kind, "", grouped(text.length()) + " characters");
        }
        return new Cell(shown, kind, "", "");
    }

    private static @Nullable String laidOut(String text) {
        try {
            return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(JSON.readValue(text, Object.class));
        } catch (JacksonException notJson) {
            return null;
        }
    }

    Cell linked(Link target, String beside) {
        return new Cell(shown, kind, target.toString(), beside);
    }

    static long size(@Nullable Object value) {
        if (value instanceof String text) {
            return text.length();
        }
        return value instanceof byte[] bytes ? bytes.length : Long.BYTES;
    }

    static String grouped(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    static String rows(Optional<Long> count) {
        return count.map(rows -> grouped(rows) + (rows == 1 ? " row" : " rows")).orElse("not counted");
    }
}
