package io.modelstore.transfer.internal.parquet;

import io.modelstore.database.ColumnType;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.JsonText;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.source.TypedFile;
import io.modelstore.transfer.internal.text.NumberText;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file. A row's number stands for its line. */
public final class ParquetFile extends TypedFile {

    private final SeekableByteChannel file;
    private final FileMetaData footer;
    private final Schema schema;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> names;
    private final long rowCount;

    /** A column of the rows, which is a field of the file or, if structs are flattened, of one of those. */
    private record Column(Field field, boolean mixed) {}

    private ParquetFile(Input input, SeekableByteChannel file, ImportSettings settings, List<String> notices)
            throws IOException {
        super(input, Format.PARQUET, settings, notices);
        this.file = file;
        this.footer = Footer.read(file);
        this.schema = new Schema(footer, notices);
        this.rowCount = checkedRowCount();
        List<String> given = new ArrayList<>();
        for (int i = 0; i < schema.fields.size(); i++) {
            String name = schema.names.get(i);
            add(name, new Column(schema.fields.get(i), MixedColumns.isListed(name, footer)), given);
        }
        this.names = schema.distinct(given);
    }

    public static RowFile open(Input input, ImportSettings settings, List<String> notices) throws IOException {
        SeekableByteChannel file = input.randomAccess();
        try {
            return new ParquetFile(input, file, settings, notices);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw Damage.causing(e);
        }
    }

    private long checkedRowCount() {
        Damage.require(!schema.leaves.isEmpty() || footer.getNum_rows() == 0, "it has rows but no columns");
        long rows = 0;
        for (RowGroup group : footer.getRow_groups()) {
            Damage.require(
                    group.getNum_rows() >= 0 && group.getColumnsSize() == schema.leaves.size(),
                    "a row group does not fit its columns");
            for (ColumnChunk chunk : group.getColumns()) {
                if (chunk.isSetFile_path() && !chunk.getFile_path().isEmpty()) {
                    throw new BadFileException("This Parquet file only describes others. Import each of those.");
                }
                Codecs.requireKnown(chunk.getMeta_data().getCodec());
            }
            rows += group.getNum_rows();
        }
        // Some writers leave the total at 0.
        Damage.require(footer.getNum_rows() <= rows, "it has fewer rows than it states");
        return rows;
    }

    private void add(String name, Column column, List<String> given) {
        Field field = column.field();
        if (!settings.flatten || !(required(field) instanceof Field.Struct struct)) {
            given.add(name);
            columns.add(column);
            return;
        }
        for (int i = 0; i < struct.fields().size(); i++) {
            Field member = struct.fields().get(i);
            // Where the struct is null, so is each of its members.
            if (field instanceof Field.Optional optional) {
                member = new Field.Optional(definitionOf(member, optional), required(member), member.leaves());
            }
            add(name + "_" + struct.names().get(i), new Column(member, /* mixed= */ false), given);
        }
    }

    private static int definitionOf(Field member, Field.Optional struct) {
        return member instanceof Field.Optional optional ? optional.definition() : struct.definition();
    }

    private static Field required(Field field) {
        return field instanceof Field.Optional optional ? optional.content() : field;
    }

    @Override
    public List<String> columnNames() {
        return names;
    }

    @Override
    public Map<String, ColumnType> columnTypes() {
        Map<String, ColumnType> types = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            types.put(names.get(i), typeOf(columns.get(i)));
        }
        return types;
    }

    private ColumnType typeOf(Column column) {
        if (column.mixed()) {
            return ColumnType.ANY;
        }
        if (!(required(column.field()) instanceof Field.Leaf leaf)) {
            return ColumnType.TEXT;
        }
        if (leaf.type().wide() && !decoded(() -> fitsSqlite(column.field()))) {
            return ColumnType.TEXT;
        }
        return leaf.type().inTable();
    }

    /** Reads a column of numbers that is declared wider than SQLite's, since its values seldom are. */
    private boolean fitsSqlite(Field field) {
        RowReader reader = new RowReader(file, footer, field.leaves(), /* marksJson= */ false);
        for (long row = 0; row < settings.limit && reader.nextRow(); row++) {
            Object number = reader.read(field);
            if (number instanceof BigInteger
                    || (number instanceof BigDecimal fraction && !NumberText.fitsDouble(fraction.toString()))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Iterator<Map<String, Object>> rows(Progress progress) {
        return Mapped.from(values(progress), row -> Values.toMap(names, row));
    }

    @Override
    public Iterator<Map<String, Object>> rowsWithJson(Progress progress) {
        return Mapped.from(read(progress, /* marksJson= */ true), row -> Values.toMap(names, row));
    }

    @Override
    public Iterator<@Nullable Object[]> values(Progress progress) {
        return read(progress, /* marksJson= */ false);
    }

    /** The columns lie one after another, so the place in the file says little. */
    @Override
    protected double fractionRead(long rows) {
        return (double) rows / rowCount;
    }

    private Iterator<@Nullable Object[]> read(Progress progress, boolean marksJson) {
        RowReader reader = new RowReader(file, footer, schema.leaves, marksJson);
        line = 0;
        return iterate(() -> next(reader), progress);
    }

    private @Nullable Object @Nullable [] next(RowReader reader) {
        if (!decoded(reader::nextRow)) {
            return null;
        }
        line++;
        @Nullable Object[] row = new Object[names.size()];
        for (int i = 0; i < row.length; i++) {
            try {
                row[i] = value(reader, columns.get(i));
            } catch (BadValueException e) {
                throw new BadFileException(line, names.get(i), e.getMessage() + ".");
            } catch (RuntimeException | OutOfMemoryError e) {
                throw Damage.causing(e);
            }
        }
        return row;
    }

    private static @Nullable Object value(RowReader reader, Column column) {
        Object value = reader.read(column.field());
        if (value == null || !column.mixed()) {
            return value;
        }
        return MixedColumns.read(value instanceof JsonText text ? text.json() : (String) value);
    }

    private static <R> R decoded(Supplier<R> work) {
        try {
            return work.get();
        } catch (RuntimeException | OutOfMemoryError e) {
            throw Damage.causing(e);
        }
    }
}
