package io.modelstore.cli;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** What expressions can call as {@code #name(…)}. */
final class Functions {

    private Functions() {}

    static @Nullable Object json(String text) {
        return JsonMapper.shared()
                .readerFor(Object.class)
                .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .readValue(text);
    }

    static List<String> split(String text, String delimiter) {
        return Arrays.stream(text.split(Pattern.quote(delimiter), -1))
                .map(String::strip)
                .toList();
    }

    static Number number(String text) {
        String digits = text.strip();
        if (digits.matches("[-+]?\\d+")) {
            return Long.valueOf(digits);
        }
        return Double.valueOf(digits);
    }

    static String date(String text, String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
                .parseBest(text.strip(), OffsetDateTime::from, LocalDateTime::from, LocalDate::from)
                .toString();
    }

    /** The whole match and its groups, or null. */
    static @Nullable List<String> match(String text, String pattern) {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            return null;
        }
        return IntStream.rangeClosed(0, found.groupCount())
                .mapToObj(found::group)
                .toList();
    }
}
