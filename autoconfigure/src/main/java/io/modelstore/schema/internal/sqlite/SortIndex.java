package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.TablePlan;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;

/**
 * An index of the expressions by which queries compare some columns, where those are not the columns themselves.
 *
 * @param name ends in a digest of the expressions, so that the index is replaced when they change
 * @param definition the statement that creates it
 */
record SortIndex(String name, String definition) {

    static final String PREFIX = "_modelstore_sort_";

    private static final int DIGEST_LENGTH = 8;

    /** Empty if all of the columns compare as they are stored. */
    static Optional<SortIndex> of(Session session, TablePlan plan, List<String> columns) {
        EntityType entity = plan.entity;
        String terms =
                columns.stream().map(column -> term(session, plan, column)).collect(joining(", "));
        if (terms.equals(SqlText.quoteAll(columns))) {
            return Optional.empty();
        }
        String digest = DigestUtils.md5DigestAsHex(terms.getBytes(UTF_8)).substring(0, DIGEST_LENGTH);
        String name = PREFIX + entity.table() + "(" + String.join(",", columns) + ")" + digest;
        return Optional.of(new SortIndex(
                name, "CREATE INDEX " + quote(name) + " ON " + quote(entity.table()) + " (" + terms + ")"));
    }

    private static String term(Session session, TablePlan plan, String name) {
        SortKey key = plan.entity.columns().stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst()
                .map(column -> keyOf(session, plan, column))
                .orElse(null);
        return key == null ? quote(name) : key.ofColumn(quote(name));
    }

    /** In another program's table, any time may be in any spelling, and times and decimals may be plain numbers. */
    private static @Nullable SortKey keyOf(Session session, TablePlan plan, Column column) {
        SortKey key = SortKey.of(column.codec());
        boolean isTime = Scalars.TIME_KINDS.contains(column.codec().kind());
        if (!plan.legacy || (key == null && !isTime)) {
            return key;
        }
        String declared = session.text(
                "SELECT type FROM pragma_table_xinfo(?) WHERE name = ? COLLATE NOCASE",
                plan.entity.table(),
                column.name());
        // A column that is yet to be added will be text.
        Affinity affinity = declared == null ? Affinity.TEXT : Affinity.ofDeclared(declared);
        if (isTime) {
            return affinity == Affinity.INTEGER ? null : SortKey.TIME;
        }
        return affinity == Affinity.TEXT ? key : null;
    }
}
