package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.TablePlan;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The full-text index of a model's table: a GIN index on an expression of {@link SearchFunctions}, which the server
 * keeps current and which goes with its table. It finds candidates, whose words then decide phrases and ranks.
 */
public final class TextSearchIndex implements FullTextIndex {

    /** A rank needs the mean length of the texts, which is taken from the first so many rows. */
    private static final int SAMPLE = 100;

    /** BM25, with the constants of FTS5, so that both engines give the same order. */
    private static final String MATCHES = """
            WITH _sample AS MATERIALIZED (
              SELECT count(*) AS size, greatest(avg(length(words) - length(replace(words, ' ', ''))), 1)::float8 AS mean
              FROM (SELECT {words} AS words FROM {table} AS t ORDER BY {order} LIMIT {sample}) AS s),
            _size AS MATERIALIZED (
              SELECT CASE WHEN size < {sample} THEN size
                WHEN reltuples < 0 THEN (SELECT count(*) FROM {table})
                ELSE greatest(size, reltuples) END::float8 AS size, mean
              FROM _sample, pg_class WHERE oid = {name}::regclass),
            _phrases AS MATERIALIZED (
              SELECT p.name, p.words, mean, greatest(1e-6, ln((greatest(size - n, 0) + 0.5) / (n + 0.5))) AS weight
              FROM _size, json_to_recordset(?::json -> 'phrases') AS p (name text, terms text, single bool, words text),
                LATERAL (SELECT count(*) AS n FROM {table} AS t
                  WHERE {terms} @@ p.terms::tsquery AND (p.single OR strpos({words}, p.words) > 0)) AS c)
            SELECT {keys}, r.rank AS _rank
            FROM (SELECT {key}, {words} AS words FROM {table} AS t
                WHERE {terms} @@ (SELECT (?::json ->> 'terms')::tsquery) OFFSET 0) AS d,
              LATERAL (SELECT array_to_tsvector(array_agg(name)) AS names,
                  -sum(weight * hits * 2.2 / (hits + 1.2 * (0.25 + 0.75 * spaces / mean))) AS rank
                FROM (SELECT p.name, p.weight, p.mean,
                    (length(d.words) - length(replace(d.words, ' ', '')))::float8 AS spaces,
                    ((length(d.words) - length(replace(d.words, p.words, ''))) / length(p.words))::float8 AS hits
                  FROM _phrases AS p WHERE strpos(d.words, p.words) > 0) AS h) AS r
            WHERE r.names @@ (SELECT (?::json ->> 'rule')::tsquery)""";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\w+)}");

    private final EntityType entity;

    public TextSearchIndex(EntityType entity) {
        this.entity = entity;
    }

    /** Adds the step that the index needs, if any. It only reads. */
    public void plan(Session session, TablePlan plan) {
        if (!isCurrent(session)) {
            plan.step(entity.searchColumns().isEmpty() ? "drop the search index" : "build the search index");
        }
    }

    /** Drops an index that is no longer wanted, or that would stand in the way of a column's new type. */
    public void dropObsolete(Session session, TablePlan plan) {
        if (!plan.changes.isEmpty() || !plan.renames.isEmpty() || !isCurrent(session)) {
            present(session).keySet().forEach(name -> session.execute("DROP INDEX " + name));
        }
    }

    public void createIfMissing(Session session) {
        if (entity.searchColumns().isEmpty() || isCurrent(session)) {
            return;
        }
        create(session, entity.table(), entity.searchColumns());
    }

    /** Builds the index that a class with these searchable columns asks for. */
    public static void create(Session session, String table, List<String> columns) {
        SearchFunctions.createIfMissing(session);
        // The server names it, so that it never collides with the index of a table that had this name before.
        session.execute(
                "CREATE INDEX ON " + quote(table) + " USING gin (" + SearchFunctions.TERMS + words(columns, "") + ")");
    }

    /** The server's names of the columns that a table's index covers, in the table's order. */
    public static List<String> columnsOf(Session session, CatalogTable table) {
        Collection<Set<String>> indexes = present(session, quote(table.name())).values();
        return table.columns().stream()
                .map(CatalogColumn::name)
                .filter(column -> indexes.stream().anyMatch(index -> index.contains(SqlText.fold(column))))
                .toList();
    }

    private boolean isCurrent(Session session) {
        Set<String> wanted = entity.searchColumns().stream()
                .map(PostgresNames::physical)
                .map(SqlText::fold)
                .collect(Collectors.toSet());
        return List.copyOf(present(session).values()).equals(wanted.isEmpty() ? List.of() : List.of(wanted));
    }

    /** The columns of each search index that the table has, by the index's name as SQL. */
    private Map<String, Set<String>> present(Session session) {
        return present(session, physicalTable());
    }

    private static Map<String, Set<String>> present(Session session, String physicalTable) {
        Map<String, Set<String>> indexes = new HashMap<>();
        session.forEachRow(
                """
                SELECT i.indexrelid::regclass::text, a.attname::text FROM pg_index AS i
                JOIN pg_depend AS d ON d.classid = 'pg_class'::regclass AND d.objid = i.indexrelid
                  AND d.refclassid = 'pg_class'::regclass AND d.refobjid = i.indrelid
                JOIN pg_attribute AS a ON a.attrelid = i.indrelid AND a.attnum = d.refobjsubid
                WHERE i.indrelid = to_regclass(?::text) AND strpos(pg_get_expr(i.indexprs, i.indrelid), ?::text) > 0""",
                new Object[] {physicalTable, SearchFunctions.TERMS},
                row -> indexes.computeIfAbsent(row.getString(1), name -> new HashSet<>())
                        .add(SqlText.fold(row.getString(2))));
        return indexes;
    }

    /** The bar keeps a phrase within one column. In order of their names, since a class may reorder its properties. */
    private String words(String qualifier) {
        return words(entity.searchColumns(), qualifier);
    }

    private static String words(List<String> columns, String qualifier) {
        return columns.stream()
                .sorted()
                .map(column -> SearchFunctions.WORDS + "(" + qualifier + quote(column) + "::text COLLATE \"C\")")
                .collect(joining(" || '|' || ", "(", ")"));
    }

    private String terms(String qualifier) {
        return SearchFunctions.TERMS + words(qualifier);
    }

    @Override
    public void catchUp(Session session) {
        // The server indexes every row as it is written.
    }

    @Override
    public void catchUpIfFree() {
        // Likewise.
    }

    @Override
    public Matches matches(Session session) {
        Object name = List.of(TextSearchIndex.class, entity);
        if (session.schemaCache().get(name) instanceof Matches known) {
            return known;
        }
        if (!SearchFunctions.exist(session)) {
            throw new SchemaMismatchException(
                    "Table " + entity.table() + " cannot be searched before it has its index.",
                    "Start once with modelstore.schema=update, and not read-only, to build it.");
        }
        Matches matches = new Matches(matchesSql(rowKey(session)), 3);
        session.schemaCache().put(name, matches);
        return matches;
    }

    private List<String> rowKey(Session session) {
        String hasRowId =
                "SELECT count(*) FROM pg_attribute WHERE attrelid = to_regclass(?::text) AND attname = ?::text";
        if (session.number(hasRowId, physicalTable(), PostgresNames.ROW_ID) == 1) {
            return List.of(PostgresNames.ROW_ID);
        }
        return entity.id().columnNames();
    }

    /** For a name inside a string, which the session does not shorten. */
    private String physicalTable() {
        return quote(PostgresNames.physical(entity.table()));
    }

    private String matchesSql(List<String> rowKey) {
        Map<String, String> parts = Map.of(
                "table", quote(entity.table()),
                "name", SqlText.literal(physicalTable()),
                "order", SqlText.qualifyAll("t", rowKey),
                "sample", String.valueOf(SAMPLE),
                "words", words("t."),
                "terms", terms("t."),
                "key",
                        IntStream.range(0, rowKey.size())
                                .mapToObj(i -> "t." + quote(rowKey.get(i)) + " AS " + Matches.keyColumn(i))
                                .collect(joining(", ")),
                "keys",
                        IntStream.range(0, rowKey.size())
                                .mapToObj(i -> "d." + Matches.keyColumn(i))
                                .collect(joining(", ")));
        return PLACEHOLDER
                .matcher(MATCHES.replaceAll("\\s+", " "))
                .replaceAll(found -> Matcher.quoteReplacement(parts.get(found.group(1))));
    }
}
