package io.modelstore.internal.value;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.databind.json.JsonMapper;

/**
 * JSON spelled as Python's {@code json.dumps} spells it, so that stored text and hash ids equal those of sqlite-utils.
 *
 * @param canonical whether to sort keys, escape all but ASCII and leave out spaces, as for a hash
 */
public record PythonJson(boolean canonical) {

    /** As {@code json.dumps} writes by default, but with all characters as they are. */
    public static final PythonJson PLAIN = new PythonJson(/* canonical= */ false);

    private static final PythonJson CANONICAL = new PythonJson(/* canonical= */ true);

    /** The SHA-1 id that sqlite-utils gives a row. It identifies; it is no protection against forgery. */
    public static String hash(Map<String, ?> row) {
        try {
            byte[] json = CANONICAL.write(row).getBytes(StandardCharsets.UTF_8);
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-1").digest(json));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public String write(@Nullable Object value) {
        if (value == null || value instanceof Boolean) {
            return String.valueOf(value);
        }
        if (value instanceof Double || value instanceof Float) {
            return real(Double.parseDouble(value.toString()));
        }
        if (value instanceof Number) {
            return value.toString();
        }
        if (value instanceof Map<?, ?> map) {
            return object(map);
        }
        if (value instanceof Collection<?> list) {
            return list.stream().map(this::write).collect(joining(separator(","), "[", "]"));
        }
        if (value instanceof byte[] bytes) {
            if (canonical) {
                return string(bytesLiteral(bytes));
            }
            return string(Base64.getEncoder().encodeToString(bytes));
        }
        if (value instanceof String text) {
            return string(text);
        }
        Codec codec = Scalars.of(value.getClass());
        if (codec != null) {
            return write(codec.encode(value));
        }
        return write(JsonMapper.shared().convertValue(value, Object.class));
    }

    private String object(Map<?, ?> map) {
        Stream<? extends Map.Entry<?, ?>> entries = map.entrySet().stream();
        if (canonical) {
            entries = entries.sorted(Comparator.comparing(
                    entry -> String.valueOf(entry.getKey()).codePoints().toArray(), Arrays::compare));
        }
        String colon = separator(":");
        return entries.map(entry -> string(String.valueOf(entry.getKey())) + colon + write(entry.getValue()))
                .collect(joining(separator(","), "{", "}"));
    }

    private String separator(String mark) {
        return canonical ? mark : mark + " ";
    }

    /** The shortest digits that give the number back, with an exponent below 1e-4 and from 1e16. */
    public static String real(double number) {
        if (!Double.isFinite(number) || number == 0) {
            return Double.toString(number);
        }
        BigDecimal digits =
                new BigDecimal(NumberOutput.toString(number, /* useFastWriter= */ true)).stripTrailingZeros();
        int exponent = digits.precision() - digits.scale() - 1;
        if (exponent >= -4 && exponent < 16) {
            String plain = digits.toPlainString();
            return digits.scale() > 0 ? plain : plain + ".0";
        }
        return digits.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private String string(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int named = "\"\\\n\r\t\b\f".indexOf(c);
            if (named >= 0) {
                json.append('\\').append("\"\\nrtbf".charAt(named));
            } else if (c < ' ' || (canonical && c > '~')) {
                json.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                json.append(c);
            }
        }
        return json.append('"').toString();
    }

    private static String bytesLiteral(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        char mark = text.contains("'") && !text.contains("\"") ? '"' : '\'';
        StringBuilder literal = new StringBuilder("b").append(mark);
        for (int i = 0; i < bytes.length; i++) {
            char c = text.charAt(i);
            int named = "\\\n\r\t".indexOf(c);
            if (named >= 0) {
                literal.append('\\').append("\\nrt".charAt(named));
            } else if (c == mark) {
                literal.append('\\').append(mark);
            } else if (c < ' ' || c > '~') {
                literal.append("\\x").append(HexFormat.of().toHexDigits(bytes[i]));
            } else {
                literal.append(c);
            }
        }
        return literal.append(mark).toString();
    }
}
