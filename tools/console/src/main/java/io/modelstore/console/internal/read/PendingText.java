package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.connection.internal.sqlite.search.SearchText;
import io.modelstore.connection.internal.text.SearchFolding;
import io.modelstore.database.Database;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Searches the text that plain SQL wrote to a model's table, and that its index lacks until the next save. */
final class PendingText {

    private PendingText() {}

    /** The numbers of the documents that hold every word and phrase. */
    static List<Long> matching(Session session, String table, int columns, String text) {
        List<String> phrases = Arrays.stream(SearchText.plain(text).split("\""))
                .map(PendingText::words)
                .filter(phrase -> !phrase.isBlank())
                .toList();
        List<Long> documents = new ArrayList<>();
        if (phrases.isEmpty()) {
            return documents;
        }
        String texts = IntStream.range(0, columns).mapToObj(i -> ", c" + i).collect(joining());
        String entries = Database.quoteName(SearchTables.entries(table));
        session.forEachRow("SELECT doc" + texts + " FROM main." + entries + " WHERE pending", new Object[0], row -> {
            StringBuilder document = new StringBuilder();
            for (int i = 0; i < columns; i++) {
                document.append(words(Objects.toString(row.getString(i + 2), "")))
                        .append('\n');
            }
            if (phrases.stream().allMatch(phrase -> document.indexOf(phrase) >= 0)) {
                documents.add(row.getLong(1));
            }
        });
        return documents;
    }

    /** The words as the index would hold them, each between single spaces. */
    private static String words(String text) {
        StringBuilder words = new StringBuilder(" ");
        (SearchFolding.fold(text) + " ").codePoints().forEach(character -> {
            if (SearchFolding.isInWord(character)) {
                words.appendCodePoint(character);
            } else if (words.charAt(words.length() - 1) != ' ') {
                words.append(' ');
            }
        });
        return words.toString();
    }
}
