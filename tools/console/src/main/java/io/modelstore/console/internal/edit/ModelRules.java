package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables.Model;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes a model's own table so that its class can still read it. */
final class ModelRules extends Rules {

    private final Catalog catalog;
    private final Model model;
    private final References references;
    private final Map<String, Boolean> storedAsText = new HashMap<>();

    ModelRules(Catalog catalog, Model model) {
        super(catalog.rows(model.table()));
        this.catalog = catalog;
        this.model = model;
        this.references = new References(catalog, model.table());
    }

    @Override
    @Nullable
    Object stored(ColumnInfo column, @Nullable Object value) {
        StoredField field = model.fieldOf(column.name()).orElse(null);
        if (value == null || field == null || field.refers()) {
            return super.stored(column, value);
        }
        if (field.retired()) {
            throw Refusals.badValue(column.name(), "is no longer a property of " + model.table() + ". Leave it out");
        }
        Shape shape = Shape.of(field);
        try {
            Object stored = field.json() ? shape.jsonText(value) : shape.plain(value);
            requireUsualForm(column, shape);
            // An unwrapped object that is not there has NULL, not 0.
            return field.role() == Role.PRESENCE && Objects.equals(stored, 0L) ? null : stored;
        } catch (BadValueException e) {
            throw Refusals.badValue(column.name(), String.valueOf(e.getMessage()));
        }
    }

    /** Another program's table may keep times as numbers and UUIDs as bytes, which the record does not tell. */
    private void requireUsualForm(ColumnInfo column, Shape shape) {
        boolean mayDiffer = shape.kind().matches("uuid|instant|.*(date|time)");
        if (mayDiffer && !storedAsText.computeIfAbsent(column.name(), unseen -> holdsText(column))) {
            throw new BadValueException("is kept in a form that only its class knows. Set it in the application");
        }
    }

    private boolean holdsText(ColumnInfo column) {
        if (column.affinity() == ColumnType.TEXT) {
            return true;
        }
        String sample = "SELECT " + quote(column.name()) + " AS value FROM " + quote(model.table()) + " LIMIT ?";
        String sql = "SELECT min(typeof(value) = 'text') FROM (" + sample + ") WHERE value NOT NULL";
        return catalog.session.number(sql, Catalog.SAMPLE) == 1;
    }

    @Override
    StoredRow insert(Map<String, @Nullable Object> values) {
        String subtype = subtypeOf(values);
        requireKnownSubtype(subtype);
        for (StoredField field : model.fields()) {
            if (field.role() == Role.PRESENCE
                    && !values.containsKey(field.name())
                    && hasInside(field, subtype, values)) {
                values.put(field.name(), 1L);
            }
        }
        for (StoredField field : model.fields()) {
            if (!field.retired()) {
                complete(field, subtype, values);
            }
        }
        return checked(rows.insert(values), values, model.fields());
    }

    /** Gives a new row what a save would have given it. */
    private void complete(StoredField field, String subtype, Map<String, @Nullable Object> values) {
        String column = field.columns().get(0);
        Object given = values.get(column);
        if (absence(field, subtype, values) != null) {
            field.columns().forEach(each -> values.putIfAbsent(each, null));
        } else if (field.version() != null && given == null) {
            values.put(column, stored(rows.column(column), Versions.after(field, null)));
        } else if (field.hasLinks() && given != null && !given.equals(0L)) {
            throw countOfLinks(field);
        } else if (field.role() == Role.ID && given == null && model.id().size() == 1) {
            if (Shape.of(field).kind().equals("uuid")) {
                values.put(column, stored(rows.column(column), UUID.randomUUID().toString()));
            } else if (rows.column(column).affinity() != ColumnType.INTEGER) {
                throw Refusals.badValue(column, "is the id. Give it a value");
            }
        }
    }

    @Override
    StoredRow update(StoredRow row, Map<String, @Nullable Object> changes) {
        List<StoredField> touched = changes.keySet().stream()
                .flatMap(column -> model.fieldOf(column).stream())
                .toList();
        for (StoredField field : touched) {
            if (field.version() != null) {
                throw Refusals.stale();
            }
            if (field.hasLinks()) {
                throw countOfLinks(field);
            }
            if (field.role() == Role.ID || field.role() == Role.SUBTYPE || field.retired()) {
                throw Refusals.badValue(field.name(), "cannot change in a model that is stored. Leave it as it is");
            }
            references.requireReleasable(field.name(), row);
        }
        Set<StoredField> toCheck = new LinkedHashSet<>(touched);
        if (touched.stream().anyMatch(field -> field.role() == Role.PRESENCE)) {
            model.fields().stream().filter(field -> field.path().size() > 1).forEach(toCheck::add);
        }
        return checked(withNextVersion(row, changes), changes, List.copyOf(toCheck));
    }

    /** Writes the changes, if there are any, and raises the version, if there is one. */
    StoredRow withNextVersion(StoredRow row, Map<String, @Nullable Object> changes) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>(changes);
        StoredField version = Versions.fieldOf(model).orElse(null);
        if (version == null) {
            Versions.requireKnown(catalog.session, model);
        } else if (version.isIn(subtypeOf(row.values()))) {
            all.put(
                    version.name(),
                    stored(rows.column(version.name()), Versions.after(version, row.get(version.name()))));
        }
        return all.isEmpty() ? row : rows.update(row, all);
    }

    /** Looks at the row as it has been written, with its defaults. A refusal undoes the write. */
    private StoredRow checked(StoredRow row, Map<String, @Nullable Object> written, List<StoredField> fields) {
        String subtype = subtypeOf(row.values());
        for (StoredField field : fields) {
            if (field.retired()) {
                continue;
            }
            boolean isNull = row.get(field.columns()).stream().allMatch(Objects::isNull);
            String absence = absence(field, subtype, row.values());
            if (absence != null && !isNull) {
                throw Refusals.badValue(field.name(), absence);
            }
            if (absence == null && isNull && Shape.of(field).isPrimitive()) {
                throw Refusals.badValue(field.name(), "is a primitive, which cannot be NULL. Give it a value");
            }
            if (field.role() == Role.ONE && !isNull) {
                references.requireLoadable(field.name(), row);
            } else if (written.get(field.name()) instanceof String text
                    && isAltered(field, text, row.get(field.name()))) {
                throw Refusals.badValue(field.name(), "would be altered by the type of its column. Give another value");
            }
        }
        return row;
    }

    /** In another program's table, a numeric column turns 00601 into 601 and rounds a long decimal. */
    private static boolean isAltered(StoredField field, String written, @Nullable Object stored) {
        if (!(stored instanceof Number)) {
            return false;
        }
        if (Scalars.DECIMAL_KINDS.contains(Shape.of(field).kind())) {
            return stored.toString().contains("Infinity")
                    || new BigDecimal(written).compareTo(new BigDecimal(stored.toString())) != 0;
        }
        return !written.equals(stored.toString());
    }

    /** Why a row with these values does not have a property; null if it has it. */
    @Nullable
    String absence(StoredField field, Map<String, @Nullable Object> values) {
        return absence(field, subtypeOf(values), values);
    }

    private @Nullable String absence(StoredField field, String subtype, Map<String, @Nullable Object> values) {
        if (!field.isIn(subtype)) {
            return "is no property of " + subtype + ". Leave it NULL";
        }
        for (StoredField outer : model.fields()) {
            if (!outer.retired() && outer.encloses(field, subtype) && values.get(outer.name()) == null) {
                return "belongs to an object that is not there. Leave it NULL, or set " + outer.name() + " to true";
            }
        }
        return null;
    }

    private boolean hasInside(StoredField presence, String subtype, Map<String, @Nullable Object> values) {
        return model.fields().stream()
                .filter(inner -> presence.encloses(inner, subtype))
                .anyMatch(inner -> values.get(inner.columns().get(0)) != null || hasInside(inner, subtype, values));
    }

    static Optional<StoredField> subtypeField(Model model) {
        return model.fields().stream()
                .filter(field -> field.role() == Role.SUBTYPE && !field.retired())
                .findFirst();
    }

    private String subtypeOf(Map<String, @Nullable Object> values) {
        return subtypeField(model)
                .map(field -> Objects.toString(values.get(field.name()), ""))
                .orElse("");
    }

    private void requireKnownSubtype(String subtype) {
        subtypeField(model).ifPresent(field -> {
            Map<String, List<String>> known = field.subtypes();
            if (known == null) {
                throw Refusals.badValue(
                        field.name(), "cannot be checked until the application has used the class with schema=update");
            }
            if (!known.containsKey(subtype)) {
                throw Refusals.badValue(field.name(), "must be one of " + known.keySet());
            }
        });
    }

    private Refusal countOfLinks(StoredField field) {
        return Refusals.badValue(
                field.name(), "counts the rows of '" + field.links(model.table()) + "'. Add or delete rows there");
    }

    @Override
    void delete(StoredRow row) {
        new Ownership(catalog).delete(model.table(), row);
    }
}
