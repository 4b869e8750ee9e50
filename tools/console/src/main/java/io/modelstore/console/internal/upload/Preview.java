package io.modelstore.console.internal.upload;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.csv.CsvFile;
import io.modelstore.transfer.internal.destination.TableImport;
import io.modelstore.transfer.internal.format.RowFiles;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.KeyedFile;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.source.RowFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a file reads with some choices. The whole file is read, so that the types are those that an import finds. If it
 * is refused, this holds the reason and what was found until then.
 */
final class Preview {

    static final int ROWS = 10;

    private static final int CELL_CHARACTERS = 100;

    final Map<String, ColumnType> detectedTypes = new LinkedHashMap<>();
    final List<List<Cell>> rows = new ArrayList<>();
    List<PlannedColumn> columns = List.of();
    List<String> entries = List.of();
    List<String> sheets = List.of();
    List<String> notices = List.of();

    @Nullable
    Format format;

    String encoding = "";
    String delimiter = "";
    long headerLine;

    /** Empty if the file can be read. */
    String refusal = "";

    static Preview of(Path path, Choices choices, List<ColumnInfo> ofTable) {
        Preview preview = new Preview();
        try (Input input = Input.of(path)) {
            try (RowFile file =
                    Input.io(() -> RowFiles.open(input, choices.reading().settings()))) {
                preview.describe(file);
                preview.read(file, choices, ofTable);
            } finally {
                preview.entries = input.entries;
                preview.sheets = input.sheets;
            }
        } catch (RuntimeException | Error e) {
            // Whatever it is, the page must stop waiting and say so.
            preview.refusal = Upload.reasonOf(e);
        }
        return preview;
    }

    private void describe(RowFile file) {
        format = file.format;
        encoding = file.encoding().name();
        headerLine = file.headerLine;
        if (file instanceof CsvFile csv) {
            delimiter = csv.delimiter();
        }
    }

    private void read(RowFile file, Choices choices, List<ColumnInfo> ofTable) {
        int noticesOfFile = file.notices.size();
        TableImport values = new TableImport(file, List.of(), file.settings);
        requireColumns(values.types().size());
        values.types().forEach((name, type) -> detectedTypes.put(name, ColumnType.valueOf(type.name())));
        columns = PlannedColumn.plan(detectedTypes, choices, ofTable);
        file.settings.types.putAll(PlannedColumn.fixedTypes(columns));
        if (!file.settings.types.isEmpty()) {
            if (!(file instanceof KeyedFile)) {
                // Those were doubts about the detected types, some of which are now settled.
                file.notices.subList(noticesOfFile, file.notices.size()).clear();
            }
            values = new TableImport(file, List.of(), file.settings);
        }
        for (Iterator<Map<String, ?>> first = values.iterator(); rows.size() < ROWS && first.hasNext(); ) {
            rows.add(cellsOf(first.next()));
        }
        notices = file.notices.stream().distinct().toList();
    }

    private static void requireColumns(int count) {
        if (count == 0) {
            throw new Refusal(400, "The file has no columns, so there is nothing to import. Check the options.");
        }
        if (count > Limits.COLUMNS) {
            throw new Refusal(
                    400,
                    "The rows have " + count + " different keys, and a table may have " + Limits.COLUMNS
                            + " columns. Nest the keys that vary under one.");
        }
    }

    private List<Cell> cellsOf(Map<String, ?> row) {
        // JSON rows may spell one key in several cases.
        Map<String, @Nullable Object> folded = new HashMap<>();
        row.forEach((key, value) -> folded.put(SqlText.fold(key), value));
        return columns.stream()
                .filter(PlannedColumn::isImported)
                .map(column -> Cell.of(Values.encode(folded.get(SqlText.fold(column.source()))), CELL_CHARACTERS))
                .toList();
    }
}
