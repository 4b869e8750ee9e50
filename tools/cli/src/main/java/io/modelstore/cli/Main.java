package io.modelstore.cli;

import io.modelstore.connection.internal.postgres.Secrets;
import io.modelstore.internal.Suggestions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import picocli.CommandLine;

/** Finds the subcommand, runs it, and turns any failure into one line. */
public final class Main {

    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    private Main() {}

    /** Runs one command line, and exits with its status. */
    public static void main(String[] arguments) {
        System.exit(run(Terminal.ofProcess(), arguments));
    }

    static int run(Terminal terminal, String... given) {
        if (given.length == 0 || List.of("-h", "--help").contains(given[0])) {
            terminal.line(Overview.text());
        } else if (given[0].equals("--version")) {
            terminal.line("modelstore, version " + Main.class.getPackage().getImplementationVersion());
        } else if (Subcommands.exists(given[0])) {
            return run(terminal, given[0], Arrays.copyOfRange(given, 1, given.length));
        } else if (given[0].matches("[a-z][a-z-]*") && !Files.exists(Path.of(given[0]))) {
            terminal.error("Error: There is no command or database '" + given[0] + "'. "
                    + Suggestions.forName(given[0], Subcommands.all().keySet()) + " See 'modelstore --help'.");
            return MISUSED;
        } else {
            return run(terminal, "query", given);
        }
        terminal.flush();
        return 0;
    }

    private static int run(Terminal terminal, String name, String[] arguments) {
        CommandLine line = Subcommands.commandLine(name);
        try {
            Subcommand command = line.getCommand();
            command.terminal = terminal;
            if (line.parseArgs(arguments).isUsageHelpRequested()) {
                terminal.line(line.getUsageMessage(CommandLine.Help.Ansi.OFF).stripTrailing());
            } else {
                command.run();
            }
            terminal.flush();
            return 0;
        } catch (CommandLine.ParameterException e) {

            terminal.error("Error: " + withoutPasswords(e.getMessage(), arguments) + ". See 'modelstore " + name
                    + " --help'.");
            return MISUSED;
        } catch (RuntimeException | IOException e) {
            if (!terminal.isReaderGone()) {
                terminal.error("Error: " + withoutPasswords(Remedies.withFlags(describe(e), name), arguments));
            }
            return FAILED;
        } catch (OutOfMemoryError e) {
            terminal.error("Error: Java ran out of memory. Give it more, as with JAVA_OPTS=-Xmx4g.");
            return FAILED;
        }
    }

    /** A message may repeat an argument, and a server's address may hold a password. */
    private static String withoutPasswords(@Nullable String message, String[] arguments) {
        boolean namesServer = Arrays.stream(arguments).anyMatch(CopyCommands::looksLikeAddress);
        return namesServer ? Secrets.hidden(String.valueOf(message)) : String.valueOf(message);
    }

    private static String describe(Exception failure) {
        if (failure instanceof UncheckedIOException || failure instanceof IOException) {
            return "A file cannot be read or written: " + NestedExceptionUtils.getMostSpecificCause(failure)
                    + ". Check its name, its permissions and its encoding.";
        }
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }
}
