package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.console.internal.undo.Step;
import io.modelstore.console.internal.undo.Undo;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.transfer.internal.destination.TableImport;
import io.modelstore.transfer.internal.format.RowFiles;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.RowFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** One import, all or nothing. Other threads can ask how far it is, and stop it, without touching the database. */
final class ImportJob {

    /**
     * How far an import is.
     *
     * @param fraction of the file, from 0 to 1. It counts once rows are written
     */
    record Progress(String stage, long rows, double fraction) {}

    /**
     * What a finished import has to tell.
     *
     * @param undoStep the number of the step that undoes it; empty for a new table, which replaced nothing
     */
    record Report(String fileName, String table, long rows, List<String> notices, String undoStep) {}

    private final Database database;
    private final Undo undo;
    private final ScratchFile scratch;
    private final Choices choices;
    private final Preview preview;

    private volatile Progress progress = new Progress("Reading the file", 0, 0);
    private volatile boolean stopped;
    private long written;

    /** The job's thread for as long as it only reads the file, where an interrupt does no harm. */
    private @Nullable Thread reader;

    ImportJob(Database database, Undo undo, ScratchFile scratch, Choices choices, Preview preview) {
        this.database = database;
        this.undo = undo;
        this.scratch = scratch;
        this.choices = choices;
        this.preview = preview;
    }

    Progress progress() {
        return progress;
    }

    /** Has no effect once the last row is written. */
    synchronized void stop() {
        stopped = true;
        if (reader != null) {
            reader.interrupt();
        }
    }

    boolean isStopped() {
        return stopped;
    }

    Report run() {
        List<PlannedColumn> columns = plan();
        ImportSettings settings = choices.reading().settings();
        settings.types.putAll(PlannedColumn.fixedTypes(columns));
        settings.progress = (rows, fraction) -> progress = new Progress("Writing rows", rows, fraction);
        setReader(Thread.currentThread());
        try (Input input = Input.of(scratch.path());
                RowFile file = Input.io(() -> RowFiles.open(input, settings))) {
            TableImport values = new TableImport(file, List.of(), settings);
            setReader(null);
            String undoStep = write(values, columns);
            List<String> notices = new ArrayList<>(file.notices);
            addedColumns(columns).ifPresent(notices::add);
            return new Report(scratch.name(), choices.table(), written, notices, undoStep);
        }
    }

    private List<PlannedColumn> plan() {
        Destinations destinations = new Destinations(database);
        List<PlannedColumn> columns = PlannedColumn.plan(preview.detectedTypes, choices, destinations.columns(choices));
        destinations.check(choices, columns);
        return columns;
    }

    private synchronized void setReader(@Nullable Thread thread) {
        requireNotStopped();
        reader = thread;
    }

    private void requireNotStopped() {
        if (stopped) {
            throw new CancellationException();
        }
    }

    private String write(TableImport values, List<PlannedColumn> columns) {
        Runnable work = () -> {
            // The file was read without the lock, and for the table as it was then.
            if (!plan().equals(columns)) {
                throw new Refusal(409, "The table's columns changed meanwhile. Check the preview, and import again.");
            }
            progress = new Progress("Writing rows", 0, 0);
            written = values.write(all -> insert(new ChosenRows(values, columns, this::requireNotStopped), columns));
        };
        if (choices.makesTable()) {
            progress = new Progress("Waiting for the database", 0, 0);
            database.inTransaction(work);
            return "";
        }
        progress = new Progress("Copying the database, so that the import can be undone", 0, 0);
        Step step = undo.change("Import " + scratch.name() + " into " + choices.table(), work);
        return String.valueOf(step.number());
    }

    private long insert(ChosenRows rows, List<PlannedColumn> columns) {
        String[] key = columns.stream()
                .filter(column -> column.choice().isKey())
                .map(PlannedColumn::name)
                .toArray(String[]::new);
        WriteOptions options = new WriteOptions().primaryKey(key);
        Table table = database.table(choices.table());
        if (choices.makesTable()) {
            return table.with(options).insertAll(rows);
        }
        if (ModelTables.of(database).ownerOf(choices.table()).isPresent()) {
            return ModelRows.insert(database, choices, rows);
        }
        options.alter();
        return switch (choices.mode()) {
            case ADD -> table.with(options).insertAll(rows);
            case IGNORE -> table.with(options.ignore()).insertAll(rows);
            case UPSERT -> table.with(options).upsertAll(rows);
            case TRUNCATE -> table.with(options.truncate()).insertAll(rows);
        };
    }

    private Optional<String> addedColumns(List<PlannedColumn> columns) {
        List<String> added = columns.stream()
                .filter(column -> column.isImported() && column.existing() == null)
                .map(PlannedColumn::name)
                .toList();
        if (choices.makesTable() || added.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of("The table got new columns: " + String.join(", ", added) + ".");
    }
}
