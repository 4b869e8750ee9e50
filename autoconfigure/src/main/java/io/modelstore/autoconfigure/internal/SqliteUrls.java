package io.modelstore.autoconfigure.internal;

import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Reads {@code jdbc:sqlite:} addresses as the driver does. */
public final class SqliteUrls {

    private static final String PREFIX = "jdbc:sqlite:";

    private SqliteUrls() {}

    /** The file that a URL names. Empty for another engine, and for a database in memory or on the class path. */
    public static Optional<Path> fileOf(@Nullable String url) {
        if (url == null || !StringUtils.startsWithIgnoreCase(url.strip(), PREFIX)) {
            return Optional.empty();
        }
        String name = url.strip().substring(PREFIX.length()).replaceFirst("\\?.*", "");
        try {
            if (name.startsWith("file:")) {
                name = pathOfUri(name);
            }
            boolean isFile = !name.isEmpty() && !name.startsWith(":") && !url.contains("mode=memory");
            return isFile ? Optional.of(Path.of(name)) : Optional.empty();
        } catch (IllegalArgumentException noPath) {
            return Optional.empty();
        }
    }

    /** Whether a URL leads to this file, which need not exist yet. */
    public static boolean leadsTo(@Nullable String url, @Nullable Path file) {
        return file != null && fileOf(url).filter(named -> isSame(named, file)).isPresent();
    }

    private static boolean isSame(Path one, Path other) {
        return OpenFiles.isSameFile(one, other) || SymbolicLinks.realPath(one).equals(SymbolicLinks.realPath(other));
    }

    private static String pathOfUri(String uri) {
        String path = uri.replaceFirst("^file:(//(localhost)?)?", "").replaceFirst("^/(?=[A-Za-z]:)", "");
        return StringUtils.uriDecode(path, StandardCharsets.UTF_8);
    }
}
