package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.ForeignKey;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Offers the rows that a foreign key can refer to: all of a small table, and what a search finds in a large one. */
final class Picker {

    private static final int MOST_LISTED = 200;
    private static final int MOST_FOUND = 30;
    private static final int LONGEST_LABEL = 80;

    final int number;
    final String target;

    String search = "";
    /** What a search found, or the first rows. Each value stands for a whole key. */
    final List<FormField.Choice> matches = new ArrayList<>();

    String note = "";

    private final Sandbox sandbox;
    private final List<FormField> fields;
    private final List<String> key;
    private final @Nullable String label;

    /** The fields are those of the key's columns, in its order. */
    Picker(int number, Sandbox sandbox, ForeignKey foreignKey, List<FormField> fields) {
        this.number = number;
        this.sandbox = sandbox;
        this.target = foreignKey.otherTable();
        this.key = foreignKey.otherColumns();
        this.fields = fields;
        this.label = Relations.labelOf(sandbox.database, target).orElse(null);
        List<ColumnInfo> columns = sandbox.database.table(target).columns();
        for (int i = 0; i < fields.size(); i++) {
            String other = key.get(i);
            FormField field = fields.get(i);
            field.isFreeText = false;
            field.hint = "refers to " + target;
            field.isBytes |= field.stored == null
                    && columns.stream()
                            .anyMatch(
                                    each -> each.name().equalsIgnoreCase(other) && each.affinity() == ColumnType.BLOB);
        }
    }

    /** Copies a chosen row's key into the fields. Tells whether the form was sent to search, as Enter does it. */
    boolean read(Link form) {
        String[] parts = form.get("pick" + number).split(",", -1);
        if (parts.length == fields.size() + 1) {
            for (int i = 0; i < fields.size(); i++) {
                fields.get(i).text = URLDecoder.decode(parts[i], StandardCharsets.UTF_8);
            }
        }
        search = form.get("search" + number).strip();
        return !search.isEmpty() && !search.equals(form.get("searched" + number));
    }

    /** Fills the field's list, or else joins the last field as a search. */
    void offer(Budget budget) {
        Map<List<String>, String> first = new LinkedHashMap<>();
        boolean isWhole = collect(Filter.from(target, List.of()), MOST_LISTED + 1, budget.share(), first);
        FormField last = fields.get(fields.size() - 1);
        boolean isSmall = isWhole && first.size() <= MOST_LISTED;
        if (isSmall && fields.size() == 1 && !first.isEmpty()) {
            last.options.clear();
            List<Map.Entry<List<String>, String>> rows = new ArrayList<>(first.entrySet());
            if (label != null) {
                rows.sort(Map.Entry.comparingByValue(String.CASE_INSENSITIVE_ORDER));
            }
            rows.forEach(row -> last.options.put(row.getKey().get(0), row.getValue()));
            return;
        }
        last.pickers.add(this);
        nameCurrent(last, budget);
        if (!search.isEmpty()) {
            find(budget);
        } else if (isSmall) {
            list(first);
        }
    }

    private void nameCurrent(FormField last, Budget budget) {
        List<Query> conditions = new ArrayList<>();
        for (int i = 0; i < key.size(); i++) {
            conditions.add(equalTo(key.get(i), fields.get(i).text));
        }
        Map<List<String>, String> current = new LinkedHashMap<>();
        collect(Filter.from(target, conditions), 1, budget.share(), current);
        current.values().forEach(name -> last.hint += ": " + name);
    }

    /** What an index can answer comes first, since a scan may not reach the end of a large table. */
    private void find(Budget budget) {
        Map<List<String>, String> found = new LinkedHashMap<>();
        collect(Filter.from(target, List.of(equalTo(key.get(0), search))), MOST_FOUND, budget.share(), found);
        if (label != null) {
            Query start = Query.of(label + " >= ? AND " + label + " < ?", List.of(search, search + "\uDBFF\uDFFF"));
            collect(Filter.from(target, List.of(start)), MOST_FOUND, budget.share(), found);
        }
        Link link = new Link("table", List.of()).plus("name", target).plus("search", search);
        boolean isWhole = collect(new Selection(sandbox, link).from(), MOST_FOUND, budget.share(), found);
        list(found);
        if (found.size() >= MOST_FOUND) {
            note = "These are the first matches. Type more to narrow them.";
        } else if (!isWhole) {
            note = "Only part of this large table was searched. A key is always found.";
        } else if (found.isEmpty()) {
            note = "No row matches.";
        }
    }

    private Query equalTo(String column, String text) {
        return Query.of(qualified(column) + " IN (?, ?)", List.of(text, new Typed(text).numberOrText()));
    }

    private String qualified(String column) {
        return quote(target) + "." + quote(column);
    }

    private boolean collect(Query from, int most, Duration limit, Map<List<String>, String> found) {
        String terms = key.stream().map(this::qualified).collect(joining(", "));
        String name = "substr(" + Objects.requireNonNullElse(label, "NULL") + ", 1, " + LONGEST_LABEL + ")";
        return sandbox.attempt(
                from.within("SELECT " + terms + ", " + name + " FROM ", " LIMIT " + most), limit, row -> {
                    List<@Nullable Object> values = Arrays.asList(row).subList(0, key.size());
                    if (!values.contains(null)) {
                        List<String> parts =
                                values.stream().map(FormField::textOf).toList();
                        String id = String.join(", ", parts);
                        found.put(
                                parts,
                                row[key.size()] == null ? id : FormField.textOf(row[key.size()]) + " (" + id + ")");
                    }
                    return found.size() < most;
                });
    }

    private void list(Map<List<String>, String> rows) {
        rows.forEach((parts, name) -> {
            String value = parts.stream()
                    .map(part -> URLEncoder.encode(part, StandardCharsets.UTF_8) + ",")
                    .collect(joining());
            matches.add(new FormField.Choice(value, name, false));
        });
    }
}
