package io.modelstore.transfer.internal.destination;

import io.modelstore.ModelTable;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.io.RepeatedKeys;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.transfer.internal.csv.CsvColumn;
import io.modelstore.transfer.internal.csv.CsvFile;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.KeyedFile;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.source.TypedFile;
import io.modelstore.transfer.internal.xlsx.SheetColumn;
import io.modelstore.transfer.internal.xlsx.XlsxFile;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.node.ObjectNode;

/** The rows of a file as models, built by the store's own mapper. */
public final class ModelImport<T> {

    private final RowFile file;
    private final ImportSettings settings;
    private final ModelJson<T> models;
    private final ObjectReader reader;
    private final Names names = new Names();
    private final Map<String, CellParser> parsers = new LinkedHashMap<>();
    private final Set<String> unknown = new LinkedHashSet<>();
    private final Set<String> given = new HashSet<>();

    public ModelImport(RowFile file, ModelTable<T> table, ImportSettings settings) {
        this.file = file;
        this.settings = settings;
        this.models = new ModelJson<>(table);
        this.reader = readerFor(models, settings);
        models.fields.forEach((name, type) -> {
            names.add(name, name);
            parsers.put(name, new CellParser(type, models, settings));
        });
        models.otherSpellings.forEach(names::add);
    }

    private static ObjectReader readerFor(ModelJson<?> models, ImportSettings settings) {
        ObjectReader lenient = models.mapper.readerFor(models.type());
        if (settings.ignoreUnknownColumns) {
            return lenient;
        }
        return lenient.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }

    public long write() {
        long rows = saveAndNoteRepeats();
        if (parsers.values().stream().anyMatch(CellParser::tookNanForNull)) {
            file.notices.add(TableImport.NAN_IS_NULL);
        }
        if (!unknown.isEmpty()) {
            file.notices.add("Passed over the columns " + unknown + ", which are no properties.");
        }
        List<String> absent =
                parsers.keySet().stream().filter(name -> !given.contains(name)).toList();
        if (!absent.isEmpty() && !given.isEmpty()) {
            file.notices.add("The file has no column for " + absent + ", so the saved models have none set.");
        }
        return rows;
    }

    private long saveAndNoteRepeats() {
        try (RepeatedKeys ids = new RepeatedKeys()) {
            long rows = models.table.saveEach(Mapped.from(read(), model -> {
                Object id = model == null ? null : models.table.keyOfModel(model);
                if (id != null) {
                    ids.add(id);
                }
                return model;
            }));
            long repeats = ids.count();
            if (repeats > 0) {
                file.notices.add(RepeatedKeys.notice(repeats, "id", "only the last one was kept"));
            }
            return rows;
        }
    }

    private Iterator<T> read() {
        if (file instanceof CsvFile csv) {
            return fromCsv(csv);
        }
        if (file instanceof TypedFile typed) {
            return fromTyped(typed);
        }
        if (file instanceof XlsxFile sheet) {
            return fromSheet(sheet);
        }
        return fromJson((KeyedFile) file);
    }

    private Iterator<T> fromTyped(TypedFile typed) {
        Map<String, String> matched = match(typed.columnNames());
        if (needsSurvey()) {
            typed.rows(Progress.SILENT)
                    .forEachRemaining(row -> matched.forEach(
                            (column, property) -> parser(property).survey(row.get(column))));
        }
        TypedCells cells = new TypedCells(models, settings);
        return Mapped.from(typed.rowsWithJson(settings.progress), row -> {
            ObjectNode model = models.mapper.createObjectNode();
            BiConsumer<String, String> set = (column, property) ->
                    model.set(property, parse(column, () -> cells.cell(property, row.get(column), parser(property))));
            row.forEach((column, value) -> {
                if (value != null && matched.containsKey(column)) {
                    set.accept(column, matched.get(column));
                }
            });
            matched.forEach((column, property) -> {
                if (lacks(model, property)) {
                    set.accept(column, property);
                }
            });
            return build(model);
        });
    }

    /** Every row has every column, so an empty cell may stand for a property of another subtype. */
    private boolean lacks(ObjectNode model, String property) {
        return !model.has(property) && (models.isCommon(property) || models.isOfSubtype(property, model));
    }

    /** Comes after the filled cells, one of which names the subtype. */
    private void setNullIfLacking(ObjectNode model, String column, String property) {
        if (lacks(model, property)) {
            model.set(property, parse(column, () -> parser(property).fromJson(null)));
        }
    }

    private Iterator<T> fromSheet(XlsxFile sheet) {
        Map<String, String> matched =
                match(sheet.columns.stream().map(column -> column.name).toList());
        Map<SheetColumn, String> properties = new LinkedHashMap<>();
        for (SheetColumn column : sheet.columns) {
            if (matched.containsKey(column.name)) {
                properties.put(column, matched.get(column.name));
            }
        }
        if (needsSurvey()) {
            sheet.rows(Progress.SILENT)
                    .forEachRemaining(cells -> properties.forEach(
                            (column, property) -> parser(property).survey(column.cellOf(cells))));
        }
        return Mapped.from(sheet.rows(settings.progress), cells -> {
            ObjectNode model = models.mapper.createObjectNode();
            properties.forEach((column, property) -> {
                Object cell = column.cellOf(cells);
                if (cell != null || models.isCommon(property)) {
                    SheetCellParser parser = new SheetCellParser(parser(property), settings);
                    model.set(property, parse(column.name, () -> parser.parse(cell)));
                }
            });
            properties.forEach((column, property) -> setNullIfLacking(model, column.name, property));
            return build(model);
        });
    }

    private Iterator<T> fromCsv(CsvFile csv) {
        Map<String, String> matched =
                match(csv.columns.stream().map(column -> column.name).toList());
        Map<Integer, String> properties = new LinkedHashMap<>();
        for (int i = 0; i < csv.columns.size(); i++) {
            String property = matched.get(csv.columns.get(i).name);
            if (property != null) {
                properties.put(i, property);
            }
        }
        if (needsSurvey()) {
            csv.rows(Progress.SILENT)
                    .forEachRemaining(cells ->
                            properties.forEach((i, property) -> parser(property).survey(cellAt(csv, cells, i))));
        }
        return Mapped.from(csv.rows(settings.progress), cells -> {
            ObjectNode model = models.mapper.createObjectNode();
            properties.forEach((i, property) -> {
                String cell = cellAt(csv, cells, i);
                CsvColumn column = csv.columns.get(i);
                if (cell != null || models.isCommon(property)) {
                    model.set(
                            property, parse(column.name, () -> parser(property).fromCsv(cell, column)));
                }
            });
            properties.forEach((i, property) -> setNullIfLacking(model, csv.columns.get(i).name, property));
            return build(model);
        });
    }

    /** Null for a cell that the row lacks, or an empty one that stands for null. */
    private @Nullable String cellAt(CsvFile csv, @Nullable String[] cells, int index) {
        if (index >= cells.length) {
            return null;
        }
        boolean emptyIsNull = settings.emptyAsNull || csv.quotesEverything;
        if (emptyIsNull && "".equals(cells[index])) {
            return null;
        }
        return cells[index];
    }

    private Iterator<T> fromJson(KeyedFile json) {
        json.expect(names::has);
        json.keepExactNumbers();
        Map<Set<String>, Map<String, String>> byKeys = new HashMap<>();
        Function<Map<String, Object>, Map<String, String>> properties = row -> {
            if (byKeys.size() > Limits.COLUMNS) {
                byKeys.clear();
            }
            return byKeys.computeIfAbsent(Set.copyOf(row.keySet()), this::match);
        };
        if (needsSurvey()) {
            json.rows(Progress.SILENT)
                    .forEachRemaining(row -> properties
                            .apply(row)
                            .forEach((key, property) -> parser(property).survey(row.get(key))));
        }
        return Mapped.from(json.rows(settings.progress), row -> {
            ObjectNode model = models.mapper.createObjectNode();
            properties
                    .apply(row)
                    .forEach((key, property) -> model.set(
                            property, parse(key, () -> parser(property).fromJson(row.get(key)))));
            return build(model);
        });
    }

    private boolean needsSurvey() {
        return parsers.values().stream().anyMatch(CellParser::needsSurvey);
    }

    private Map<String, String> match(Collection<String> headers) {
        Map<String, String> matched = names.match(headers);
        for (String header : headers) {
            if (matched.containsKey(header)) {
                continue;
            }
            if (models.takesAnyKey) {
                matched.put(header, header);
            } else if (settings.ignoreUnknownColumns) {
                unknown.add(header);
            } else {
                throw new BadFileException(models.name() + " has no property for the column '" + header + "'. "
                        + Suggestions.forName(header, parsers.keySet()) + " Rename it, or set ignoreUnknownColumns().");
            }
        }
        given.addAll(matched.values());
        return matched;
    }

    private CellParser parser(String property) {
        return parsers.computeIfAbsent(
                property, other -> new CellParser(models.mapper.constructType(Object.class), models, settings));
    }

    private JsonNode parse(String column, Supplier<JsonNode> cell) {
        try {
            return cell.get();
        } catch (BadValueException e) {
            throw new BadFileException(file.line, column, e.getMessage() + ".");
        }
    }

    private T build(ObjectNode model) {
        for (Relation relation : models.table.entity().allRelations()) {
            // Null leaves the members where they are. A bean's own empty list would take them all out.
            if (relation.is(Relation.Trait.MAPPED) && models.isCommon(relation.name()) && !model.has(relation.name())) {
                model.putNull(relation.name());
            }
        }
        try {
            return reader.readValue(model.toString());
        } catch (UnrecognizedPropertyException e) {
            throw new BadFileException(
                    file.line,
                    columnOf(e),
                    "there is no property '" + e.getPropertyName() + "'. Remove it, or set ignoreUnknownColumns().");
        } catch (JacksonException e) {
            CellParser parser = parsers.get(columnOf(e));
            String expected = parser == null ? models.name() : parser.describe();
            BadFileException failure = new BadFileException(
                    file.line, columnOf(e), "this is not a valid " + expected + ". Correct it, or change the model.");
            failure.addSuppressed(e);
            throw failure;
        }
    }

    private static String columnOf(JacksonException failure) {
        if (failure.getPath().isEmpty()) {
            return "";
        }
        return Objects.toString(failure.getPath().get(0).getPropertyName(), "");
    }
}
