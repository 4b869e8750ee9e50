package io.modelstore.cli;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.Set;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite on the usual kinds of Linux, in less time than the driver takes: it starts a process to learn the
 * platform, seeds a random generator for a file name, and compares its copy byte by byte. Anywhere else, and after any
 * failure, the driver does the job when the first database opens.
 */
final class NativeLibrary {

    private static final String FOLDER = "org.sqlite.lib.path";
    private static final String NAME = "org.sqlite.lib.name";
    private static final Map<String, String> PROCESSORS = Map.of("amd64", "x86_64", "aarch64", "aarch64");

    private static boolean tried;

    private NativeLibrary() {}

    static synchronized void loadOnce() {
        if (!tried) {
            tried = true;
            load();
        }
    }

    private static void load() {
        String processor = PROCESSORS.get(System.getProperty("os.arch"));
        boolean chosenByUser = System.getProperty(FOLDER) != null || System.getProperty(NAME) != null;
        if (processor == null || chosenByUser || !"Linux".equals(System.getProperty("os.name"))) {
            return;
        }
        try {
            if (usesGlibc()) {
                unpackAndLoad("/org/sqlite/native/Linux/" + processor + "/libsqlitejdbc.so");
            }
        } catch (Exception | LinkageError leftToTheDriver) {
            // It tries again, and its failure is reported with a remedy.
        } finally {
            System.clearProperty(FOLDER);
            System.clearProperty(NAME);
        }
    }

    private static boolean usesGlibc() throws IOException {
        try (InputStream maps = new FileInputStream("/proc/self/maps")) {
            return new String(maps.readAllBytes(), StandardCharsets.ISO_8859_1).contains("/libc.so.6");
        }
    }

    private static void unpackAndLoad(String resource) throws Exception {
        String folder = System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir"));
        File file = new File(folder, "modelstore-" + System.nanoTime() + ".so");
        try (InputStream library = SQLiteJDBCLoader.class.getResourceAsStream(resource)) {
            if (library == null) {
                return;
            }
            OutputStream copy = createPrivately(file.toPath());
            try {
                try (copy) {
                    library.transferTo(copy);
                }
                System.setProperty(FOLDER, folder);
                System.setProperty(NAME, file.getName());
                SQLiteJDBCLoader.initialize();
            } finally {
                // Linux keeps a library that is loaded, so not even a killed command leaves it behind.
                Files.delete(file.toPath());
            }
        }
    }

    /** Fails if anything has the name already, a link included, so the name need not be hard to guess. */
    private static OutputStream createPrivately(Path file) throws IOException {
        return Channels.newOutputStream(Files.newByteChannel(
                file,
                Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))));
    }
}
