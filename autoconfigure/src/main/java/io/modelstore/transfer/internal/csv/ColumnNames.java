package io.modelstore.transfer.internal.csv;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.text.NumberText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The names that a header gives to the columns of a CSV file or a sheet. */
public final class ColumnNames {

    /** Names are copied into SQL and messages many times over, so a header is allowed less than a row. */
    private static final int HEADER_CHARACTERS = 1_000_000;

    private ColumnNames() {}

    /** Refuses a header that is too long to be one. */
    public static void requireShort(@Nullable String[] header, long line) {
        long characters = 0;
        for (int i = 0; i < header.length; i++) {
            characters += Objects.toString(header[i], "").length();
            if (characters > HEADER_CHARACTERS) {
                throw new BadFileException(
                        line,
                        String.valueOf(i + 1),
                        "the header has more than " + HEADER_CHARACTERS
                                + " characters. If this row is data, say that there is no header (noHeader,"
                                + " --no-headers).");
            }
        }
    }

    /** So many distinct names. The header has no cells if the file has none. */
    public static List<String> of(@Nullable String[] header, int columns, List<String> notices) {
        List<String> given = new ArrayList<>();
        for (int i = 0; i < columns; i++) {
            given.add(nameAt(header, i, notices));
        }
        List<String> names = Values.distinct(given, SqlText::fold);
        for (int i = 0; i < names.size(); i++) {
            if (!names.get(i).equals(given.get(i))) {
                notices.add(
                        "The header repeats '" + given.get(i) + "'; column " + (i + 1) + " is '" + names.get(i) + "'.");
            }
        }
        return names;
    }

    private static String nameAt(@Nullable String[] header, int index, List<String> notices) {
        if (index < header.length) {
            String name = NumberText.trim(Objects.toString(header[index], ""));
            if (!name.isEmpty()) {
                return name;
            }
            notices.add("Column " + (index + 1) + " has no name; if the header is further down, set the lines to skip"
                    + " (skipLines, --skip-lines).");
        }
        return "untitled_" + (index + 1);
    }
}
