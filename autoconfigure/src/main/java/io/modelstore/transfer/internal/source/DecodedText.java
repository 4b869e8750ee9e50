package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file's text, in an encoding that every byte of it was checked against. */
public record DecodedText(Input input, Charset charset, int markBytes) {

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    public static DecodedText detect(Input input, @Nullable Charset given, List<String> notices) throws IOException {
        byte[] head = input.restart().readNBytes(512);
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (Arrays.equals(Arrays.copyOf(head, mark.length), mark) && head.length >= mark.length) {
                return new DecodedText(input, charset, mark.length).checked();
            }
        }
        refuseOtherKinds(new String(head, StandardCharsets.ISO_8859_1));
        if (given != null) {
            return new DecodedText(input, given, 0).checked();
        }
        Charset utf16 = unmarkedUtf16(head);
        if (utf16 != null) {
            return new DecodedText(input, utf16, 0).checked();
        }
        DecodedText utf8 = new DecodedText(input, StandardCharsets.UTF_8, 0);
        if (utf8.decodes()) {
            return utf8;
        }
        if (utf8.hasWholeSequences()) {
            throw utf8.misfit();
        }
        notices.add("The file is not UTF-8, and was read as Windows-1252; if letters look wrong, set the encoding.");
        return new DecodedText(input, WINDOWS_1252, 0).checked();
    }

    private static void refuseOtherKinds(String head) {
        if (Stream.of("PK\3\4", "\320\317\21\340", "SQLite format 3\0", "%PDF-").anyMatch(head::startsWith)) {
            throw new BadFileException("The file is a workbook, archive, database or document, not text."
                    + " Unpack it, or save it as CSV or JSON.");
        }
    }

    /** Delimiters and line ends are ASCII, so UTF-16 has zero bytes, mostly on one side. */
    private static @Nullable Charset unmarkedUtf16(byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            if (head[i] == 0) {
                zeros[i % 2]++;
            }
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most < 2 || most * 16 < head.length || Math.min(zeros[0], zeros[1]) * 4 > most) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** Starts again from the first character. The reader needs no closing. */
    public Reader restart() throws IOException {
        return new InputStreamReader(bytes(), charset.newDecoder());
    }

    private InputStream bytes() throws IOException {
        InputStream bytes = input.restart();
        bytes.skipNBytes(markBytes);
        return bytes;
    }

    private DecodedText checked() throws IOException {
        if (!decodes()) {
            throw misfit();
        }
        return this;
    }

    private boolean decodes() throws IOException {
        try {
            restart().transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** A legacy code page forms UTF-8 sequences only by rare chance, so many of them mean a damaged or mixed file. */
    private boolean hasWholeSequences() throws IOException {
        Reader lenient = new InputStreamReader(bytes(), charset);
        char[] chunk = new char[8192];
        long whole = 0;
        long broken = 0;
        for (int read = lenient.read(chunk); read >= 0; read = lenient.read(chunk)) {
            for (int i = 0; i < read; i++) {
                if (chunk[i] == '\uFFFD') {
                    broken++;
                } else if (chunk[i] > 0x7f) {
                    whole++;
                }
            }
        }
        return whole * 10 >= broken;
    }

    private BadFileException misfit() throws IOException {
        InputStream source = bytes();
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.allocate(8192);
        CharBuffer out = CharBuffer.allocate(2 * in.capacity());
        long line = 1;
        long column = 1;
        char last = 0;
        for (boolean done = false; !done; in.compact()) {
            byte[] chunk = source.readNBytes(in.remaining());
            done = decoder.decode(in.put(chunk).flip(), out.clear(), chunk.length == 0)
                            .isError()
                    || chunk.length == 0;
            for (out.flip(); out.hasRemaining(); ) {
                char c = out.get();
                if (c == '\r' || (c == '\n' && last != '\r')) {
                    line++;
                    column = 1;
                } else if (c != '\n') {
                    column++;
                }
                last = c;
            }
        }
        return new BadFileException(
                line,
                String.valueOf(column),
                "these bytes are not " + charset + ". Set the encoding, or save the whole file as UTF-8.");
    }
}
