package io.modelstore.cli;

import static java.util.Map.entry;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Finds an encoding by Java's name for it or by Python's. Where the two disagree, as on cp932, Python's meaning holds. */
final class Encodings {

    /** By their letters and digits alone. Java takes cp932, cp949, cp950 and cp874 for IBM's, not for Windows'. */
    private static final Map<String, String> PYTHON = Map.ofEntries(
            entry("cp932", "windows-31j"),
            entry("932", "windows-31j"),
            entry("mskanji", "windows-31j"),
            entry("cp936", "GBK"),
            entry("936", "GBK"),
            entry("cp949", "x-windows-949"),
            entry("949", "x-windows-949"),
            entry("uhc", "x-windows-949"),
            entry("korean", "EUC-KR"),
            entry("chinese", "GB2312"),
            entry("cp950", "x-windows-950"),
            entry("950", "x-windows-950"),
            entry("cp874", "x-windows-874"),
            entry("cp65001", "UTF-8"),
            entry("utf8sig", "UTF-8"),
            entry("utf", "UTF-8"),
            entry("u8", "UTF-8"),
            entry("u16", "UTF-16"),
            entry("u32", "UTF-32"),
            entry("latin", "ISO-8859-1"),
            entry("latin7", "ISO-8859-13"),
            entry("latin10", "ISO-8859-16"),
            entry("thai", "x-iso-8859-11"),
            entry("ujis", "EUC-JP"),
            entry("shiftjis2004", "x-SJIS_0213"),
            entry("shiftjisx0213", "x-SJIS_0213"),
            entry("macintosh", "x-MacRoman"),
            entry("maclatin2", "x-MacCentralEurope"),
            entry("maccenteuro", "x-MacCentralEurope"),
            entry("macromanian", "x-MacRomania"));

    private Encodings() {}

    static Charset named(String name) {
        String letters = lettersOf(name);
        try {
            return Charset.forName(PYTHON.getOrDefault(letters, name));
        } catch (IllegalArgumentException e) {
            // Python minds neither hyphens nor underscores, and takes a code page by its number.
            String wanted = letters.replaceFirst("^(?=\\d+$)", "cp").replaceFirst("sig$", "");
            return Charset.availableCharsets().values().stream()
                    .filter(charset -> Stream.concat(Stream.of(charset.name()), charset.aliases().stream())
                            .anyMatch(known -> lettersOf(known).equals(wanted)))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "There is no encoding '" + name + "'. Use a name such as utf-8 or windows-1252.", e));
        }
    }

    private static String lettersOf(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("^x-|[-_ ]", "");
    }
}
