package io.modelstore.cli;

import picocli.CommandLine.Parameters;

/** A subcommand whose arguments start with a database and a table. */
abstract class TableCommand extends DatabaseCommand {

    @Parameters(index = "1", paramLabel = "TABLE", description = "The table.")
    String table = "";
}
