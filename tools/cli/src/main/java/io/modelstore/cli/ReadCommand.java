package io.modelstore.cli;

/** A subcommand that leaves its database exactly as it is. */
abstract class ReadCommand extends DatabaseCommand {

    @Override
    Opener.Access access() {
        return Opener.Access.READ;
    }
}
