package io.modelstore.console.internal.read;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows foreign keys to the name and address of a row. */
public final class Relations {

    private static final List<String> LABELS = List.of("name|title|label", ".*(name|title)", "email|code|slug");

    private final Sandbox sandbox;
    private final Link link;
    private final List<ForeignKey> keys;
    private final Map<List<Object>, Optional<Object>> labels = new HashMap<>();
    private final Map<String, Optional<String>> labelColumns = new HashMap<>();

    public Relations(Sandbox sandbox, Link link, Selection selection) {
        this(sandbox, link, selection.name);
    }

    Relations(Sandbox sandbox, Link link, String name) {
        this.sandbox = sandbox;
        this.link = link;
        Table table = sandbox.database.table(name);
        this.keys = table.exists() ? keysOf(sandbox.database, table) : List.of();
    }

    /** A table's foreign keys whose targets exist, each with the target's columns spelled out. */
    public static List<ForeignKey> keysOf(Database database, Table table) {
        return table.foreignKeys().stream()
                .filter(key -> database.table(key.otherTable()).exists())
                .map(key -> withTargetColumns(database, key))
                .filter(key -> key.columns().size() == key.otherColumns().size())
                .toList();
    }

    private static ForeignKey withTargetColumns(Database database, ForeignKey key) {
        if (!key.otherColumns().isEmpty()) {
            return key;
        }
        List<String> primaryKey = database.table(key.otherTable()).primaryKey();
        return key.to(key.otherTable(), primaryKey.toArray(String[]::new));
    }

    public boolean isReference(String column) {
        return keyStartingAt(column).filter(key -> key.columns().size() == 1).isPresent();
    }

    Optional<ForeignKey> keyStartingAt(String column) {
        return keys.stream()
                .filter(key -> key.columns().get(0).equalsIgnoreCase(column))
                .findFirst();
    }

    public Cell cell(String column, Map<String, Object> row, int longest) {
        Cell plain = Cell.of(row.get(column), longest);
        for (ForeignKey key : keys) {
            if (key.columns().stream().anyMatch(column::equalsIgnoreCase)
                    && key.columns().stream().allMatch(part -> row.get(part) != null)) {
                List<Filter> target = matching(key.otherColumns(), key.columns(), row);
                Link href = Filter.added(link.to("row").plus("name", key.otherTable()), target);
                return labels.computeIfAbsent(
                                List.of(key.otherTable(), target), unseen -> label(key.otherTable(), target))
                        .map(label -> Cell.of(label, longest).linked(href, plain.shown()))
                        .orElse(plain.linked(href, ""));
            }
        }
        return plain;
    }

    private Optional<Object> label(String other, List<Filter> target) {
        Optional<String> label = labelColumns.computeIfAbsent(other, unseen -> labelOf(sandbox.database, other));
        if (label.isEmpty()) {
            return Optional.empty();
        }
        Query query = Filter.rowsOf(other, target).within("SELECT " + label.get() + " FROM ", " LIMIT 1");
        List<@Nullable Object[]> found = new ArrayList<>();
        if (!sandbox.attempt(query, Duration.ZERO, found::add)) {
            // The target is large and has no index, so its keys are shown without names.
            labelColumns.put(other, Optional.empty());
        }
        return found.stream().findFirst().map(row -> row[0]);
    }

    /** The SQL of the name that stands for a table's row, if its columns offer one. */
    public static Optional<String> labelOf(Database database, String table) {
        List<String> names =
                database.table(table).columns().stream().map(ColumnInfo::name).toList();
        List<String> person = Stream.of("first_?name", "last_?name")
                .flatMap(pattern -> named(names, pattern).limit(1))
                .toList();
        if (person.size() == 2) {
            return Optional.of("concat_ws(' ', " + String.join(", ", person) + ")");
        }
        return LABELS.stream().flatMap(pattern -> named(names, pattern)).findFirst();
    }

    private static Stream<String> named(List<String> names, String pattern) {
        return names.stream().filter(name -> name.matches("(?i)" + pattern)).map(Database::quoteName);
    }

    public static List<Filter> matching(List<String> columns, List<String> sources, Map<String, Object> row) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> Filter.equalTo(columns.get(i), row.get(sources.get(i))))
                .toList();
    }
}
