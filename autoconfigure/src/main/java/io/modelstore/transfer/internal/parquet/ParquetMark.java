package io.modelstore.transfer.internal.parquet;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Content;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.Input;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Tells whether a file is to be read as Parquet, which needs no library. */
public final class ParquetMark {

    private static final int HEAD_BYTES = 16;

    private ParquetMark() {}

    /** Refuses a file that is said to be Parquet, by the user or by its name, and is not. */
    public static boolean isOn(Input input, @Nullable Format chosen) throws IOException {
        Content content = input.content();
        boolean named = chosen == null && input.namedFormat() == Format.PARQUET && content == Content.TEXT;
        boolean expected = named || chosen == Format.PARQUET;
        if (content == Content.PARQUET) {
            // Text may start with these letters too, as under the header PAR1,PAR2. Parquet goes on in binary.
            return expected || head(input).chars().anyMatch(ParquetMark::isNoText);
        }
        if (!expected) {
            return false;
        }
        if (head(input).startsWith("PARE")) {
            throw encrypted();
        }
        throw new BadFileException(
                "The file does not start as a Parquet file does. Fetch or write it again, or set its true format.");
    }

    private static String head(Input input) throws IOException {
        byte[] head = Channels.newInputStream(input.randomAccess().position(0)).readNBytes(HEAD_BYTES);
        return new String(head, StandardCharsets.ISO_8859_1);
    }

    private static boolean isNoText(int character) {
        return character < ' ' && !Character.isWhitespace(character);
    }

    static BadFileException encrypted() {
        return new BadFileException("The Parquet file is encrypted. Write it again without encryption.");
    }
}
