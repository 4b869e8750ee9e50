package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Users' scripts name these subcommands and flags. New ones need no entry in the list. */
class ReleasedCommandsTest {

    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "/released-commands.txt", delimiter = ':')
    void eachSubcommandKeepsItsArgumentsAndFlags(String name, String released) {
        assertThat(Subcommands.all()).containsKey(name);
        assertThat(describe(name)).contains(released.split(" "));
    }

    @Test
    void theFlagsAndTheDefaultOfTheCommandItselfStay(@TempDir Path folder) {
        Shell shell = new Shell(folder);
        shell.run("create-database @app.db");

        assertThat(shell.run("--version")).startsWith("modelstore, version ");
        assertThat(shell.run("--help")).startsWith("Usage: modelstore").isEqualTo(shell.run("-h"));
        assertThat(shell.run("@app.db `select 6 * 7`")).contains("42");
    }

    /** A word for each argument and each spelling of a flag, in the notation that the list explains. */
    private static List<String> describe(String subcommand) {
        CommandSpec command = Subcommands.commandLine(subcommand).getCommandSpec();
        List<String> words = new ArrayList<>();
        for (PositionalParamSpec argument : command.positionalParameters()) {
            words.add("<" + argument.index() + ">=" + argument.arity());
        }
        for (OptionSpec option : command.options()) {
            for (String spelling : option.names()) {
                words.add(option.arity().max() == 0 ? spelling : spelling + "=" + option.arity());
            }
        }
        return words;
    }
}
