package io.modelstore.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands, so that the launcher script learns which classes belong in its archive. */
final class Rehearsal {

    private Rehearsal() {}

    /** Works in the empty folder that the argument names. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        String database = folder.resolve("garden.db").toString();
        String rows = "id,name,height\n" + "1,\"Möhre, wild\",0.5\n".repeat(5000);
        String csv = Files.writeString(folder.resolve("plants.csv"), rows).toString();
        String json = Files.writeString(folder.resolve("beds.json"), "[{\"id\": 1, \"size\": 2.5, \"tags\": [\"a\"]}]")
                .toString();
        List<List<String>> commands = List.of(
                List.of("--help"),
                List.of("insert", "--help"),
                List.of("insert", database, "plants", csv),
                List.of("upsert", database, "beds", json, "--pk", "id"),
                List.of("create-index", database, "plants", "name"),
                List.of("enable-wal", database),
                List.of(database, "update beds set size = 3"),
                List.of(database, "select * from beds"),
                List.of("rows", database, "beds", "--table"),
                List.of("tables", database, "--counts", "--csv"),
                List.of("schema", database),
                List.of("memory", json, "select count(*) from t"));
        for (List<String> command : commands) {
            if (Main.run(Terminal.ofProcess(), command.toArray(String[]::new)) != 0) {
                throw new IllegalStateException(command + " failed");
            }
        }
    }
}
