package io.modelstore.store.internal.delete;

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
        if (!places.isEmpty()) {
            of(session, table).requireNone(keys, places);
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
