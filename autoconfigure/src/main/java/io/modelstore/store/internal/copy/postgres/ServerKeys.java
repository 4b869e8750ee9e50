package io.modelstore.store.internal.copy.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.postgres.CatalogKey;
import io.modelstore.schema.internal.postgres.CatalogTable;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.TableLayout.Index;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes the keys and indexes of one table on the server. */
final class ServerKeys {

    private static final String FOREIGN_KEY = """
            SELECT relname::text, confdeltype::text, confupdtype::text, condeferred FROM pg_constraint AS k
            JOIN pg_class AS c ON c.oid = k.confrelid
            WHERE k.conrelid = ?::bigint::oid AND k.conname = ?::name AND\s""" + ServerLayout.IN_SCHEMA;

    private static final String INDEX_KEYS = """
            SELECT pg_get_indexdef(i.indexrelid, k, true), i.indoption[k - 1] & 1 = 1
            FROM pg_index AS i JOIN pg_class AS c ON c.oid = i.indexrelid, generate_series(1, i.indnkeyatts) AS k
            WHERE i.indrelid = ?::bigint::oid AND c.relname = ?::name ORDER BY k""";

    private static final Map<String, String> ACTIONS =
            Map.of("a", "NO ACTION", "r", "RESTRICT", "c", "CASCADE", "n", "SET NULL", "d", "SET DEFAULT");

    /** How we index a JSON column. */
    private static final Pattern AS_TEXT = Pattern.compile("\\(*(?:\"((?:[^\"]|\"\")+)\"|(\\w+))::text\\)*");

    /** What we add to a unique index, to tell 10.5 from 10.50 and one zone from another. */
    private static final Pattern TIE_BREAKER = Pattern.compile("COALESCE\\(.*(, scale\\(.*\\)|, '\\+00:00'::text)\\)");

    private record Term(String sql, boolean descending) {}

    private final Session session;
    private final CatalogTable table;
    private final String tableName;
    private final ServerLayout names;
    private final CopyListener listener;
    private final List<CatalogTable.Index> all;

    ServerKeys(Session session, CatalogTable table, String tableName, ServerLayout names, CopyListener listener) {
        this.session = session;
        this.table = table;
        this.tableName = tableName;
        this.names = names;
        this.listener = listener;
        this.all = table.indexes(session);
    }

    List<String> primaryKey() {
        return all.stream()
                .filter(CatalogTable.Index::primary)
                .findFirst()
                .map(index -> names.fullNames(table, index.keys()))
                .orElse(List.of());
    }

    List<Reference> references() {
        List<Reference> references = new ArrayList<>();
        for (CatalogKey key : CatalogKey.of(session, table)) {
            List<Reference> found = session.list(FOREIGN_KEY, row -> reference(key, row), table.oid(), key.name());
            if (found.isEmpty()) {
                listener.omitted("the foreign key " + key.name() + ", which refers to another schema");
            }
            references.addAll(found);
        }
        return references;
    }

    private Reference reference(CatalogKey key, ResultSet row) throws SQLException {
        CatalogTable target = CatalogTable.of(session, row.getString(1));
        String actions = Reference.actions(
                requireNonNull(ACTIONS.get(row.getString(2))),
                requireNonNull(ACTIONS.get(row.getString(3))),
                row.getBoolean(4));
        return new Reference(
                names.fullNames(table, key.columns()),
                names.fullName(target),
                names.fullNames(target, key.targetColumns()),
                actions);
    }

    /** The given columns are those that a copy has, which leaves out the companions. */
    List<Index> indexes(List<String> copied) {
        List<Index> indexes = new ArrayList<>();
        for (CatalogTable.Index index : all) {
            if (index.primary() || index.keys().equals(List.of(PostgresNames.ROW_ID))) {
                continue;
            }
            List<Term> terms = session.list(
                    INDEX_KEYS, row -> new Term(row.getString(1), row.getBoolean(2)), table.oid(), index.name());
            if (!terms.get(0).sql().contains("_modelstore_")) {
                plain(index, terms, copied)
                        .ifPresentOrElse(indexes::add, () -> listener.omitted("the index " + index.name()));
            }
        }
        return indexes;
    }

    /** Empty if it has a condition, or an expression that is not ours. */
    private Optional<Index> plain(CatalogTable.Index index, List<Term> terms, List<String> copied) {
        List<String> columns = new ArrayList<>();
        List<String> descending = new ArrayList<>();
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            String column = index.keys().get(i).isEmpty()
                    ? columnIn(term)
                    : index.keys().get(i);
            if (column.isEmpty() && !TIE_BREAKER.matcher(term.sql()).matches()) {
                return Optional.empty();
            }
            if (copied.contains(column)) {
                columns.add(column);
            }
            if (term.descending()) {
                descending.add(column);
            }
        }
        if (!index.complete() || columns.isEmpty()) {
            return Optional.empty();
        }
        List<String> fullNames = names.fullNames(table, columns);
        if (index.name().startsWith("_modelstore_")) {
            return Optional.of(Index.managed(tableName, fullNames, index.unique()));
        }
        return Optional.of(new Index(index.name(), fullNames, names.fullNames(table, descending), index.unique()));
    }

    private static String columnIn(Term expression) {
        Matcher column = AS_TEXT.matcher(expression.sql());
        if (!column.matches()) {
            return "";
        }
        return column.group(1) == null ? column.group(2) : column.group(1).replace("\"\"", "\"");
    }
}
