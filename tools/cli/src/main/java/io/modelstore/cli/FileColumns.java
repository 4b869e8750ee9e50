package io.modelstore.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What 'insert-files' can store about one file. */
final class FileColumns {

    private static final String KINDS = "name, path, fullpath, stem, suffix, content, content_text, size, md5, sha256,"
            + " mode, mtime, mtime_int, mtime_iso, ctime, ctime_int and ctime_iso";

    private final Path file;
    private final String name;
    private final Charset charset;
    private byte @Nullable [] content;

    /** Standard input comes with its content. */
    FileColumns(Path file, String name, Charset charset, byte @Nullable [] content) {
        this.file = file;
        this.name = name;
        this.charset = charset;
        this.content = content;
    }

    /** A definition is KIND, NAME:KIND, or NAME:TYPE:VALUE for a fixed value. */
    Map<String, Object> row(List<String> definitions) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (String definition : definitions) {
            String[] parts = definition.split(":", 3);
            try {
                if (parts.length == 3) {
                    row.put(parts[0], fixed(parts[1], parts[2]));
                } else {
                    row.put(parts[0], value(parts[parts.length - 1]));
                }
            } catch (CharacterCodingException e) {
                throw new IllegalArgumentException(
                        file + " is not " + charset + " text. Set --encoding, or store it as content.", e);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return row;
    }

    private static Object fixed(String type, String value) {
        return switch (Arguments.columnType(type)) {
            case INTEGER, REAL -> {
                Arguments.require(
                        value.matches("-?\\d+(\\.\\d+)?"), "'" + value + "' is no number. Use the type text.");
                yield Functions.number(value);
            }
            case BLOB -> value.getBytes(StandardCharsets.UTF_8);
            default -> value;
        };
    }

    private Object value(String kind) throws IOException {
        int dot = suffixStart();
        return switch (kind) {
            case "name" -> name;
            case "path" -> file.toString();
            case "fullpath" -> file.toRealPath().toString();
            case "stem" -> name.substring(0, dot);
            case "suffix" -> name.substring(dot);
            case "content" -> content();
            case "content_text" ->
                charset.newDecoder().decode(ByteBuffer.wrap(content())).toString();
            case "size" -> size();
            case "md5" -> digest("MD5");
            case "sha256" -> digest("SHA-256");
            case "mode" -> Files.getAttribute(file, "unix:mode");
            case "mtime", "mtime_int", "mtime_iso" -> time(Files.getLastModifiedTime(file), kind);
            case "ctime", "ctime_int", "ctime_iso" -> time((FileTime) Files.getAttribute(file, "unix:ctime"), kind);
            default -> throw new IllegalArgumentException("A file has no '" + kind + "'. Choose from " + KINDS + ".");
        };
    }

    /** The dot of a name such as .profile starts no suffix. */
    private int suffixStart() {
        int dot = name.lastIndexOf('.');
        return dot > 0 ? dot : name.length();
    }

    private long size() throws IOException {
        if (content != null) {
            return content.length;
        }
        return Files.size(file);
    }

    private static Object time(FileTime time, String kind) {
        Instant instant = time.toInstant().truncatedTo(ChronoUnit.MICROS);
        if (kind.endsWith("_iso")) {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(instant.atOffset(ZoneOffset.UTC));
        }
        if (kind.endsWith("_int")) {
            return instant.getEpochSecond();
        }
        return time.to(TimeUnit.MICROSECONDS) / 1e6;
    }

    private byte[] content() throws IOException {
        if (content == null) {
            content = Files.readAllBytes(file);
        }
        return content;
    }

    private String digest(String algorithm) throws IOException {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(content()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
