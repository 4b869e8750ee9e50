package io.modelstore.demo;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The demo's command line. Boot would pass over an argument that it does not know. */
final class Usage {

    static final String TEXT = """
            Usage: java -jar modelstore-demo.jar [OPTION]...
            Saves, reads and queries a small music shop, and then fails a checkout on purpose.

              --console               stay open, and print the address of the web console
              --demo.catalog=FILE     load this JSON catalog, laid out like Chinook's
              --modelstore.path=FILE  the database; by default demo-data/shop.db
              --modelstore.url=URL    a server instead, as jdbc:postgresql://HOST/DATABASE?user=NAME
              --some.property=VALUE   any other property of ModelStore or Spring Boot
              --debug                 log in detail, with stack traces
              -h, --help              show this text
            """;

    private static final List<String> FLAGS = List.of("--console", "--debug");

    private Usage() {}

    static boolean isAskedFor(String... arguments) {
        return Stream.of(arguments).anyMatch(List.of("-h", "--help")::contains);
    }

    static Optional<String> mistakeIn(String... arguments) {
        for (String argument : arguments) {
            boolean namesAProperty = argument.matches("(?s)--[^=.]+\\..+");
            if (namesAProperty && !argument.contains("=")) {
                return Optional.of(argument + " needs a value, as in " + argument + "=VALUE.");
            }
            boolean unknownToTheDemo = argument.startsWith("--demo.") && !argument.startsWith("--demo.catalog=");
            if (unknownToTheDemo || (!namesAProperty && !FLAGS.contains(argument))) {
                return Optional.of("Unknown argument " + argument + ".");
            }
        }
        return Optional.empty();
    }
}
