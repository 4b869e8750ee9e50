package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** Runs each line of differential.txt through both programs, and compares status, output and the resulting data. */
class DifferentialTest {

    @TestFactory
    Stream<DynamicTest> bothProgramsAgree(@TempDir Path ourFolder, @TempDir Path theirFolder) throws IOException {
        Shell.requireProgram("sqlite-utils");
        Shell ours = new Shell(ourFolder);
        Shell theirs = new Shell(theirFolder);
        for (Shell shell : List.of(ours, theirs)) {
            shell.write(
                    "dogs.csv",
                    "id,name,age,weight,breed\n1,Cleo,4,12.5,lab\n2,\"Pan, cakes\",2,7.25,corgi\n3,Zoë,4,30.5,lab\n");
            shell.write("more.tsv", "id\tname\n4\tRex\n");
            shell.write(
                    "owners.json",
                    "[{\"id\": 1, \"name\": \"Ann\", \"dog_id\": 1, \"home\": {\"town\": \"Oslo\"}, \"tags\": [\"a\"]}, {\"id\": 2, \"name\": null, \"dog_id\": 3, \"home\": {\"town\": \"Rome\"}, \"tags\": []}]");
            shell.write("changes.jsonl", "{\"id\": 1, \"age\": 5}\n{\"id\": 9, \"age\": 1}\n");
            shell.write("plain.txt", "one\ntwo\n");
        }
        List<String> lines = new String(
                        getClass().getResourceAsStream("/differential.txt").readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertThat(lines).hasSizeGreaterThan(40);
        return lines.stream().map(line -> DynamicTest.dynamicTest(line, () -> compare(line, ours, theirs)));
    }

    private static void compare(String line, Shell ours, Shell theirs) throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(theirs.words("sqlite-utils " + line)).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("PYTHONUTF8", "1");
        Process process = builder.start();
        String expected = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        // Version 3.30 always escapes JSON; version 4, which ours follows, does so on request.
        boolean escapes = expected.contains("\\u00");

        Shell.Outcome outcome = ours.attempt(line + (escapes ? " --ascii" : ""), "", false);

        assertThat(outcome.status() == 0)
                .as(outcome.err())
                .isEqualTo(process.waitFor() == 0)
                .isEqualTo(!line.contains("nosuch") || line.contains("--ignore"));
        assertThat(outcome.out().stripTrailing()).isEqualTo(expected.stripTrailing());
        assertThat(contents(ours)).isEqualTo(contents(theirs));
    }

    private static List<Object> contents(Shell shell) {
        try (Database database = Database.open(
                shell.folder().resolve("a.db"), ConnectionSettings.defaults().readOnly(true))) {
            List<Object> contents = new ArrayList<>(
                    List.of(database.journalMode(), database.views().toString()));
            database.tables().stream()
                    .filter(table -> !table.name().contains("_fts_"))
                    .sorted(Comparator.comparing(Table::name))
                    .forEach(table -> contents.add(List.of(
                            table.name(),
                            table.columns().stream()
                                    .map(each -> List.of(
                                            each.name(),
                                            each.affinity(),
                                            each.notNull(),
                                            String.valueOf(each.defaultSql())))
                                    .toList(),
                            table.primaryKey(),
                            Set.copyOf(table.foreignKeys()),
                            table.indexes().stream()
                                    .map(index -> List.of(index.name(), index.unique(), index.parts()))
                                    .collect(Collectors.toSet()),
                            JsonMapper.shared().writeValueAsString(table.rows().list()))));
            return contents;
        }
    }
}
