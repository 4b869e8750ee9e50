package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.internal.io.DurableFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.fileupload2.core.FileUploadException;
import org.apache.commons.fileupload2.core.MultipartInput;
import org.apache.commons.fileupload2.core.ParameterParser;

/**
 * An uploaded file on the disk, which only its owner can read.
 *
 * @param name what the user calls it. Only its endings are part of the path
 */
record ScratchFile(String name, Path path, long size) {

    static final int MOST_MEGABYTES = 500;

    private static final long MOST_BYTES = (long) MOST_MEGABYTES << 20;
    private static final int MOST_HEADER_BYTES = 4096;
    private static final int BUFFER_BYTES = 1 << 16;

    /** Browsers put a name in quotes, and escape nothing in it with a backslash. */
    private static final Pattern FILE_NAME = Pattern.compile("(?i);\\s*filename=(?:\"([^\"]*)\"|([^;\\s]+))");

    /** Such as .csv.gz, which settles a format that the content leaves open. */
    private static final Pattern ENDINGS = Pattern.compile("(\\.\\p{Alnum}{1,10}){1,3}\\z");

    /** Streams the first file of a multipart form to the disk. */
    static ScratchFile receive(Request request) {
        try {
            return firstFile(partsOf(request));
        } catch (FileUploadException | IllegalArgumentException e) {
            throw new Refusal(400, "The upload was cut off, or is no multipart form. Send it again.");
        } catch (IOException e) {
            throw new Refusal(
                    507,
                    "The upload could not be kept: " + e + ". Check that the folder for temporary files has room,"
                            + " and send it again.");
        } finally {
            passOverRest(request.body());
        }
    }

    /** A browser reads no answer before it has sent everything. If we stopped listening, it would show its own error. */
    private static void passOverRest(InputStream body) {
        try {
            body.transferTo(OutputStream.nullOutputStream());
        } catch (IOException gone) {
            // Nobody is left to read the answer.
        }
    }

    private static MultipartInput partsOf(Request request) throws IOException {
        ParameterParser parser = new ParameterParser();
        parser.setLowerCaseNames(true);
        Map<String, String> type = parser.parse(request.header("Content-Type"), ';');
        String boundary = type.get("boundary");
        if (!type.containsKey("multipart/form-data") || boundary == null) {
            throw new Refusal(415, "Send the file as multipart/form-data, as the form does and as curl -F does.");
        }
        MultipartInput parts = MultipartInput.builder()
                .setInputStream(request.body())
                .setBoundary(boundary.getBytes(StandardCharsets.ISO_8859_1))
                .setBufferSize(BUFFER_BYTES)
                .setMaxPartHeaderSize(MOST_HEADER_BYTES)
                .get();
        parts.setHeaderCharset(StandardCharsets.UTF_8);
        return parts;
    }

    private static ScratchFile firstFile(MultipartInput parts) throws IOException {
        for (boolean more = parts.skipPreamble(); more; more = parts.readBoundary()) {
            String name = fileNameIn(parts.readHeaders());
            if (!name.isEmpty()) {
                return store(name, parts.newInputStream());
            }
            parts.discardBodyData();
        }
        throw new Refusal(400, "The form had no file. Choose one.");
    }

    private static String fileNameIn(String headers) {
        Matcher found = FILE_NAME.matcher(headers);
        if (!found.find()) {
            return "";
        }
        String name = Objects.requireNonNullElse(found.group(1), found.group(2));
        return name.replace("%22", "\"").replaceAll("\\p{Cntrl}", " ");
    }

    private static ScratchFile store(String name, InputStream content) throws IOException {
        Matcher endings = ENDINGS.matcher(name);
        Path path = Files.createTempFile("modelstore-upload-", endings.find() ? endings.group() : "");
        // For a console that is never closed.
        path.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(path)) {
            return new ScratchFile(name, path, copyWithinLimit(content, out));
        } catch (IOException | RuntimeException e) {
            DurableFiles.discard(path);
            throw e;
        }
    }

    private static long copyWithinLimit(InputStream content, OutputStream out) throws IOException {
        byte[] buffer = new byte[BUFFER_BYTES];
        long size = 0;
        for (int read = content.read(buffer); read >= 0; read = content.read(buffer)) {
            size += read;
            if (size > MOST_BYTES) {
                throw new Refusal(
                        413,
                        "The file is larger than " + MOST_MEGABYTES + " MB. Pack it with gzip, or import it with the"
                                + " command modelstore insert, which takes any size.");
            }
            out.write(buffer, 0, read);
        }
        return size;
    }

    /** Its name without folders and endings. */
    String stem() {
        String last = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
        return last.replaceFirst("(?i)(\\.\\p{Alpha}\\p{Alnum}{0,6})?(\\.(gz|zip|bz2|xz|zst))?\\z", "")
                .strip();
    }

    void delete() {
        DurableFiles.discard(path);
    }
}
