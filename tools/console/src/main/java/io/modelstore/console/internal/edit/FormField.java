package io.modelstore.console.internal.edit;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.ModelTables.Model;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One column in a row's form: how its value is shown, and what a browser's answer means. Templates read its fields. */
final class FormField {

    /** An option of a list. */
    record Choice(String value, String label, boolean selected) {}

    private static final int MOST_BYTES = 4096;

    final int number;
    final String name;
    final ColumnInfo column;
    final @Nullable Object stored;
    final boolean isNew;

    /** What the control holds. */
    String text;
    /** Whether an empty control means NULL, or in a new row the default. */
    boolean emptyIsNull;

    String hint;
    /** Why it cannot be edited; empty if it can. */
    String fixed = "";
    /** What another writer has stored since the form was read; empty if that is not known to differ. */
    String storedNow = "";

    boolean isBytes;
    boolean isFreeText;
    boolean isJson;
    /** The labels of the only values that it takes, by value; empty if it takes any. */
    final Map<String, String> options = new LinkedHashMap<>();

    final List<Picker> pickers = new ArrayList<>();

    FormField(int number, ColumnInfo column, @Nullable StoredRow row) {
        this.number = number;
        this.name = column.name();
        this.column = column;
        this.isNew = row == null;
        this.stored = row == null ? null : row.get(name);
        this.isBytes = stored instanceof byte[] || (stored == null && column.affinity() == ColumnType.BLOB);
        this.isFreeText = !PlainValues.holdsNumbers(column);
        this.hint = column.type().toLowerCase(Locale.ROOT);
        boolean isLarge = Cell.size(stored) > (isBytes ? MOST_BYTES : Cell.ALONE);
        this.text = isLarge ? "" : textOf(stored);
        this.emptyIsNull = stored == null || !text.isEmpty();
        if (column.generated()) {
            fixed = "computed";
        } else if (isLarge) {
            fixed = "too large to edit here, and kept as it is";
        }
    }

    static String textOf(@Nullable Object value) {
        return value instanceof byte[] bytes ? HexFormat.of().formatHex(bytes) : Objects.toString(value, "");
    }

    /** Narrows the control to what a model's property takes. */
    void fit(StoredField field, Model model) {
        Shape shape = Shape.of(field);
        if (field.retired()) {
            fixed = "no longer a property";
        } else if (field.version() != null) {
            fixed = "the version, which rises with each change";
        } else if (field.hasLinks()) {
            fixed = "counts the rows of " + field.links(model.table());
        } else if (!isNew && (field.role() == Role.ID || field.role() == Role.SUBTYPE)) {
            fixed = "cannot change";
        } else if (field.role() == Role.SUBTYPE) {
            Objects.requireNonNullElse(field.subtypes(), Map.<String, List<String>>of())
                    .keySet()
                    .forEach(subtype -> options.put(subtype, subtype));
        } else if (!field.refers()) {
            isJson = field.json();
            fit(shape);
        }
    }

    void fit(Shape shape) {
        PlainKind kind = PlainKind.named(shape.kind());
        isFreeText = !isJson && shape.kind().equals("text");
        shape.constants().forEach((constant, value) -> options.put(value.toString(), constant));
        if (isJson) {
            hint = "JSON";
        } else if (shape.kind().equals("boolean")) {
            options.put("1", "true");
            options.put("0", "false");
            hint = "";
        } else {
            hint = kind == null ? shape.kind() : kind.example();
        }
    }

    /** Takes what the browser has sent. A control that it did not send stays as it is. */
    void read(Link form) {
        if (fixed.isEmpty() && !form.all("v" + number).isEmpty()) {
            text = form.get("v" + number);
            emptyIsNull = !form.get("null" + number).isEmpty();
        }
    }

    /** Adds its value, unless that was left alone. What a form cannot show exactly thus survives other edits. */
    void addTo(Map<String, @Nullable Object> values) {
        if (!fixed.isEmpty()) {
            return;
        }
        boolean isUntouched = stored != null && asBrowsersSend(text).equals(asBrowsersSend(textOf(stored)));
        boolean meansNull = asksForNull() ? emptyIsNull : !(isUntouched || canBeEmpty());
        if (text.isEmpty() && meansNull) {
            if (stored != null) {
                values.put(name, null);
            }
        } else if (!isUntouched) {
            values.put(name, value());
        }
    }

    private Object value() {
        if (isBytes) {
            try {
                return HexFormat.of().parseHex(text.replaceAll("\\s", ""));
            } catch (IllegalArgumentException e) {
                throw Refusals.badValue(name, "holds bytes. Give them in hexadecimal, such as 00ff");
            }
        }
        // A browser sends every line break as CR LF.
        boolean hadReturns = stored instanceof String before && before.contains("\r\n");
        String typed = hadReturns ? text : text.replace("\r\n", "\n");
        return stored instanceof String && isFreeText ? typed : new Typed(typed);
    }

    private static String asBrowsersSend(String text) {
        return text.replaceAll("\r\n?", "\n").replace('\0', '\uFFFD');
    }

    private boolean canBeEmpty() {
        return (isFreeText || isBytes) && options.isEmpty();
    }

    /** Only text and bytes can be empty and yet not NULL. */
    boolean asksForNull() {
        return canBeEmpty() && (!column.notNull() || (isNew && column.defaultSql() != null));
    }

    String whenEmpty() {
        if (isNew && column.defaultSql() != null) {
            return "Default " + column.defaultSql();
        }
        return "NULL";
    }

    String placeholder() {
        if (canBeEmpty()) {
            return "";
        }
        boolean isNumbered = column.primaryKeyPosition() > 0 && column.type().equalsIgnoreCase("INTEGER");
        if (isNew && isNumbered && pickers.isEmpty()) {
            return "Automatic";
        }
        return column.notNull() && column.defaultSql() == null ? "" : whenEmpty();
    }

    String shown() {
        return Cell.of(stored, Cell.IN_A_GRID).shown();
    }

    boolean isList() {
        return !options.isEmpty();
    }

    /** A one-line control would drop line breaks. */
    boolean isArea() {
        return !isList() && (isFreeText || isJson || text.contains("\n") || text.contains("\r"));
    }

    List<Choice> choices() {
        Map<String, String> all = new LinkedHashMap<>(Map.of("", placeholder()));
        all.putAll(options);
        all.putIfAbsent(text, text);
        return all.entrySet().stream()
                .map(each ->
                        new Choice(each.getKey(), each.getValue(), each.getKey().equals(text)))
                .toList();
    }
}
