package io.modelstore.cli;

import static java.util.Objects.requireNonNull;

import java.util.List;
import picocli.CommandLine.Command;

/** What {@code modelstore --help} prints: the subcommands, grouped by what they are for. */
final class Overview {

    private static final String USAGE = """
            Usage: modelstore COMMAND [ARGUMENTS]
                   modelstore DATABASE SQL

            Options:
              -h, --help            Show this help, or after a command, that command's.
              --version             Show the version.""";

    private static final List<Group> GROUPS = List.of(
            new Group("Read", "query memory rows search analyze-tables"),
            new Group("Describe", "tables views schema indexes triggers dump"),
            new Group("Write rows", "insert upsert bulk insert-files convert"),
            new Group("Create", "create-database create-table create-view create-index duplicate"),
            new Group(
                    "Change",
                    "migrate add-column add-foreign-key add-foreign-keys index-foreign-keys transform extract"
                            + " rename-table"),
            new Group("Drop", "drop-table drop-view drop-index"),
            new Group("Index text", "enable-fts populate-fts rebuild-fts disable-fts"),
            new Group("Keep in order", "optimize analyze vacuum enable-wal disable-wal enable-counts reset-counts"),
            new Group("Use SpatiaLite", "add-geometry-column create-spatial-index"),
            new Group("Move to PostgreSQL or back", "copy"),
            new Group("Look into a failure", "snapshots diff restore serve"));

    private record Group(String title, String names) {}

    private Overview() {}

    static String text() {
        StringBuilder text = new StringBuilder(USAGE);
        for (Group group : GROUPS) {
            text.append("\n\n").append(group.title).append(':');
            for (String name : group.names.split(" ", -1)) {
                Command command = requireNonNull(Subcommands.find(name)).getAnnotation(Command.class);
                text.append('\n').append(String.format("  %-22s%s", name, command.description()[0]));
            }
        }
        return text.toString();
    }
}
