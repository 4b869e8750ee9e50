package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.undo.Undo;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/**
 * A file on its way into a table: it is read for a preview, as often as the user corrects something, and then imported.
 * Both run in the background, one at a time, so that no page waits for a large file or a busy database.
 */
final class Upload {

    /** Where an upload stands. */
    sealed interface State {}

    record Reading() implements State {}

    /**
     * The user's turn.
     *
     * @param revision rises with each preview, so that the form of an older one is known
     * @param error why the last import did not happen, or empty
     */
    record Previewed(int revision, Choices choices, Preview preview, List<String> tables, String error)
            implements State {}

    record Importing(ImportJob job) implements State {}

    record Imported(ImportJob.Report report) implements State {}

    private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

    final ScratchFile file;

    private final Database database;
    private final Undo undo;

    private volatile State state = new Reading();
    private volatile CountDownLatch idle = new CountDownLatch(0);
    private volatile long lastUse = System.nanoTime();
    private @Nullable Thread worker;
    private int revisions;
    private boolean discarded;

    Upload(Database database, Undo undo, ScratchFile file) {
        this.database = database;
        this.undo = undo;
        this.file = file;
    }

    /** Starts the first preview, for an existing table or, if that is empty, a new one. */
    synchronized void start(String existingTable) {
        inBackground(new Reading(), () -> {
            Choices choices = Choices.initial(existingTable, file.stem());
            try {
                choices = Choices.initial(existingTable, new Destinations(database).freeName(file.stem()));
            } catch (DataAccessException busy) {
                // The name is checked again before the import.
            }
            preview(choices, "");
        });
    }

    /** Waits a moment for the work in the background, so that a small file needs no progress page. */
    State stateAfter(Duration patience) {
        lastUse = System.nanoTime();
        awaitIdle(patience);
        return state;
    }

    /** Takes the preview's form, and imports if that is asked for and the user has seen what it will do. */
    synchronized void submit(Link form) {
        if (discarded || !(state instanceof Previewed shown)) {
            // A second click on the button.
            return;
        }
        if (!form.get("revision").equals(String.valueOf(shown.revision()))) {
            String error = "That form belonged to an older preview. Check this one, and send it again.";
            state = new Previewed(shown.revision(), shown.choices(), shown.preview(), shown.tables(), error);
            return;
        }
        Choices choices = shown.choices().after(form, shown.preview().columns);
        if (!form.get("action").equals("import")) {
            inBackground(new Reading(), () -> preview(choices, ""));
        } else if (shown.preview().columns.isEmpty() || !choices.givesSameColumnsAs(shown.choices())) {
            String error = "Nothing was imported yet, as the options changed. Check this preview, then import.";
            inBackground(new Reading(), () -> preview(choices, error));
        } else {
            ImportJob job = new ImportJob(database, undo, file, choices, shown.preview());
            inBackground(new Importing(job), () -> run(job, choices));
        }
    }

    private void run(ImportJob job, Choices choices) {
        try {
            ImportJob.Report report = job.run();
            file.delete();
            state = new Imported(report);
        } catch (RuntimeException | Error e) {
            String reason = job.isStopped() ? "The import was stopped." : reasonOf(e);
            if (returnToReading()) {
                preview(choices, "Nothing was imported. " + reason);
            }
        }
    }

    private synchronized boolean returnToReading() {
        // An interrupt that was meant for the import must not end the preview too.
        boolean unused = Thread.interrupted();
        state = new Reading();
        return !discarded;
    }

    private void preview(Choices choices, String error) {
        Destinations destinations = new Destinations(database);
        List<String> tables = List.of();
        List<ColumnInfo> ofTable = List.of();
        String problem = error;
        try {
            tables = destinations.tables();
            ofTable = destinations.columns(choices);
        } catch (RuntimeException e) {
            problem = reasonOf(e);
        }
        Preview preview = Preview.of(file.path(), choices, ofTable);
        synchronized (this) {
            state = new Previewed(++revisions, choices, preview, tables, problem);
        }
    }

    private void inBackground(State meanwhile, Runnable work) {
        CountDownLatch done = new CountDownLatch(1);
        idle = done;
        state = meanwhile;
        worker = new Thread(
                () -> {
                    try {
                        work.run();
                    } finally {
                        lastUse = System.nanoTime();
                        done.countDown();
                    }
                },
                "modelstore-upload");
        worker.setDaemon(true);
        worker.start();
    }

    static String reasonOf(Throwable failure) {
        if (failure instanceof DataAccessException || failure instanceof Refusal) {
            return ReadOptions.inWordsOfTheForm(String.valueOf(failure.getMessage()));
        }
        if (failure instanceof UncheckedIOException) {
            return "The file cannot be read: " + failure.getCause()
                    + ". Check that the folder for temporary files has room, and upload it again.";
        }
        LogFactory.getLog(Upload.class).error("An upload failed", failure);
        return "That failed with " + failure + ". The log has the details.";
    }

    /** Ends an import, and leads back to its preview. */
    synchronized void stopImport() {
        if (state instanceof Importing importing) {
            importing.job().stop();
        }
    }

    /** Whether nobody has looked at it for so long, and nothing is being done with it. */
    boolean isIdleFor(Duration time) {
        return idle.getCount() == 0 && System.nanoTime() - lastUse >= time.toNanos();
    }

    /** Ends its work, which rolls an import back, and deletes the file. */
    void discard() {
        synchronized (this) {
            discarded = true;
            stopImport();
            if (state instanceof Reading && worker != null) {
                worker.interrupt();
            }
        }
        awaitIdle(CLOSING_TIME);
        file.delete();
    }

    private void awaitIdle(Duration patience) {
        try {
            boolean unused = idle.await(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
