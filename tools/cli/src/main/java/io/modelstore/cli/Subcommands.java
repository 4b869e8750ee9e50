package io.modelstore.cli;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.database.ColumnType;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Every subcommand by name. Only the one that is asked for is set up, which keeps the start quick. */
final class Subcommands {

    static final Map<String, Class<?>> ALL = new LinkedHashMap<>();

    static {
        Stream.of(
                        QueryCommands.class,
                        InsertCommands.class,
                        ContentCommands.class,
                        ListCommands.class,
                        CreateCommands.class,
                        AlterCommands.class,
                        SearchCommands.class,
                        UpkeepCommands.class,
                        CopyCommands.class,
                        SnapshotCommands.class)
                .flatMap(
                        group -> Arrays.stream(group.getDeclaredClasses()).sorted(Comparator.comparing(Class::getName)))
                .filter(type -> Modifier.isFinal(type.getModifiers()) && Subcommand.class.isAssignableFrom(type))
                .forEach(type -> ALL.put(nameOf(type), type));
    }

    private Subcommands() {}

    private static String nameOf(Class<?> type) {
        return type.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    static CommandLine commandLine(String name) {
        return new CommandLine(requireNonNull(ALL.get(name)))
                .setCommandName("modelstore " + name)
                .registerConverter(ColumnType.class, Arguments::columnType)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setOverwrittenOptionsAllowed(true)
                .setUnmatchedOptionsArePositionalParams(name.equals("memory"))
                .setCaseInsensitiveEnumValuesAllowed(true);
    }

    static String overview() {
        return ALL.entrySet().stream()
                .map(entry -> String.format(
                        "  %-22s%s",
                        entry.getKey(),
                        entry.getValue().getAnnotation(Command.class).description()[0]))
                .collect(joining("\n", "Usage: modelstore COMMAND [ARGUMENTS] [--help]\n\n", ""));
    }
}
