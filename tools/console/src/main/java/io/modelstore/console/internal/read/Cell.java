package io.modelstore.console.internal.read;

import io.modelstore.console.internal.http.Link;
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
public record Cell(String shown, String kind, String href, String note) {

    public static final int IN_A_GRID = 300;
    public static final int ALONE = 200_000;

    private static final int SHORT_TEXT = 48;
    private static final Pattern STORED_DURATION = Pattern.compile("0\\d{18}\\.\\d{9}");
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .defaultPrettyPrinter(new DefaultPrettyPrinter(
                            Separators.createDefaultInstance().withObjectNameValueSpacing(Separators.Spacing.AFTER))
                    .withObjectIndenter(new DefaultIndenter("  ", "\n")))
            .build();

    public static Cell of(@Nullable Object value, int longest) {
        if (value == null) {
            return new Cell("null", "none", "", "");
        }
        if (value instanceof byte[] bytes) {
            return new Cell(grouped(bytes.length) + " bytes", "none", "", "");
        }
        if (value instanceof Double real) {
            return new Cell(PythonJson.real(real), "number", "", "");
        }
        if (!(value instanceof String text)) {
            return new Cell(value.toString(), "number", "", "");
        }
        if (STORED_DURATION.matcher(text).matches()) {
            return new Cell(new BigDecimal(text).stripTrailingZeros().toPlainString(), "number", "", "seconds");
        }
        String json = laidOut(text);
        if (json != null) {
            return cut(json, "json", text, longest);
        }
        boolean isLong = text.length() > Math.min(longest, SHORT_TEXT);
        String kind = isLong ? "text long" : "text";
        return cut(text, kind, text, longest);
    }

    /** A cell that is cut short tells how long the stored text is. */
    private static Cell cut(String shown, String kind, String stored, int longest) {
        if (shown.length() > longest) {
            return new Cell(shown.substring(0, longest) + "…", kind, "", grouped(stored.length()) + " characters");
        }
        return new Cell(shown, kind, "", "");
    }

    private static @Nullable String laidOut(String text) {
        boolean mayBeJson = text.startsWith("{") || text.startsWith("[");
        if (!mayBeJson || text.length() > ALONE) {
            return null;
        }
        try {
            return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(JSON.readValue(text, Object.class));
        } catch (JacksonException notJson) {
            return null;
        }
    }

    Cell linked(Link target, String beside) {
        return new Cell(shown, kind, target.toString(), beside);
    }

    public static long size(@Nullable Object value) {
        if (value instanceof String text) {
            return text.length();
        }
        if (value instanceof byte[] bytes) {
            return bytes.length;
        }
        return Long.BYTES;
    }

    public static String grouped(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String rows(Optional<Long> count) {
        if (count.isEmpty()) {
            return "not counted";
        }
        if (count.get() == 1) {
            return "1 row";
        }
        return grouped(count.get()) + " rows";
    }
}
