package io.modelstore.cli;

/** The library's messages name its options. For a user of the command, this names the flags. */
final class Remedies {

    private Remedies() {}

    static String withFlags(String message, String subcommand) {
        if (subcommand.equals("search") && message.matches("(?s).*(fts5: |unterminated string|malformed MATCH).*")) {
            return message + ". To search for plain words, pass --quote.";
        }
        String flagged = message.replace("Ask for alter to add it.", "Pass --alter to add it.")
                .replace("Ask to replace it.", "Pass --replace to replace it.")
                .replace(
                        "Upsert the rows, or first set the primary key with transform.",
                        "Use 'upsert', or first set the key with 'transform --pk'.");
        String whenTaken = switch (subcommand) {
            case "create-table", "create-view" -> ", or pass --ignore or --replace.";
            case "create-index" -> ", or pass --if-not-exists.";
            default -> ".";
        };
        return flagged.replace(", or ask to ignore or replace it.", whenTaken);
    }
}
