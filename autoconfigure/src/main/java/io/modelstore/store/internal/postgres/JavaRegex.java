package io.modelstore.store.internal.postgres;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.schema.internal.postgres.CharacterClass;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.ConcurrentLruCache;

/**
 * Translates one of Java's regular expressions into PostgreSQL's, where {@code \b}, the dot and {@code $} mean other
 * things. Whatever stands for one character is spelled out, by asking Java which characters it matches.
 */
final class JavaRegex {

    private static final Pattern FLAGS = Pattern.compile("\\(\\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])");
    private static final Pattern GROUP = Pattern.compile("\\(\\?(?:<?[=!]|(<\\w+>))|\\((?!\\?)");
    private static final Pattern QUANTIFIER = Pattern.compile("([*+?]|\\{\\d+(?:,\\d*)?})([?+]?)");
    private static final Pattern QUOTATION = Pattern.compile("(?s)\\\\Q(.*?)(?:\\\\E|\\z)");
    private static final Pattern ESCAPE = Pattern.compile(
            "(?s)\\\\(?:[pPxN]\\{[^}]*}|[pPc].|x..|0[0-3]?[0-7]{1,2}" + "|u[dD][89abAB]..\\\\u....|u....|.)");

    private static final String LINE_END = "[\\n\\r\\u0085\\u2028\\u2029]";
    private static final String END_OF_LAST_LINE = "(?=(?:\\r\\n|" + LINE_END + ")?$)";

    /** Asking about every character takes some milliseconds. */
    private static final ConcurrentLruCache<String, String> CLASSES = new ConcurrentLruCache<>(256, JavaRegex::ask);

    private static final Set<Integer> CASED = IntStream.rangeClosed(1, Character.MAX_CODE_POINT)
            .filter(c -> Character.toUpperCase(c) != c || Character.toLowerCase(c) != c || c == 'ß')
            .boxed()
            .collect(Collectors.toSet());

    private final String java;
    private final StringBuilder result = new StringBuilder();
    private final Deque<String> outerFlags = new ArrayDeque<>();
    private String flags = "";
    private int at;

    private JavaRegex(String java) {
        this.java = java;
    }

    /** The expression must be valid in Java. */
    static String translate(String java) {
        JavaRegex regex = new JavaRegex(java);
        while (regex.at < java.length()) {
            regex.next();
        }
        return regex.result.toString();
    }

    private void next() {
        Matcher found = FLAGS.matcher(java);
        if (take(found, FLAGS)) {
            changeFlags(found);
        } else if (take(found, GROUP)) {
            outerFlags.push(flags);
            result.append(found.group(1) == null ? found.group() : "(");
        } else if (take(found, QUANTIFIER)) {
            require(!found.group(2).equals("+"), "a possessive quantifier");
            // Whether it is reluctant does not change what matches.
            result.append(found.group(1));
        } else if (take(found, QUOTATION)) {
            found.group(1).codePoints().forEach(this::literal);
        } else if (take(found, ESCAPE)) {
            escape(found.group());
        } else {
            plain();
        }
    }

    private boolean take(Matcher found, Pattern pattern) {
        if (!found.usePattern(pattern).region(at, java.length()).lookingAt()) {
            return false;
        }
        at = found.end();
        return true;
    }

    private void changeFlags(Matcher found) {
        if (found.group(3).equals(":")) {
            outerFlags.push(flags);
            result.append("(?:");
        }
        flags += found.group(1);
        if (found.group(2) != null && !found.group(2).isEmpty()) {
            flags = flags.replaceAll("[" + found.group(2) + "]", "");
        }
        require(!flags.matches(".*[xdc].*"), "the flag x, d or c");
    }

    private void plain() {
        int character = java.codePointAt(at);
        int start = at;
        at += Character.charCount(character);
        switch (character) {
            case '(' -> require(false, "an atomic group");
            case ')' -> {
                flags = outerFlags.pop();
                result.append(')');
            }
            case '|' -> result.append('|');
            case '^' -> result.append(flags.contains("m") ? "(?:(?:^|(?<=" + LINE_END + "))(?=.))" : "(?:^)");
            case '$' -> result.append(flags.contains("m") ? "(?:(?=" + LINE_END + "|$))" : END_OF_LAST_LINE);
            case '.' -> oneOf(".");
            case '[' -> oneOf(bracketsFrom(start));
            default -> literal(character);
        }
    }

    /** Classes nest, and a bracket may stand for itself. The class ends where Java first finds it whole. */
    private String bracketsFrom(int start) {
        while (true) {
            at = java.indexOf(']', at) + 1;
            String candidate = java.substring(start, at);
            if (compiles(candidate)) {
                return candidate;
            }
        }
    }

    private static boolean compiles(String expression) {
        try {
            return Pattern.compile(expression).flags() == 0;
        } catch (PatternSyntaxException e) {
            return false;
        }
    }

    private void escape(String escape) {
        char letter = escape.charAt(1);
        require("GRXk".indexOf(letter) < 0, escape);
        if (letter >= '1' && letter <= '9') {
            require(!flags.contains("i"), "a back reference while case is ignored");
            result.append(escape);
            return;
        }
        switch (letter) {
            case 'A' -> result.append('^');
            case 'z' -> result.append('$');
            case 'Z' -> result.append(END_OF_LAST_LINE);
            case 'b' -> result.append("(?:(?<=W)(?!W)|(?<!W)(?=W))".replace("W", wordCharacter()));
            case 'B' -> result.append("(?:(?<=W)(?=W)|(?<!W)(?!W))".replace("W", wordCharacter()));
            default -> oneOf(escape);
        }
    }

    /** What a word is made of differs between versions of Java. */
    private String wordCharacter() {
        return CLASSES.get("(?s" + flags + ")\\b.");
    }

    private void oneOf(String atom) {
        result.append(CLASSES.get("(?" + flags + ":" + atom + ")"));
    }

    private void literal(int character) {
        if (!flags.contains("i") || !CASED.contains(character)) {
            result.append(CharacterClass.escape(character));
            return;
        }
        Matcher same = Pattern.compile("(?" + flags + ")" + Character.toString(character))
                .matcher("");
        result.append(CASED.stream()
                .filter(other -> same.reset(Character.toString(other)).matches())
                .map(CharacterClass::escape)
                .collect(Collectors.joining("", "[", "]")));
    }

    private static String ask(String atom) {
        Matcher matcher = Pattern.compile(atom).matcher("");
        return CharacterClass.of(
                character -> matcher.reset(Character.toString(character)).matches());
    }

    private static void require(boolean possible, String what) {
        if (!possible) {
            throw new BadValueException("PostgreSQL's regular expressions cannot have " + what + ". Write it without");
        }
    }
}
