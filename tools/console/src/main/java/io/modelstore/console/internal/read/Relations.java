package io.modelstore.console.internal.read;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Follows foreign keys, forwards to a row's name and backwards to the rows that refer to it. */
public final class Relations {

    private static final List<String> LABELS = List.of("name|title|label", ".*(name|title)", "email|code|slug");

    record Referrer(String table, String columns, String count, Link href) {}

    private final Sandbox sandbox;
    private final Link link;
    private final String table;
    private final List<ForeignKey> keys;
    private final Map<List<Object>, Optional<Object>> labels = new HashMap<>();
    private final Map<String, Optional<String>> labelColumns = new HashMap<>();

    public Relations(Sandbox sandbox, Link link, Selection selection) {
        this.sandbox = sandbox;
        this.link = link;
        this.table = selection.name;
        this.keys = selection.key.isEmpty() ? List.of() : keysOf(sandbox.database, sandbox.database.table(table));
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
        return labelColumns
                .computeIfAbsent(other, this::labelColumn)
                .flatMap(column -> sandbox
                        .rows(
                                Filter.rowsOf(other, target).within("SELECT " + column + " FROM ", " LIMIT 1"),
                                Sandbox.PAGE_TIME)
                        .stream()
                        .findFirst()
                        .map(row -> row[0]));
    }

    private Optional<String> labelColumn(String other) {
        List<String> names = sandbox.database.table(other).columns().stream()
                .map(ColumnInfo::name)
                .toList();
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

    public List<Referrer> referrers(Map<String, Object> row) {
        List<Referrer> found = new ArrayList<>();
        for (Table other : sandbox.database.tables()) {
            for (ForeignKey key : keysOf(sandbox.database, other)) {
                if (key.otherTable().equalsIgnoreCase(table)
                        && key.otherColumns().stream().allMatch(part -> row.get(part) != null)) {
                    List<Filter> filters = matching(key.columns(), key.otherColumns(), row);
                    found.add(new Referrer(
                            other.name(),
                            String.join(", ", key.columns()),
                            Cell.rows(sandbox.count(Filter.rowsOf(other.name(), filters))),
                            Filter.added(link.to("table").plus("name", other.name()), filters)));
                }
            }
        }
        return found;
    }

    public static List<Filter> matching(List<String> columns, List<String> sources, Map<String, Object> row) {
        return IntStream.range(0, columns.size())
                .mapToObj(i -> Filter.equalTo(columns.get(i), row.get(sources.get(i))))
                .toList();
    }
}
