package io.modelstore.cli;

import static java.util.Objects.requireNonNull;

import io.modelstore.database.ColumnType;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Every subcommand by name. Only the one that is asked for is set up, which keeps the start quick. */
final class Subcommands {

    private static final List<Class<?>> GROUPS = List.of(
            QueryCommands.class,
            InsertCommands.class,
            ContentCommands.class,
            ListCommands.class,
            CreateCommands.class,
            AlterCommands.class,
            MigrateCommands.class,
            SearchCommands.class,
            UpkeepCommands.class,
            CopyCommands.class,
            SnapshotCommands.class);

    private Subcommands() {}

    /** Loads the class of every subcommand, and so is for help only. */
    static Map<String, Class<?>> all() {
        Map<String, Class<?>> all = new LinkedHashMap<>();
        GROUPS.stream()
                .flatMap(
                        group -> Arrays.stream(group.getDeclaredClasses()).sorted(Comparator.comparing(Class::getName)))
                .filter(Subcommands::isSubcommand)
                .forEach(type -> all.put(nameOf(type), type));
        return all;
    }

    static boolean exists(String name) {
        return find(name) != null;
    }

    static @Nullable Class<?> find(String name) {
        if (!name.matches("[a-z]+(-[a-z]+)*")) {
            return null;
        }
        StringBuilder simpleName = new StringBuilder();
        for (String word : name.split("-", -1)) {
            simpleName.append(Character.toUpperCase(word.charAt(0))).append(word.substring(1));
        }
        for (Class<?> group : GROUPS) {
            Class<?> type = Class.forName(group.getModule(), group.getName() + "$" + simpleName);
            if (type != null && isSubcommand(type)) {
                return type;
            }
        }
        return null;
    }

    private static boolean isSubcommand(Class<?> type) {
        return Modifier.isFinal(type.getModifiers()) && Subcommand.class.isAssignableFrom(type);
    }

    private static String nameOf(Class<?> type) {
        return type.getSimpleName().replaceAll("(?<=.)(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
    }

    static CommandLine commandLine(String name) {
        return new CommandLine(requireNonNull(find(name)))
                .setCommandName("modelstore " + name)
                .registerConverter(ColumnType.class, Arguments::columnType)
                .setExpandAtFiles(false)
                .setInterpolateVariables(false)
                .setOverwrittenOptionsAllowed(true)
                .setUnmatchedOptionsArePositionalParams(name.equals("memory"))
                .setCaseInsensitiveEnumValuesAllowed(true);
    }
}
