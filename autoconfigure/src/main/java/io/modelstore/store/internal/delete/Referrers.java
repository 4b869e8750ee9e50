package io.modelstore.store.internal.delete;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.Keys;
import io.modelstore.store.internal.sql.TableCatalog.ForeignKey;
import io.modelstore.store.internal.sql.TableSql;
import java.util.List;
import org.springframework.dao.DataIntegrityViolationException;

/** The foreign keys, in any table of the file, that keep a model from being deleted. */
final class Referrers {

    private record CacheKey(EntityType entity) {}

    private final Session session;
    private final EntityType entity;
    private final Keys keyQueries;
    private final List<ForeignKey> referrers;

    private Referrers(Session session, TableSql table) {
        this.session = session;
        this.entity = table.entity;
        this.keyQueries = table.keys;
        this.referrers = table.dialect().catalog().restrictingKeys(session, table.entity);
    }

    static Referrers of(Session session, TableSql table) {
        return (Referrers)
                session.schemaCache().computeIfAbsent(new CacheKey(table.entity), key -> new Referrers(session, table));
    }

    boolean isEmpty() {
        return referrers.isEmpty();
    }

    /** Throws if a deleted row is still referred to in one of these places, which need have no foreign key. */
    static void requireNone(Session session, TableSql table, List<ForeignKey> places, List<Object> keys) {
        for (ForeignKey place : places) {
            // One pass tells whether there is anything to name, even where the columns have no index.
            String any = "SELECT 1 FROM " + quote(place.table()) + " AS t WHERE "
                    + table.keys.areIn("t", place.columns()) + " LIMIT 1";
            if (session.number(any, table.keys.argument(keys)) == 1) {
                of(session, table).requireNone(keys, List.of(place));
            }
        }
    }

    /** Throws, naming a row that is referred to. */
    void requireNone(List<Object> keys) {
        requireNone(keys, referrers);
    }

    /** The same after a delete that passed, when only deferred keys can be at fault. */
    void requireNoneDeferred(List<Object> keys) {
        requireNone(keys, referrers.stream().filter(ForeignKey::maybeDeferred).toList());
    }

    private void requireNone(List<Object> keys, List<ForeignKey> suspects) {
        for (ForeignKey referrer : suspects) {
            if (referrer.columns().size() != entity.id().width()) {
                continue;
            }
            List<Object> held = keyQueries.presentIn(session, keys, referrer.table(), referrer.columns());
            if (!held.isEmpty()) {
                throw new DataIntegrityViolationException("Cannot delete " + entity.name() + " " + held.get(0) + ": "
                        + referrer.table() + "." + String.join(", ", referrer.columns()) + " still refers to it. Remove"
                        + " that reference, or delete its holder, first.");
            }
        }
    }
}
