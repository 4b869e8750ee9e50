package io.modelstore.cli;

import io.modelstore.database.Database;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What 'query' and 'memory' share. */
final class QueryOptions {

    @Mixin
    final Output output = new Output();

    @Option(
            names = {"-r", "--raw"},
            description = "Print the first value as it is.")
    boolean raw;

    @Option(names = "--raw-lines", description = "Print the first value of each row as it is.")
    boolean rawLines;

    @Option(
            names = {"-p", "--param"},
            arity = "2",
            hideParamSyntax = true,
            paramLabel = "NAME VALUE",
            description = "Fill :NAME in the SQL.")
    List<String> parameters = new ArrayList<>();

    @Option(
            names = "--attach",
            arity = "2",
            hideParamSyntax = true,
            paramLabel = "ALIAS FILE",
            description = "Make another database available.")
    List<String> attached = new ArrayList<>();

    @Option(
            names = "--functions",
            paramLabel = "DEFINITION",
            description = "Define an SQL function: 'name(a) = expression'.")
    List<String> functions = new ArrayList<>();

    void run(Database database, String sql, Terminal terminal) {
        Arguments.pairs(attached).forEach((alias, file) -> {
            Arguments.require(
                    Files.exists(Path.of(file)), "There is no database " + file + " to attach. Check the name.");
            database.attach(alias, Path.of(file));
        });
        Formula.define(functions, database);
        Result result = Result.byValue(database, sql, Arguments.pairs(parameters));
        if (!raw && !rawLines) {
            output.print(result, database, terminal);
            return;
        }
        try (Stream<@Nullable Object[]> rows = result.rows()) {
            if (raw) {
                rows.limit(1).forEach(row -> terminal.write(rawBytes(row[0])));
                return;
            }
            rows.forEach(row -> {
                terminal.write(rawBytes(row[0]));
                terminal.line("");
            });
        }
    }

    private static byte[] rawBytes(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return bytes;
        }
        if (value == null) {
            return new byte[0];
        }
        return Output.text(value).getBytes(StandardCharsets.UTF_8);
    }
}
