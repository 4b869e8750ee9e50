package io.modelstore.transfer.internal.source;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** A zip file, and the choice of the one entry to import. */
final class ZipArchive {

    /** Folders, hidden files, and what macOS, Windows and Office leave lying about. */
    private static final Pattern JUNK =
            Pattern.compile("(?is).*/|(.*/)?(__MACOSX/.*|\\.[^./].*|~\\$[^/]*|Thumbs\\.db|desktop\\.ini)");

    private static final Pattern DOCUMENT = Pattern.compile(
            "(?is)(.*/)?(read_?me|licen[cs]e|copying|notice|citation)[^/]*|.*\\.(md|pdf|html?|docx?|rtf|png|jpe?g)");

    /** Stored, deflate, deflate64 and bzip2, all of which need little memory. */
    private static final Set<Integer> METHODS = Set.of(0, 8, 9, 12);

    private static final int NAMES_SHOWN = 10;

    private final ZipFile zip;

    ZipArchive(FileChannel file) {
        ReadOnlyView view = new ReadOnlyView(file);
        view.allow(Limits.ZIP_DIRECTORY_MEGABYTES << 20);
        try {
            zip = ZipFile.builder()
                    .setSeekableByteChannel(view)
                    .setIgnoreLocalFileHeader(true)
                    .get();
        } catch (IOException e) {
            if (view.isExhausted()) {
                throw new BadFileException("The zip file's list of entries is longer than "
                        + Limits.ZIP_DIRECTORY_MEGABYTES + " MB. Unpack the file that you need.");
            }
            throw Compression.ZIP.failure(e);
        }
        view.allow(Long.MAX_VALUE);
    }

    /** Office files are zips too. Those that cannot be read are refused. */
    boolean isWorkbook() {
        if (has("mimetype") && has("content.xml")) {
            throw new BadFileException("The file is an OpenDocument file, such as .ods. Save it as .xlsx or CSV.");
        }
        if (has("xl/workbook.bin") || has("Index/Document.iwa")) {
            throw new BadFileException("The file is a workbook such as .xlsb or .numbers. Save it as .xlsx or CSV.");
        }
        if (has("word/document.xml") || has("ppt/presentation.xml")) {
            throw new BadFileException("The file is a Word or PowerPoint document. Save its table as .xlsx or CSV.");
        }
        return has("[Content_Types].xml") || has("xl/workbook.xml") || has("_rels/.rels");
    }

    private boolean has(String name) {
        return zip.getEntry(name) != null;
    }

    /** The names of its entries, without junk unless that was asked for. */
    List<String> files(@Nullable String wanted) {
        return Collections.list(zip.getEntries()).stream()
                .map(ZipArchiveEntry::getName)
                .filter(name -> name.equals(wanted) || !JUNK.matcher(name).matches())
                .toList();
    }

    /** The name of the entry that was asked for, or else of the only one that may hold rows. */
    String choose(@Nullable String wanted, List<String> notices) {
        List<String> files = files(wanted);
        if (files.isEmpty()) {
            throw new BadFileException("The zip file holds no file. Pack it again.");
        }
        if (wanted != null) {
            return named(wanted, files);
        }
        if (files.size() == 1) {
            return files.get(0);
        }
        List<String> documents = files.stream().filter(ZipArchive::isDocument).toList();
        if (files.size() - documents.size() != 1) {
            throw new BadFileException("The zip file holds several files: " + listed(files)
                    + ". Name the entry to read (entry, --entry).");
        }
        String chosen =
                files.stream().filter(name -> !isDocument(name)).findFirst().orElseThrow();
        notices.add("Read " + chosen + " of the zip file, and passed over " + listed(documents) + ".");
        return chosen;
    }

    /** A name such as licenses.csv is that of data. */
    private static boolean isDocument(String name) {
        return DOCUMENT.matcher(name).matches() && Format.ofName(name).isEmpty();
    }

    private static String named(String wanted, List<String> files) {
        List<String> found = files.stream().filter(wanted::equals).toList();
        if (found.isEmpty()) {
            found = files.stream().filter(name -> name.endsWith("/" + wanted)).toList();
        }
        if (found.size() != 1) {
            throw new BadFileException("The zip file has no single entry '" + wanted + "'. Name one of " + listed(files)
                    + " (entry, --entry).");
        }
        return found.get(0);
    }

    private static String listed(List<String> names) {
        String first = names.stream().limit(NAMES_SHOWN).collect(joining(", "));
        return names.size() > NAMES_SHOWN ? first + " and " + (names.size() - NAMES_SHOWN) + " more" : first;
    }

    /** Unpacks an entry into a scratch file. */
    FileChannel unpack(String name, long limit) throws IOException {
        ZipArchiveEntry entry = zip.getEntry(name);
        if (entry.getGeneralPurposeBit().usesEncryption() || !METHODS.contains(entry.getMethod())) {
            throw new BadFileException("The zip file has a password, or is packed in an unusual way. Unpack it first.");
        }
        CRC32 checksum = new CRC32();
        try (InputStream bytes = new UnpackedStream(Compression.ZIP, () -> zip.getInputStream(entry), limit)) {
            FileChannel copy = Input.copy(new CheckedInputStream(bytes, checksum));
            if (checksum.getValue() != entry.getCrc()) {
                copy.close();
                throw Compression.ZIP.failure(new ZipException("The checksum differs"));
            }
            return copy;
        }
    }
}
