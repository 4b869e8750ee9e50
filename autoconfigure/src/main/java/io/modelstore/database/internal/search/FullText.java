package io.modelstore.database.internal.search;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.TriggerMetadata;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/**
 * A full-text index whose text stays in its table, laid out as sqlite-utils does it.
 *
 * @param name the virtual table
 * @param table the table whose columns it indexes
 * @param fts4 whether it is FTS4 and not FTS5
 * @param columns the indexed columns
 * @param options its other options, as SQL
 * @param triggers the table's triggers that keep it up to date
 * @param standard whether it has only what {@link #createStatements} would make again
 */
public record FullText(
        String name,
        String table,
        boolean fts4,
        List<String> columns,
        List<String> options,
        List<String> triggers,
        boolean standard) {

    private static final List<String> TRIGGER_ENDINGS = List.of("_ai", "_ad", "_au", "_bu");

    public static FullText of(String table, List<String> columns, SearchSpec options) {
        List<String> triggers = options.triggers() ? TRIGGER_ENDINGS : List.of();
        return new FullText(table + "_fts", table, options.fts4(), columns, tokenizerOption(options), triggers, true);
    }

    /** FTS4 takes a tokenizer and its arguments as separate words, and FTS5 as one literal. */
    private static List<String> tokenizerOption(SearchSpec options) {
        String tokenizer = options.tokenizer();
        if (tokenizer == null) {
            return List.of();
        }
        if (options.fts4()) {
            return List.of("tokenize="
                    + Arrays.stream(tokenizer.split(" ")).map(SqlText::quote).collect(joining(" ")));
        }
        return List.of("tokenize=" + SqlText.literal(tokenizer));
    }

    /** The index over a table's text. Those that ModelStore keeps for its models are not the toolkit's. */
    public static Optional<FullText> over(Session session, String table) {
        return all(session)
                .filter(index -> fold(index.table).equals(fold(table))
                        && !fold(index.name).equals(fold(table)))
                .findFirst();
    }

    public static Optional<FullText> named(Session session, String name) {
        return all(session).filter(index -> fold(index.name).equals(fold(name))).findFirst();
    }

    static Stream<FullText> all(Session session) {
        Catalog catalog = new Catalog(session);
        return session
                .list(
                        "SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage = 0 AND name NOT GLOB '_modelstore_*'",
                        row -> row.getString(1))
                .stream()
                .filter(name -> catalog.virtualModule(name).orElse("").startsWith("FTS"))
                .map(name -> parse(catalog, name));
    }

    /** VACUUM renumbers the rows of a table that has neither an integer key nor any index. */
    public static void rebuildWhereRowIdsMove(Session session) {
        Catalog catalog = new Catalog(session);
        all(session)
                .filter(index -> !index.name.equals(index.table) && session.hasTable(index.table))
                .filter(index -> catalog.primaryKey(index.table).isEmpty()
                        && catalog.indexes(index.table).isEmpty())
                .toList()
                .forEach(index -> session.execute(index.command("rebuild")));
    }

    private static FullText parse(Catalog catalog, String name) {
        String sql = requireNonNull(catalog.sql("table", name));
        String content = name;
        List<String> columns = new ArrayList<>();
        List<String> options = new ArrayList<>();
        boolean standard = true;
        for (List<SqlToken> element : CreateTableStatement.elements(SqlToken.scan(sql))) {
            if (element.size() < 3 || !element.get(1).is("=")) {
                columns.add(element.get(0).unquoted());
                standard &= element.size() == 1;
            } else if (element.get(0).is("content")) {
                content = element.get(2).unquoted();
            } else {
                options.add(CreateTableStatement.text(sql, element));
                standard &= !element.get(0).is("content_rowid");
            }
        }
        List<String> triggers = new ArrayList<>();
        for (TriggerMetadata trigger : catalog.triggers(content)) {
            if (SqlToken.scan(trigger.sql()).stream()
                    .anyMatch(token -> token.isName() && fold(token.unquoted()).equals(fold(name)))) {
                triggers.add(trigger.name());
                standard &= TRIGGER_ENDINGS.stream().anyMatch(trigger.name()::endsWith);
            }
        }
        return new FullText(
                name,
                content,
                !catalog.virtualModule(name).orElseThrow().equals("FTS5"),
                columns,
                options,
                triggers,
                standard);
    }

    public boolean covers(Collection<String> names) {
        return !Collections.disjoint(Catalog.folded(columns), Catalog.folded(names));
    }

    public FullText movedTo(String newTable) {
        requireStandard();
        boolean hasDefaultName = name.equalsIgnoreCase(table + "_fts");
        String newName = hasDefaultName ? newTable + "_fts" : name;
        return new FullText(newName, newTable, fts4, columns, options, triggers, standard);
    }

    public FullText transformed(List<String> dropped, Map<String, String> renamed) {
        requireStandard();
        if (covers(dropped)) {
            throw new InvalidDataAccessResourceUsageException("Cannot transform '" + table + "': the search index '"
                    + name + "' covers a dropped column. Disable it first.");
        }
        Map<String, String> renames = new HashMap<>();
        renamed.forEach((from, to) -> renames.put(fold(from), to));
        return new FullText(
                name,
                table,
                fts4,
                columns.stream()
                        .map(column -> renames.getOrDefault(fold(column), column))
                        .toList(),
                options,
                triggers,
                standard);
    }

    private void requireStandard() {
        if (!standard) {
            throw new InvalidDataAccessResourceUsageException("The search index '" + name
                    + "' has options or triggers of its own, which" + " could not follow this change to '" + table
                    + "'. Drop it first, and create it again afterwards.");
        }
    }

    public void drop(Session session) {
        dropStatements().forEach(session::execute);
    }

    public List<String> dropStatements() {
        return Stream.concat(
                        triggers.stream().map(trigger -> "DROP TRIGGER " + quote(trigger)),
                        Stream.of("DROP TABLE " + quote(name)))
                .toList();
    }

    /** Creates and fills the index. */
    public List<String> createStatements(String rowId) {
        String arguments = Stream.of(
                        Stream.of(SqlText.quoteAll(columns)), options.stream(), Stream.of("content=" + quote(table)))
                .flatMap(part -> part)
                .collect(joining(", "));
        String module = fts4 ? "FTS4" : "FTS5";
        List<String> steps = new ArrayList<>();
        steps.add("CREATE VIRTUAL TABLE " + quote(name) + " USING " + module + " (" + arguments + ")");
        steps.add(command("rebuild"));
        if (triggers.isEmpty()) {
            return steps;
        }
        String add = "INSERT INTO " + quote(name) + " (rowid, " + SqlText.quoteAll(columns) + ") VALUES (new." + rowId
                + ", " + SqlText.qualifyAll("new", columns) + ");";
        steps.add(trigger("_ai", "AFTER INSERT", add));
        if (fts4) {
            // FTS4 finds the words to remove by reading the row, so it must still be there.
            String remove = "DELETE FROM " + quote(name) + " WHERE docid = old." + rowId + ";";
            steps.addAll(List.of(
                    trigger("_ad", "BEFORE DELETE", remove),
                    trigger("_bu", "BEFORE UPDATE", remove),
                    trigger("_au", "AFTER UPDATE", add)));
        } else {
            String remove = "INSERT INTO " + quote(name) + " (" + quote(name) + ", rowid, " + SqlText.quoteAll(columns)
                    + ") VALUES ('delete', old." + rowId + ", " + SqlText.qualifyAll("old", columns) + ");";
            steps.addAll(List.of(
                    trigger("_ad", "AFTER DELETE", remove), trigger("_au", "AFTER UPDATE", remove + "\n  " + add)));
        }
        return steps;
    }

    private String trigger(String ending, String event, String body) {
        return "CREATE TRIGGER " + quote(table + ending) + " " + event + " ON " + quote(table) + " BEGIN\n  " + body
                + "\nEND";
    }

    public String command(String command) {
        return "INSERT INTO " + quote(name) + " (" + quote(name) + ") VALUES ('" + command + "')";
    }
}
