package io.modelstore.cli;

import io.modelstore.database.ColumnType;
import io.modelstore.database.ForeignKey;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import picocli.CommandLine;

/** Reads the arguments that come in groups or name a type. */
final class Arguments {

    private Arguments() {}

    /** For an option that takes a number of rows. */
    static final class Count implements CommandLine.ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            if (!text.matches("\\+?\\d+") || new BigInteger(text).bitLength() >= Long.SIZE) {
                throw new CommandLine.TypeConversionException("'" + text + "' is no number of rows; give 0 or more");
            }
            return Long.valueOf(text);
        }
    }

    static Map<String, String> pairs(List<String> words) {
        Map<String, String> pairs = new LinkedHashMap<>();
        groups(words, 2, "a name and a value").forEach(pair -> pairs.put(pair.get(0), pair.get(1)));
        return pairs;
    }

    static List<List<String>> groups(List<String> words, int size, String meaning) {
        if (words.size() % size != 0) {
            throw new IllegalArgumentException(
                    "The arguments " + words + " do not form groups of " + meaning + ". Add what is missing.");
        }
        return IntStream.range(0, words.size() / size)
                .mapToObj(i -> words.subList(i * size, (i + 1) * size))
                .toList();
    }

    /** Each three words name a column, the other table and its column. */
    static List<ForeignKey> foreignKeys(List<String> words) {
        return groups(words, 3, "three").stream()
                .map(key -> ForeignKey.of(key.get(0)).to(key.get(1), key.get(2)))
                .toList();
    }

    static String[] array(List<String> words) {
        return words.toArray(String[]::new);
    }

    static ColumnType columnType(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "integer", "int" -> ColumnType.INTEGER;
            case "real", "float" -> ColumnType.REAL;
            case "text", "str" -> ColumnType.TEXT;
            case "blob", "bytes" -> ColumnType.BLOB;
            case "any" -> ColumnType.ANY;
            default ->
                throw new CommandLine.TypeConversionException(
                        "'" + name + "' is no column type; use integer, real, text, blob or any");
        };
    }

    /** The three times that SQLite can fill in are expressions; anything else is a value. */
    static boolean isTimeKeyword(String value) {
        return value.matches("(?i)CURRENT_(TIME|DATE|TIMESTAMP)");
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
