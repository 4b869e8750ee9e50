package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables.Links;
import io.modelstore.database.ColumnInfo;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.schema.internal.RecordedRelation;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a link table. Its row is an element of a collection, and so a change of the model that holds that. */
final class LinkRules extends Rules {

    private static final String POSITION = "position";
    private static final String KEY = "key";

    private final Catalog catalog;
    private final StoredField field;
    private final ModelRules holders;
    private final References references;
    private final RecordedRelation relation;

    LinkRules(Catalog catalog, Links links) {
        super(catalog.rows(links.field().links(links.holder().table())));
        this.catalog = catalog;
        this.field = links.field();
        this.holders = new ModelRules(catalog, links.holder());
        this.references = new References(catalog, links.holder().table());
        this.relation = references.named(field.name()).orElseThrow();
    }

    @Override
    @Nullable
    Object stored(ColumnInfo column, @Nullable Object value) {
        if (value == null || !column.name().equals(KEY)) {
            return super.stored(column, value);
        }
        if (field.role() != Role.MAP) {
            throw Refusals.badValue(KEY, "is only for a map. Leave it NULL");
        }
        try {
            return Shape.of(field).plain(value);
        } catch (BadValueException e) {
            throw Refusals.badValue(KEY, String.valueOf(e.getMessage()));
        }
    }

    @Override
    StoredRow insert(Map<String, @Nullable Object> values) {
        if (values.get(POSITION) == null) {
            List<String> holder = relation.pairs().holderColumns();
            String sql = "SELECT max(position) + 1 FROM " + quote(rows.name) + " WHERE " + TableRows.matching(holder);
            values.put(
                    POSITION,
                    catalog.session.number(sql, holder.stream().map(values::get).toArray()));
        }
        return checked(rows.insert(values));
    }

    @Override
    StoredRow update(StoredRow row, Map<String, @Nullable Object> changes) {
        for (String column : relation.pairs().holderColumns()) {
            if (changes.containsKey(column)) {
                throw Refusals.badValue(column, "cannot change. Add a row for the other holder, and delete this one");
            }
        }
        if (relation.pairs().targetColumns().stream().anyMatch(changes::containsKey)) {
            references.requireReleasable(field.name(), row);
        }
        return checked(rows.update(row, changes));
    }

    private StoredRow checked(StoredRow link) {
        List<String> target = relation.pairs().targetColumns();
        if (!(link.get(POSITION) instanceof Long position) || position < 0 || position > Integer.MAX_VALUE) {
            throw Refusals.badValue(POSITION, "must be a whole number from 0");
        }
        if (field.role() == Role.MAP && link.get(KEY) == null) {
            throw Refusals.badValue(KEY, "is the element's key in its map. Give it a value");
        }
        if (link.get(target).contains(null)) {
            throw Refusals.badValue(target.get(0), "names the element. Give it a value");
        }
        if (field.role() != Role.LIST) {
            requireOnce(link, field.role() == Role.MAP ? List.of(KEY) : target);
        }
        references.requireLoadable(field.name(), link);
        noteInHolder(link);
        return link;
    }

    private void requireOnce(StoredRow link, List<String> columns) {
        List<String> together = new ArrayList<>(relation.pairs().holderColumns());
        together.addAll(columns);
        if (rows.count(together, link.get(together)) > 1) {
            throw new Refusal(
                    Refusals.BROKEN_CONSTRAINT,
                    "'" + field.name() + "' of this holder already has this " + columns.get(0) + ". Give another.");
        }
    }

    @Override
    void delete(StoredRow link) {
        if (!relation.owned()) {
            references.requireOneEnd(relation);
        }
        unlink(link);
        new Ownership(catalog)
                .deleteIfOrphan(relation, link.get(relation.pairs().targetColumns()));
    }

    /** Takes an element out of its collection, whatever becomes of it. */
    void unlink(StoredRow link) {
        rows.delete(link);
        noteInHolder(link);
    }

    private void noteInHolder(StoredRow link) {
        List<String> columns = relation.pairs().holderColumns();
        catalog.modelRow(relation.holder(), link.get(columns)).ifPresent(holder -> {
            long size = rows.count(columns, link.get(columns));
            if (size > 0 && holders.absence(field, holder.values()) != null) {
                throw Refusals.badValue(columns.get(0), "names a model that has no " + field.name() + ". Give another");
            }
            holders.withNextVersion(holder, Map.of(field.columns().get(0), size));
        });
    }
}
