package io.modelstore.transfer.internal.xlsx;

import io.modelstore.transfer.internal.source.Input;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet that are not blank, in a temporary file, which is far quicker to read again than their XML. */
final class StoredSheet {

    /** A row, with the number that the sheet shows beside it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Row(int number, @Nullable Object[] cells) {}

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MERGED_ROWS_KEPT = 1000;
    private static final List<SpecialCell.Kind> KINDS = List.of(SpecialCell.Kind.values());
    private static final int EMPTY = -1;
    private static final int TEXT = -2;
    private static final int WHOLE = -3;
    private static final int REAL = -4;
    private static final int DECIMAL = -5;
    private static final int BOOLEAN = -6;

    final Tally hiddenRows = new Tally();
    final Tally impossibleDates = new Tally();

    /** Formulas whose saved result may only stand in for the real one. */
    final Tally placeholders = new Tally();

    /** For each of the topmost rows in which merged cells begin, one such range, such as {@code A1:C1}. */
    final NavigableMap<Integer, String> merged = new TreeMap<>();

    private final FileChannel file;
    private final DataOutputStream out;
    private long rows;

    StoredSheet(FileChannel file) {
        this.file = file;
        out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
    }

    long size() {
        return rows;
    }

    void close() {
        Input.io(() -> {
            file.close();
            return true;
        });
    }

    void addMerged(String range) {
        if (range.matches("[A-Z]{1,3}\\d{1,7}:[A-Z]{1,3}\\d{1,7}")) {
            merged.putIfAbsent(Integer.valueOf(range.replaceAll("^[A-Z]+|:.*", "")), range);
        }
        if (merged.size() > MERGED_ROWS_KEPT) {
            merged.pollLastEntry();
        }
    }

    /** Fails unchecked, so that a full disk is not taken for a damaged workbook. */
    void add(Row row) {
        Input.io(() -> {
            out.writeInt(row.number);
            out.writeShort(row.cells.length);
            for (Object cell : row.cells) {
                write(cell);
            }
            return ++rows;
        });
    }

    private void write(@Nullable Object cell) throws IOException {
        if (cell == null) {
            out.writeByte(EMPTY);
        } else if (cell instanceof Long whole) {
            out.writeByte(WHOLE);
            out.writeLong(whole);
        } else if (cell instanceof Double real) {
            out.writeByte(REAL);
            out.writeDouble(real);
        } else if (cell instanceof Boolean truth) {
            out.writeByte(BOOLEAN);
            out.writeBoolean(truth);
        } else if (cell instanceof SpecialCell special) {
            writeText(KINDS.indexOf(special.kind()), special.text());
        } else {
            writeText(cell instanceof BigDecimal ? DECIMAL : TEXT, cell.toString());
        }
    }

    private void writeText(int tag, String text) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeByte(tag);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    /** Gives the rows that have at least this number, and then null. One reading at a time. */
    Supplier<@Nullable Row> from(long firstNumber) {
        DataInputStream in = Input.io(() -> {
            out.flush();
            return new DataInputStream(
                    new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES));
        });
        return new Supplier<>() {
            private long read;
            private boolean begun;

            @Override
            public @Nullable Row get() {
                while (read < rows) {
                    read++;
                    Row row = Input.io(() -> readRow(in));
                    begun |= row.number >= firstNumber;
                    if (begun) {
                        return row;
                    }
                }
                return null;
            }
        };
    }

    private static Row readRow(DataInputStream in) throws IOException {
        int number = in.readInt();
        @Nullable Object[] cells = new Object[in.readShort()];
        for (int i = 0; i < cells.length; i++) {
            int tag = in.readByte();
            cells[i] = switch (tag) {
                case EMPTY -> null;
                case WHOLE -> in.readLong();
                case REAL -> in.readDouble();
                case BOOLEAN -> in.readBoolean();
                case TEXT -> readText(in);
                case DECIMAL -> new BigDecimal(readText(in));
                default -> new SpecialCell(KINDS.get(tag), readText(in));
            };
        }
        return new Row(number, cells);
    }

    private static String readText(DataInputStream in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
