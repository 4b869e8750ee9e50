package io.modelstore.cli;

import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.database.ColumnType;
import io.modelstore.database.ConvertOptions;
import io.modelstore.database.Database;
import io.modelstore.database.RowQuery;
import io.modelstore.database.Table;
import io.modelstore.database.Transform;
import io.modelstore.database.WriteOptions;
import io.modelstore.transfer.ImportProgress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Subcommands that store files, or rewrite what columns hold. */
final class ContentCommands {

    private ContentCommands() {}

    @Command(description = "Insert files, one a row.")
    static final class InsertFiles extends TableCommand {
        @Parameters(
                index = "2..*",
                arity = "1..*",
                paramLabel = "FILE",
                description = "Files and folders; - for standard input.")
        List<Path> sources = new ArrayList<>();

        @Option(
                names = {"-c", "--column"},
                paramLabel = "COLUMN",
                description =
                        "KIND, NAME:KIND, or NAME:TYPE:VALUE for a fixed value. Kinds include path, content, size, md5 and mtime.")
        List<String> columns = new ArrayList<>();

        @Option(names = "--pk", paramLabel = "COLUMN", description = "A column of the primary key.")
        List<String> primaryKey = new ArrayList<>();

        @Option(names = "--alter", description = "Add the columns that the table lacks.")
        boolean alter;

        @Option(names = "--replace", description = "Overwrite rows whose key is taken.")
        boolean replace;

        @Option(names = "--upsert", description = "Update rows whose key is taken.")
        boolean upsert;

        @Option(names = "--name", paramLabel = "NAME", description = "The name to store.")
        @Nullable
        String name;

        @Option(names = "--text", description = "Store the content as text.")
        boolean text;

        @Option(names = "--encoding", paramLabel = "NAME", description = "The encoding of the text.")
        @Nullable
        String encoding;

        @Option(
                names = {"-s", "--silent"},
                description = "Show no progress bar.")
        boolean silent;

        @Override
        Opener.Access access() {
            return Opener.Access.CREATE;
        }

        @Override
        void run(Database database) throws IOException {
            if (columns.isEmpty()) {
                columns = List.of("path", text ? "content_text" : "content", "size");
                primaryKey = primaryKey.isEmpty() ? List.of("path") : primaryKey;
            }
            List<Path> files = new ArrayList<>();
            for (Path source : sources) {
                try (Stream<Path> found = isPiped(source)
                        ? Stream.of(source)
                        : Files.walk(source, FileVisitOption.FOLLOW_LINKS).filter(Files::isRegularFile)) {
                    found.sorted().forEach(files::add);
                }
            }
            List<Path> ownFiles = files.stream().filter(OpenFiles::contains).toList();
            ownFiles.forEach(file -> terminal.error(file + " is part of the open database, and was left out."));
            files.removeAll(ownFiles);
            byte[] piped = files.stream().anyMatch(InsertFiles::isPiped) ? terminal.in.readAllBytes() : null;
            ImportProgress progress = terminal.progress(silent);
            Stream<Map<String, Object>> rows = IntStream.range(0, files.size()).mapToObj(i -> {
                Path file = files.get(i);
                String stored = name != null ? name : String.valueOf(file.getFileName());
                progress.advanced(i + 1L, (i + 1.0) / files.size());
                return new FileColumns(
                                isPiped(file) ? Path.of(stored) : file,
                                stored,
                                InputOptions.charset(encoding),
                                isPiped(file) ? piped : null)
                        .row(columns);
            });
            WriteOptions options = new WriteOptions().primaryKey(Arguments.array(primaryKey));
            options = alter ? options.alter() : options;
            Table target = database.table(table).with(replace ? options.replace() : options);
            long unused = upsert ? target.upsertAll(rows) : target.insertAll(rows);
        }

        private static boolean isPiped(Path source) {
            return source.toString().equals("-");
        }
    }

    @Command(
            description = {
                "Rewrite the values of columns.",
                "The Spring expression sees each value, except null, as 'value'."
            })
    static final class Convert extends TableCommand {
        private static final int PREVIEW_ROWS = 10;

        @Parameters(
                index = "2..*",
                arity = "1..*",
                hideParamSyntax = true,
                paramLabel = "COLUMN... EXPRESSION",
                description = "For example: name 'value.trim()'.")
        List<String> arguments = new ArrayList<>();

        @Option(
                names = "--import",
                paramLabel = "PACKAGE",
                description = "A Java package whose types the expression may name.")
        List<String> packages = new ArrayList<>();

        @Option(names = "--dry-run", description = "Show the first results, and change nothing.")
        boolean dryRun;

        @Option(names = "--multi", description = "The expression gives a map, whose keys become columns.")
        boolean multi;

        @Option(names = "--where", paramLabel = "SQL", description = "Convert only the rows that match.")
        String where = "1";

        @Option(
                names = {"-p", "--param"},
                arity = "2",
                hideParamSyntax = true,
                paramLabel = "NAME VALUE",
                description = "Fill :NAME in the condition.")
        List<String> parameters = new ArrayList<>();

        @Option(names = "--output", paramLabel = "COLUMN", description = "Write the results to this column.")
        @Nullable
        String output;

        @Option(
                names = "--output-type",
                paramLabel = "TYPE",
                description = "The type of the column that gets the results.")
        @Nullable
        ColumnType type;

        @Option(names = "--drop", description = "Drop the original column afterwards.")
        boolean drop;

        @Option(
                names = {"-s", "--silent"},
                description = "Show no progress bar.")
        boolean silent;

        private long converted;

        @Override
        Opener.Access access() {
            return dryRun ? Opener.Access.READ : Opener.Access.CHANGE;
        }

        @Override
        void run(Database database) {
            Arguments.require(arguments.size() > 1, "Name a column, and then give the expression.");
            List<String> columns = arguments.subList(0, arguments.size() - 1);
            Arguments.require(
                    columns.size() == 1 || (output == null && !multi),
                    "--output and --multi take one column. Convert the others apart.");
            Arguments.require(
                    !drop || output != null || multi, "--drop would lose the results. Add --output or --multi.");
            String source = arguments.get(columns.size());
            Formula formula = new Formula(
                    source.equals("-") ? InputOptions.text(terminal.in, StandardCharsets.UTF_8) : source, packages);
            Table target = existing(database, table);
            RowQuery rows = target.rows().where(where, Arguments.pairs(parameters));
            long count = rows.count();
            if (dryRun) {
                rows.select(columns.get(0))
                        .limit(PREVIEW_ROWS)
                        .list()
                        .forEach(row -> preview(row.values().iterator().next(), formula));
                terminal.line("Would affect " + count + (count == 1 ? " row" : " rows"));
                return;
            }
            ImportProgress progress = terminal.progress(silent);
            Function<Object, @Nullable Object> function = value -> {
                if (++converted % 1024 == 0) {
                    progress.advanced(converted, Math.min(1, (double) converted / (count * columns.size())));
                }
                return formula.apply("value", value);
            };
            database.inTransaction(() -> columns.forEach(column -> convert(target, column, function)));
        }

        private void preview(@Nullable Object value, Formula formula) {
            terminal.line(Output.text(value) + "\n --- becomes:\n"
                    + Output.text(value == null ? null : formula.apply("value", value)) + "\n");
        }

        private void convert(Table target, String column, Function<Object, @Nullable Object> function) {
            ConvertOptions how = new ConvertOptions().where(where, Arguments.pairs(parameters));
            how = drop ? how.drop() : how;
            if (multi) {
                target.convertToColumns(
                        column,
                        value -> Optional.ofNullable(function.apply(value))
                                .map(Formula::asRow)
                                .orElse(null),
                        how);
            } else if (output != null) {
                target.convert(column, function, type == null ? how.output(output) : how.output(output, type));
            } else {
                target.convert(column, function, how);
                if (type != null) {
                    target.transform(new Transform().type(column, type));
                }
            }
        }
    }
}
