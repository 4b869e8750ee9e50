package io.modelstore.console.internal.upload;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.write.DescribedRows;
import io.modelstore.database.internal.write.ImportedRows;
import io.modelstore.internal.Mapped;
import io.modelstore.transfer.internal.destination.TableImport;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a file with the columns that the user kept, under their new names. */
final class ChosenRows implements DescribedRows, ImportedRows {

    private final TableImport file;
    private final Runnable beforeEachRow;
    private final Map<String, Affinity> types = new LinkedHashMap<>();
    private final Map<String, String> nameBySource = new HashMap<>();
    private final int[] positions;

    /** The columns are all of the file's, in its order. */
    ChosenRows(TableImport file, List<PlannedColumn> columns, Runnable beforeEachRow) {
        this.file = file;
        this.beforeEachRow = beforeEachRow;
        this.positions = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).isImported())
                .toArray();
        for (int position : positions) {
            PlannedColumn column = columns.get(position);
            types.put(column.name(), Affinity.valueOf(column.type().name()));
            nameBySource.put(fold(column.source()), column.name());
        }
    }

    @Override
    public Map<String, Affinity> types() {
        return types;
    }

    @Override
    public Optional<Iterator<@Nullable Object[]>> arrays() {
        return file.arrays().map(rows -> Mapped.from(rows, this::chosenValues));
    }

    private @Nullable Object[] chosenValues(@Nullable Object[] row) {
        beforeEachRow.run();
        @Nullable Object[] chosen = new Object[positions.length];
        for (int i = 0; i < positions.length; i++) {
            chosen[i] = row[positions[i]];
        }
        return chosen;
    }

    @Override
    public Iterator<Map<String, ?>> iterator() {
        return Mapped.from(file.iterator(), this::chosenEntries);
    }

    private Map<String, ?> chosenEntries(Map<String, ?> row) {
        beforeEachRow.run();
        Map<String, @Nullable Object> chosen = new LinkedHashMap<>();
        row.forEach((source, value) -> {
            String name = nameBySource.get(fold(source));
            if (name == null) {
                return;
            }
            if (chosen.containsKey(name)) {
                throw new Refusal(
                        400,
                        "A row has '" + source + "' and a key that differs only in case, which SQLite takes for one"
                                + " column. Rename one in the file, or leave the column out.");
            }
            chosen.put(name, value);
        });
        return chosen;
    }

    @Override
    public boolean oneAtATime() {
        return file.oneAtATime();
    }

    @Override
    public void notice(String sentence) {
        file.notice(sentence);
    }

    /** A file without rows never empties a table here. */
    @Override
    public boolean isEmptyOnPurpose() {
        return false;
    }
}
