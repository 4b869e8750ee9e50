package io.modelstore.console.internal.read;

import io.modelstore.console.internal.http.Refusal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a page starts: beside a row, which is named by the values that it sorts by and need not exist any more.
 *
 * @param values none where no row can be named, as in a view; then {@code rowsBefore} rows are skipped
 * @param backwards whether the page ends before that row, and does not start after it
 * @param rowsBefore how many rows the earlier pages had
 */
record Cursor(List<@Nullable Object> values, boolean backwards, long rowsBefore) {

    private static final int LONGEST = 1000;

    static Cursor skipping(long rows) {
        return new Cursor(List.of(), false, rows);
    }

    static Cursor beside(List<@Nullable Object> values, boolean backwards, long rowsBefore) {
        return canName(values) ? new Cursor(values, backwards, rowsBefore) : skipping(rowsBefore);
    }

    static boolean canName(List<@Nullable Object> values) {
        boolean fitsAnAddress = values.stream().mapToLong(Cell::size).sum() <= LONGEST;
        return !values.isEmpty() && fitsAnAddress && values.stream().allMatch(Cursor::isExact);
    }

    /** Bytes that are no UTF-8 are read as a replacement character, and would not compare as they are stored. */
    static boolean isExact(@Nullable Object value) {
        return !(value instanceof String text && text.contains("\uFFFD"));
    }

    /** Text for an address. It is of use only with the same order. */
    String encode(RowOrder order) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeInt(order.fingerprint());
            out.writeBoolean(backwards);
            out.writeLong(rowsBefore);
            for (Object value : values) {
                write(value, out);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
    }

    private static void write(@Nullable Object value, DataOutputStream out) throws IOException {
        if (value instanceof Long whole) {
            out.writeByte('I');
            out.writeLong(whole);
        } else if (value instanceof Double real) {
            out.writeByte('R');
            out.writeDouble(real);
        } else if (value instanceof String text) {
            out.writeByte('T');
            out.writeUTF(text);
        } else if (value instanceof byte[] blob) {
            out.writeByte('B');
            out.writeShort(blob.length);
            out.write(blob);
        } else {
            out.writeByte('N');
        }
    }

    static Cursor decode(String text, RowOrder order) {
        try (DataInputStream in = new DataInputStream(
                new ByteArrayInputStream(Base64.getUrlDecoder().decode(text)))) {
            int fingerprint = in.readInt();
            boolean backwards = in.readBoolean();
            long rowsBefore = in.readLong();
            List<@Nullable Object> values = new ArrayList<>();
            while (in.available() > 0) {
                values.add(read(in));
            }
            boolean complete = values.size() == order.terms().size() || (values.isEmpty() && !backwards);
            if (fingerprint != order.fingerprint() || !complete || rowsBefore < 0) {
                throw unfit();
            }
            return new Cursor(values, backwards, rowsBefore);
        } catch (IOException | IllegalArgumentException e) {
            throw unfit();
        }
    }

    private static @Nullable Object read(DataInputStream in) throws IOException {
        return switch (in.readByte()) {
            case 'I' -> in.readLong();
            case 'R' -> in.readDouble();
            case 'T' -> in.readUTF();
            case 'B' -> in.readNBytes(in.readUnsignedShort());
            case 'N' -> null;
            default -> throw unfit();
        };
    }

    static Refusal unfit() {
        return new Refusal(400, "The cursor in this address is damaged, or of another sort. Start again without it.");
    }
}
