package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.ColumnRules;
import io.modelstore.store.internal.plan.Postponed;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.TableCatalog.UniqueColumn;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;

/**
 * Writes rows that clash on a unique index. Databases check those row by row, so a clashing value is kept out of the row
 * until the save ends: by then the other row may have changed, or gone.
 */
final class UniqueClashes {

    private final Session session;
    private final TableSql table;
    private final Postponed postponed;
    private final SaveScope scope;

    /** One column of each index, and whether it takes a NULL. */
    private final Map<Integer, Boolean> columns = new TreeMap<>();

    UniqueClashes(SaveScope scope, TableSql table) {
        this.session = scope.session;
        this.table = table;
        this.scope = scope;
        this.postponed = scope.postponed;
        List<String> names =
                table.entity.columnNames().stream().map(SqlText::fold).toList();
        Map<String, Map<Integer, Boolean>> byIndex = new HashMap<>();
        for (UniqueColumn unique : table.dialect().catalog().uniqueColumns(session, table.entity.table())) {
            int column = names.indexOf(SqlText.fold(unique.name()));
            ColumnRules rules = table.entity.rulesOf(column);
            // A placeholder is written, and later replaced, which such a column would not allow.
            if (column >= table.entity.id().width() && rules.insertable() && rules.updatable()) {
                byIndex.computeIfAbsent(unique.index(), first -> new TreeMap<>())
                        .put(column, unique.nullable());
            }
        }
        byIndex.values().forEach(this::chooseColumn);
    }

    /** A reference is the last choice, since it may be what ties a child to its owner. */
    private void chooseColumn(Map<Integer, Boolean> index) {
        index.entrySet().stream()
                .filter(column -> column.getValue() || !table.isReference(column.getKey()))
                .min(Comparator.comparing(column -> table.isReference(column.getKey())))
                .ifPresent(column -> columns.put(column.getKey(), column.getValue()));
    }

    /** Writes rows one at a time. Writing one that a failed statement got in already does no harm. */
    void upsert(List<@Nullable Object[]> rows, BitSet newRows, TableGraph graph) {
        boolean pointedTo = graph.tables.stream()
                .flatMap(other -> graph.checkedAtOnce(other.entity).stream())
                .anyMatch(relation -> relation.target().equals(table.entity));
        Set<Object> parkedKeys = new HashSet<>();
        for (int i = 0; i < rows.size(); i++) {
            @Nullable Object[] row = rows.get(i);
            BitSet ifNew = newRows.get(i, i + 1);
            Object key = requireNonNull(table.entity.id().gather(row, 0));
            if (parkedKeys.remove(key)) {
                // A batch of flat models may write one row twice.
                postponed.drop(table.rowId(key));
                scope.dropPostponedRow(table.rowId(key));
            }
            try {
                attemptUpsert(row, ifNew);
            } catch (DuplicateKeyException clash) {
                parkedKeys.add(key);
                @Nullable Object[] parked = row.clone();
                columns.forEach((column, nullable) -> parked[column] = placeholder(column, nullable));
                try {
                    attemptUpsert(parked, ifNew);
                    postponeAll(key, row);
                } catch (DataIntegrityViolationException noPlaceholderFits) {
                    // A row that takes the place of an orphan then goes in once that is deleted.
                    if (pointedTo || table.hasRow(session, key)) {
                        throw clash;
                    }
                    scope.postponeRow(table, key, row, ifNew);
                }
            }
        }
    }

    private void attemptUpsert(@Nullable Object[] row, BitSet ifNew) {
        table.locks().attempt(session, () -> table.upsert(session, Collections.singletonList(row), ifNew));
    }

    /** Sets columns of a stored row, which has just clashed. */
    void update(Object key, Map<Integer, @Nullable Object> patch, DuplicateKeyException clash) {
        table.locks().lockRow(session, table, key);
        @Nullable Object[] row = StoredRows.read(session, table, key);
        patch.forEach((column, value) -> row[column] = value);
        Map<Integer, @Nullable Object> parked = new TreeMap<>(patch);
        columns.forEach((column, nullable) -> parked.put(column, placeholder(column, nullable)));
        orElse(clash, () -> table.update(session, key, parked));
        postponeAll(key, row);
    }

    private void postponeAll(Object key, @Nullable Object[] row) {
        for (int column : columns.keySet()) {
            if (!postponed.has(table.rowId(key), column)) {
                postponed.put(table, key, column, row[column]);
            }
        }
    }

    private static void orElse(DuplicateKeyException clash, Runnable write) {
        try {
            write.run();
        } catch (DataIntegrityViolationException refused) {
            clash.addSuppressed(refused);
            throw clash;
        }
    }

    /** NULL clashes with nothing, and neither, in all likelihood, does a random value. */
    private @Nullable Object placeholder(int column, boolean nullable) {
        if (nullable) {
            return null;
        }
        long random = ThreadLocalRandom.current().nextLong(1L << 40, 1L << 52);
        return switch (table.entity.columns().get(column).codec().storage()) {
            case TEXT -> UUID.randomUUID().toString();
            case BLOB -> UUID.randomUUID().toString().getBytes(StandardCharsets.UTF_8);
            default -> table.placeholder(column, random);
        };
    }
}
