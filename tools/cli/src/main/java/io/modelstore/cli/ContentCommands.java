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
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
                useDefaultColumns();
            }
            List<Path> files = findFiles();
            byte[] piped = readPiped(files);
            ImportProgress progress = terminal.progress(silent);
            Stream<Map<String, ?>> rows = IntStream.range(0, files.size()).mapToObj(i -> {
                progress.advanced(i + 1L, (i + 1.0) / files.size());
                return columnsOf(files.get(i), piped).row(columns);
            });
            requireNoView(database, table);
            Table target = database.table(table).with(writeOptions());
            if (upsert) {
                target.upsertAll(new StreamedRows(rows, terminal));
            } else {
                target.insertAll(new StreamedRows(rows, terminal));
            }
        }

        /** Standard input is read only if it was asked for, since reading it may wait. */
        private byte[] readPiped(List<Path> files) throws IOException {
            if (files.stream().noneMatch(InsertFiles::isPiped)) {
                return new byte[0];
            }
            return terminal.in.readAllBytes();
        }

        private void useDefaultColumns() {
            String content = text ? "content_text" : "content";
            columns = List.of("path", content, "size");
            if (primaryKey.isEmpty()) {
                primaryKey = List.of("path");
            }
        }

        private List<Path> findFiles() throws IOException {
            List<Path> files = new ArrayList<>();
            for (Path source : sources) {
                if (isPiped(source)) {
                    files.add(source);
                    continue;
                }
                try (Stream<Path> found = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
                    found.filter(Files::isRegularFile).sorted().forEach(files::add);
                }
            }
            List<Path> ownFiles = files.stream().filter(OpenFiles::contains).toList();
            ownFiles.forEach(file -> terminal.error(file + " is part of the open database, and was left out."));
            files.removeAll(ownFiles);
            return files;
        }

        private FileColumns columnsOf(Path file, byte[] piped) {
            String stored = Objects.requireNonNullElse(name, String.valueOf(file.getFileName()));
            if (isPiped(file)) {
                return new FileColumns(Path.of(stored), stored, InputOptions.charset(encoding), piped);
            }
            return new FileColumns(file, stored, InputOptions.charset(encoding), null);
        }

        private WriteOptions writeOptions() {
            WriteOptions options = new WriteOptions().primaryKey(Arguments.array(primaryKey));
            if (alter) {
                options = options.alter();
            }
            if (replace) {
                options = options.replace();
            }
            return options;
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
            Formula formula = new Formula(InputOptions.textOrPiped(arguments.get(columns.size()), terminal), packages);
            Table target = existing(database, table);
            RowQuery rows = target.rows().where(where, Arguments.pairs(parameters));
            long count = rows.count();
            if (dryRun) {
                rows.select(columns.get(0))
                        .limit(PREVIEW_ROWS)
                        .list()
                        .forEach(row -> preview(row.values().iterator().next(), formula));
                String noun = count == 1 ? " row" : " rows";
                terminal.line("Would affect " + count + noun);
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
            String before = Output.text(value);
            Object result = value == null ? null : formula.apply("value", value);
            terminal.line(before + "\n --- becomes:\n" + Output.text(result) + "\n");
        }

        private void convert(Table target, String column, Function<Object, @Nullable Object> function) {
            ConvertOptions how = new ConvertOptions().where(where, Arguments.pairs(parameters));
            if (drop) {
                how = how.drop();
            }
            if (multi) {
                target.convertToColumns(
                        column,
                        value -> Optional.ofNullable(function.apply(value))
                                .map(Formula::asRow)
                                .orElse(null),
                        how);
            } else if (output != null && type != null) {
                target.convert(column, function, how.output(output, type));
            } else if (output != null) {
                target.convert(column, function, how.output(output));
            } else {
                target.convert(column, function, how);
                if (type != null) {
                    target.transform(new Transform().type(column, type));
                }
            }
        }
    }
}
