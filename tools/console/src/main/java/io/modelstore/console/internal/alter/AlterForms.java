package io.modelstore.console.internal.alter;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.IndexInfo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The content of the forms. The one that was sent is shown alone, with what was typed into it. */
final class AlterForms {

    private static final int INDEX_COLUMNS = 3;

    private record Choice(Object value, String label, boolean chosen) {}

    private record Line(ColumnEdit edit, List<Choice> types) {}

    private record Pick(int number, List<Choice> choices) {}

    private AlterForms() {}

    static Map<String, Object> model(Subject subject, Link form) {
        String action = form.get("action");
        Map<String, Object> model = new HashMap<>();
        model.put("showsAll", action.isEmpty());
        for (String section : List.of("columns", "index", "foreignKey", "search", "extract")) {
            model.put(section + "Shown", action.isEmpty() || action.equals(section));
        }
        model.put("schema", subject.fingerprint);
        model.put(
                "lines",
                ColumnEdit.allIn(subject, form).stream().map(AlterForms::line).toList());
        model.put("columnChoices", choices(subject.columns, ColumnInfo::name, form.all("column")));

        model.put("indexes", choices(subject.droppableIndexes(), AlterForms::label, List.of()));
        model.put("picks", picks(subject, form.all("column")));
        model.put("unique", form.get("unique"));

        model.put("foreignKeys", choices(subject.foreignKeys, ForeignKeyChanges::label, List.of()));
        model.put("targets", choices(subject.targets(), AlterForms::label, form.all("target")));

        model.put(
                "searched",
                subject.search
                        .map(search -> String.join(", ", search.columns()))
                        .orElse(""));
        model.put("words", choices(IndexChanges.TOKENIZERS, AlterForms::explain, form.all("words")));

        model.put("lookup", form.get("lookup"));
        model.put("reference", form.get("reference"));
        return model;
    }

    private static Line line(ColumnEdit edit) {
        String present = edit.column().type().isEmpty() ? "ANY" : edit.column().type();
        List<Choice> types = new ArrayList<>();
        types.add(new Choice("", present, false));
        for (ColumnType type : ColumnType.values()) {
            if (!type.name().equalsIgnoreCase(present)) {
                types.add(new Choice(type, type.name(), type.name().equals(edit.type())));
            }
        }
        return new Line(edit, types);
    }

    /** An index's columns have an order, so each is picked from a list of its own. */
    private static List<Pick> picks(Subject subject, List<String> chosen) {
        List<Pick> picks = new ArrayList<>();
        for (int i = 0; i < INDEX_COLUMNS; i++) {
            List<String> picked = chosen.stream().skip(i).limit(1).toList();
            picks.add(new Pick(i + 1, choices(subject.columns, ColumnInfo::name, picked)));
        }
        return picks;
    }

    private static <T> List<Choice> choices(List<T> items, Function<T, String> label, List<String> chosen) {
        return IntStream.range(0, items.size())
                .mapToObj(i -> new Choice(i, label.apply(items.get(i)), chosen.contains(String.valueOf(i))))
                .toList();
    }

    private static String label(IndexInfo index) {
        String columns = index.columns().stream()
                .map(column -> column.isEmpty() ? "an expression" : column)
                .collect(joining(", "));
        return index.name() + (index.unique() ? ", unique" : "") + " on " + columns;
    }

    private static String label(Subject.Target target) {
        return target.table() + " (" + target.column() + ")";
    }

    private static String explain(String tokenizer) {
        return switch (tokenizer) {
            case "porter" -> "English words in any form";
            case "trigram" -> "any part of a word";
            default -> "whole words";
        };
    }
}
