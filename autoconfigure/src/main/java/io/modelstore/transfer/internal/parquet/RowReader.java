package io.modelstore.transfer.internal.parquet;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.JsonText;
import io.modelstore.transfer.internal.source.Limits;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.VersionParser;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.jspecify.annotations.Nullable;

/** Goes through a file once, and puts the values of some of its columns together again. */
final class RowReader {

    /** Values are fetched from the column readers, so none is ever handed to this. */
    private static final PrimitiveConverter UNUSED = new PrimitiveConverter() {};

    private final SeekableByteChannel file;
    private final Iterator<RowGroup> groups;
    private final ParsedVersion writer;
    private final List<Field.Leaf> leaves;
    private final boolean marksJson;
    private final ColumnReader[] columns;
    private final long[] valuesLeft;
    private long rowsLeft;
    private int valuesInRow;
    private long charactersInRow;

    RowReader(SeekableByteChannel file, FileMetaData footer, List<Field.Leaf> leaves, boolean marksJson) {
        this.file = file;
        this.groups = footer.getRow_groups().iterator();
        this.writer = writerOf(footer);
        this.leaves = leaves;
        this.marksJson = marksJson;
        this.columns = new ColumnReader[footer.getSchemaSize()];
        this.valuesLeft = new long[columns.length];
    }

    /** The library works around the faults of old writers. */
    private static ParsedVersion writerOf(FileMetaData footer) {
        try {
            return VersionParser.parse(String.valueOf(footer.getCreated_by()));
        } catch (VersionParser.VersionParseException e) {
            return new ParsedVersion("unknown", null, null);
        }
    }

    /** Moves on to the next row, of which each field must then be read once. False at the end. */
    boolean nextRow() {
        while (rowsLeft == 0) {
            Damage.require(
                    Arrays.stream(valuesLeft).allMatch(left -> left == 0), "a column has values beyond its rows");
            if (!groups.hasNext()) {
                return false;
            }
            open(groups.next());
        }
        rowsLeft--;
        valuesInRow = 0;
        charactersInRow = 0;
        return true;
    }

    private void open(RowGroup group) {
        rowsLeft = group.getNum_rows();
        Arrays.fill(columns, null);
        if (rowsLeft == 0) {
            return;
        }
        Pages.Memory memory = new Pages.Memory();
        for (Field.Leaf leaf : leaves) {
            ColumnMetaData chunk = group.getColumns().get(leaf.index()).getMeta_data();
            columns[leaf.index()] = new ColumnReaderImpl(leaf.column(), new Pages(file, chunk, memory), UNUSED, writer);
            valuesLeft[leaf.index()] = chunk.getNum_values();
        }
    }

    @Nullable
    Object read(Field field) {
        if (field instanceof Field.Optional optional) {
            return skipsBelow(optional.definition(), optional.leaves()) ? null : read(optional.content());
        }
        if (field instanceof Field.Leaf leaf) {
            return value(leaf);
        }
        if (field instanceof Field.Repeated repeated) {
            return list(repeated);
        }
        if (field instanceof Field.Entries entries) {
            return map(entries);
        }
        Field.Struct struct = (Field.Struct) field;
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (int i = 0; i < struct.fields().size(); i++) {
            members.put(struct.names().get(i), read(struct.fields().get(i)));
        }
        return members;
    }

    /** A field that is not there still takes one place in each of its columns. */
    private boolean skipsBelow(int definition, List<Field.Leaf> under) {
        if (columns[under.get(0).index()].getCurrentDefinitionLevel() >= definition) {
            return false;
        }
        for (Field.Leaf leaf : under) {
            Damage.require(columns[leaf.index()].getCurrentDefinitionLevel() < definition, "its columns disagree");
            advance(leaf.index());
        }
        return true;
    }

    private Object value(Field.Leaf leaf) {
        ColumnReader column = columns[leaf.index()];
        Damage.require(
                column.getCurrentDefinitionLevel() == leaf.column().getMaxDefinitionLevel(), "its columns disagree");
        Object value = leaf.type().read().apply(column);
        advance(leaf.index());
        Object plain = value instanceof JsonText text ? text.json() : value;
        if (plain instanceof String text) {
            charactersInRow += text.length();
        } else if (plain instanceof byte[] bytes) {
            charactersInRow += bytes.length;
        }
        requireFitsARow(charactersInRow);
        return marksJson ? value : plain;
    }

    private void advance(int column) {
        Damage.require(valuesLeft[column]-- > 0, "a column has too few values");
        if (++valuesInRow > Limits.JSON_VALUES_IN_A_ROW) {
            throw tooLarge();
        }
        columns[column].consume();
    }

    private List<@Nullable Object> list(Field.Repeated list) {
        List<@Nullable Object> elements = new ArrayList<>();
        if (skipsBelow(list.definition(), list.leaves())) {
            return elements;
        }
        int first = list.leaves().get(0).index();
        do {
            elements.add(read(list.element()));
        } while (valuesLeft[first] > 0 && columns[first].getCurrentRepetitionLevel() == list.repetition());
        return elements;
    }

    private Map<String, @Nullable Object> map(Field.Entries entries) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (Object pair : list(entries.pairs())) {
            Iterator<?> parts = ((Map<?, ?>) requireNonNull(pair)).values().iterator();
            String key = keyText(parts.next());
            if (map.containsKey(key)) {
                throw new BadValueException("a map has one key twice. Write the file again, with a list here");
            }
            map.put(key, parts.next());
        }
        return map;
    }

    /** JSON has only text for keys. */
    private static String keyText(@Nullable Object key) {
        if (key instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        if (key instanceof JsonText text) {
            return text.json();
        }
        if (key instanceof Boolean || key instanceof Number) {
            return PythonJson.PLAIN.write(key);
        }
        return String.valueOf(Values.encode(key));
    }

    static void requireFitsARow(long characters) {
        if (characters > Limits.ROW_CHARACTERS) {
            throw tooLarge();
        }
    }

    private static BadValueException tooLarge() {
        return new BadValueException("a row may have " + Limits.ROW_CHARACTERS + " characters or bytes, and "
                + Limits.JSON_VALUES_IN_A_ROW + " values. Split it, or leave this column out of the file");
    }
}
