package io.modelstore.console.internal.edit;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields and pickers of a row that is added or edited. */
final class RowForm {

    private final List<FormField> fields = new ArrayList<>();
    private final List<Picker> pickers = new ArrayList<>();

    /** There is no row if it is to be added. */
    RowForm(Sandbox sandbox, String name, @Nullable StoredRow row) {
        Table table = sandbox.database.table(name);
        ModelTables models = ModelTables.of(sandbox.database);
        for (ColumnInfo column : table.columns()) {
            FormField field = new FormField(fields.size(), column, row);
            models.model(name)
                    .ifPresent(model -> model.fieldOf(column.name()).ifPresent(stored -> field.fit(stored, model)));
            if (column.name().equals("key")) {
                models.links(name).ifPresent(links -> fitKey(field, links.field()));
            }
            fields.add(field);
        }
        for (ForeignKey key : Relations.keysOf(sandbox.database, table)) {
            List<FormField> parts = key.columns().stream()
                    .flatMap(column -> fields.stream().filter(field -> field.name.equalsIgnoreCase(column)))
                    .toList();
            if (parts.stream().allMatch(part -> part.fixed.isEmpty())) {
                pickers.add(new Picker(pickers.size(), sandbox, key, parts));
            }
        }
    }

    private static void fitKey(FormField field, StoredField collection) {
        if (collection.role() == Role.MAP) {
            field.fit(Shape.of(collection));
        } else {
            field.fixed = "only for a map";
        }
    }

    /** Takes what the browser has sent, and tells whether that asks to save and not to search. */
    boolean read(Link form) {
        fields.forEach(field -> field.read(form));
        boolean searches = !form.get("find").isEmpty();
        for (Picker picker : pickers) {
            searches |= picker.read(form);
        }
        return !searches;
    }

    /** The values that were entered or changed. */
    Map<String, @Nullable Object> values() {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        fields.forEach(field -> field.addTo(values));
        return values;
    }

    /** Shows the stored value beside each field that holds another. */
    void showDifferences() {
        for (FormField field : fields) {
            Map<String, @Nullable Object> change = new HashMap<>();
            try {
                field.addTo(change);
            } catch (Refusal noValue) {
                change.put(field.name, field.text);
            }
            if (!change.isEmpty()) {
                field.storedNow = "Stored now: " + field.shown();
            }
        }
    }

    /** The fields as a page shows them. A new row has nothing to show in those that cannot be edited. */
    List<FormField> shown() {
        Budget budget = Budget.forPage();
        pickers.forEach(picker -> picker.offer(budget));
        return fields.stream()
                .filter(field -> !field.isNew || field.fixed.isEmpty())
                .toList();
    }
}
