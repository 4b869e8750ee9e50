package io.modelstore.console.internal.edit;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/**
 * A row as it is stored. Each value is null, a Long, a Double, a String or a byte[].
 *
 * @param key the values that tell it from the other rows, by column; its rowid if the table declares no key
 * @param values all its values, by column in any case; the key's are among them
 */
public record StoredRow(Map<String, @Nullable Object> key, Map<String, @Nullable Object> values) {

    /** A map for a row's values, which finds a column in any case. */
    static Map<String, @Nullable Object> newValues() {
        return new LinkedCaseInsensitiveMap<>(Locale.ROOT);
    }

    @Nullable
    Object get(String column) {
        return values.get(column);
    }

    List<@Nullable Object> get(List<String> columns) {
        return columns.stream().map(values::get).toList();
    }

    /** A text that changes whenever a value of the row does. */
    public String fingerprint() {
        MessageDigest digest = sha256();
        values.forEach((column, value) -> {
            byte[] content = value instanceof byte[] bytes ? bytes : utf8(String.valueOf(value));
            String type = value == null ? "" : value.getClass().getSimpleName();
            digest.update(utf8(column + "\0" + type + "\0" + content.length + "\0"));
            digest.update(content);
        });
        return HexFormat.of().formatHex(digest.digest(), 0, 16);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
