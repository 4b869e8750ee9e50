package io.modelstore.console.internal.undo;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.Database;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Copies the whole database before a change, so that the change can be undone. A restore is a change too, and so keeps
 * what it replaces. The writer is held from the copy to the end of the change.
 */
public final class Undo implements AutoCloseable {

    /** Older copies are deleted. */
    public static final int KEPT = 10;

    /**
     * Differs once anything may have been written.
     *
     * @param otherCommits follows the commits of other connections
     * @param ownRows counts the rows that our writer changed, also if it rolled them back
     * @param schema follows DDL and restores
     */
    private record Mark(long otherCommits, long ownRows, long schema) {

        static Mark of(Session writer) {
            return new Mark(
                    writer.number("PRAGMA data_version"),
                    writer.number("SELECT total_changes()"),
                    writer.number("PRAGMA schema_version"));
        }
    }

    /** The contents of the database around a step. Each is named by the mark at which it was first seen. */
    private record Contents(Mark before, Mark after) {}

    private final Database database;
    private final Connections connections;
    private final UndoFiles files;
    /** Only of the steps that this console took. */
    private final Map<Step, Contents> contents = new ConcurrentHashMap<>();
    /** An undo brings back a content that already has a name: its mark now, and that name. */
    private volatile Map<Mark, Mark> broughtBack = Map.of();

    public Undo(Database database) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
        this.files = new UndoFiles(connections.home());
    }

    /**
     * Takes a copy, then runs the work in one transaction on the calling thread. If the work throws, nothing is changed
     * and the copy is deleted. Call it outside any transaction.
     *
     * @param description such as "Import sales.csv"
     */
    public Step change(String description, Runnable work) {
        return connections.outsideTransaction("A change with undo", writer -> {
            return take(writer, description, before -> database.inTransaction(work));
        });
    }

    /** The changes that can be undone, newest first. */
    public List<Step> steps() {
        return files.list();
    }

    /** The step whose number this is, if it is still kept. */
    public Optional<Step> find(String number) {
        return steps().stream()
                .filter(step -> String.valueOf(step.number()).equals(number))
                .findFirst();
    }

    /** Replaces the whole database with a file, or changes nothing. A partial snapshot is refused. */
    Step restore(String description, Path file) {
        return Restores.withStaged(connections, file, (writer, load) -> replace(writer, description, load));
    }

    /** Puts a step's copy back. Unless that is confirmed, does nothing if more than this step would be taken back. */
    Optional<Step> undo(Step step, boolean isConfirmed) {
        return Restores.withStaged(connections, step.file(), (writer, load) -> {
            Contents around = contents.get(step);
            if (!isConfirmed && !isLast(writer, around)) {
                return Optional.empty();
            }
            Step undoing = replace(writer, "Undo: " + step.description(), load);
            Contents made = contents.get(undoing);
            if (around != null && made != null) {
                broughtBack = Map.of(made.after(), around.before());
                contents.put(undoing, new Contents(made.before(), around.before()));
            }
            return Optional.of(undoing);
        });
    }

    /** Of an earlier console's step, nobody knows what was written since. */
    boolean wasTakenHere(Step step) {
        return contents.containsKey(step);
    }

    private boolean isLast(Session writer, @Nullable Contents around) {
        return around != null && around.after().equals(nameOf(Mark.of(writer)));
    }

    private Mark nameOf(Mark mark) {
        return broughtBack.getOrDefault(mark, mark);
    }

    private Step replace(Session writer, String description, Runnable load) {
        return take(writer, description, before -> {
            if (!Mark.of(writer).equals(before)) {
                throw new Refusal(
                        409,
                        "Another program wrote while the database was being copied, and its rows would be lost."
                                + " Nothing was restored. Stop that program, and try again.");
            }
            load.run();
        });
    }

    private Step take(Session writer, String description, Consumer<Mark> work) {
        Mark before = Mark.of(writer);
        Step step = files.add(description, draft -> Backups.copy(connections, draft));
        try {
            work.accept(before);
        } catch (RuntimeException | Error e) {
            files.delete(step);
            throw e;
        }
        Mark now = Mark.of(writer);
        // What another program committed meanwhile is not in the copy, and so counts as written since.
        Mark after = new Mark(before.otherCommits(), now.ownRows(), now.schema());
        contents.put(step, new Contents(nameOf(before), after));
        files.list().stream().skip(KEPT).forEach(old -> {
            files.delete(old);
            contents.remove(old);
        });
        return step;
    }

    /** Deletes the copies of a database that has no file. */
    @Override
    public void close() {
        files.close();
    }
}
