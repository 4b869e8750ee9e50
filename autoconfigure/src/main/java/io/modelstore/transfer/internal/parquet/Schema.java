package io.modelstore.transfer.internal.parquet;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Limits;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** The columns of a file, built from the footer's list of fields, in which each group is followed by its members. */
final class Schema {

    private static final int MOST_LEAVES = 10_000;
    private static final int DEPTH = 100;

    final List<String> names = new ArrayList<>();
    final List<Field> fields = new ArrayList<>();
    final List<Field.Leaf> leaves = new ArrayList<>();

    private final Iterator<SchemaElement> elements;
    private final boolean hasInfiniteTimes;
    private final List<String> notices;
    private int depth;

    Schema(FileMetaData footer, List<String> notices) {
        this.elements = footer.getSchema().iterator();
        this.hasInfiniteTimes = String.valueOf(footer.getCreated_by()).startsWith("DuckDB");
        this.notices = notices;
        Field.Struct root = struct(elements.next(), 0, 0);
        Damage.require(!elements.hasNext(), "it has fields that belong to no column");
        for (int i = 0; i < root.names().size(); i++) {
            String name = root.names().get(i);
            names.add(name.isEmpty() ? "untitled_" + (i + 1) : name);
        }
        fields.addAll(root.fields());
    }

    /** The names, made different from each other as SQL needs them. */
    List<String> distinct(List<String> given) {
        List<String> distinct = Values.distinct(given, SqlText::fold);
        for (int i = 0; i < given.size(); i++) {
            if (!given.get(i).equals(distinct.get(i))) {
                notices.add("A second column '" + given.get(i) + "' is named '" + distinct.get(i) + "'.");
            }
        }
        if (given.size() > Limits.COLUMNS) {
            throw new BadFileException("The Parquet file has " + given.size() + " columns, and a row may have "
                    + Limits.COLUMNS + ". Write it again with fewer.");
        }
        return distinct;
    }

    private Field field(SchemaElement element, int definition, int repetition) {
        return switch (element.getRepetition_type()) {
            case REQUIRED -> content(element, definition, repetition);
            case OPTIONAL -> {
                Field content = content(element, definition + 1, repetition);
                yield new Field.Optional(definition + 1, content, content.leaves());
            }
            case REPEATED -> {
                Field content = content(element, definition + 1, repetition + 1);
                yield new Field.Repeated(definition + 1, repetition + 1, content, content.leaves());
            }
        };
    }

    private Field content(SchemaElement element, int definition, int repetition) {
        if (element.getNum_children() == 0) {
            return leaf(element, definition, repetition);
        }
        Field.Struct struct = struct(element, definition, repetition);
        if (element.isSetLogicalType() && element.getLogicalType().isSetVARIANT()) {
            notices.add("'" + element.getName() + "' is a Parquet variant, whose parts are kept as they are encoded."
                    + " To get its values, write it as JSON.");
        }
        if (struct.fields().size() > 1 || !(struct.fields().get(0) instanceof Field.Repeated repeated)) {
            return struct;
        }
        if (isList(element)) {
            return list(element.getName(), struct.names().get(0), repeated);
        }
        if (isMap(element)
                && repeated.element() instanceof Field.Struct pair
                && pair.fields().size() == 2) {
            return new Field.Entries(repeated, repeated.leaves());
        }
        return struct;
    }

    private static boolean isList(SchemaElement group) {
        return group.getConverted_type() == ConvertedType.LIST
                || (group.isSetLogicalType() && group.getLogicalType().isSetLIST());
    }

    private static boolean isMap(SchemaElement group) {
        return group.getConverted_type() == ConvertedType.MAP
                || group.getConverted_type() == ConvertedType.MAP_KEY_VALUE
                || (group.isSetLogicalType() && group.getLogicalType().isSetMAP());
    }

    /** Today's lists wrap each element in a group of its own. Older writers repeat the element itself. */
    private static Field list(String name, String repeatedName, Field.Repeated repeated) {
        boolean oldName = repeatedName.equals("array") || repeatedName.equals(name + "_tuple");
        if (!oldName
                && repeated.element() instanceof Field.Struct wrapper
                && wrapper.fields().size() == 1
                && !(wrapper.fields().get(0) instanceof Field.Repeated)) {
            return new Field.Repeated(
                    repeated.definition(),
                    repeated.repetition(),
                    wrapper.fields().get(0),
                    repeated.leaves());
        }
        return repeated;
    }

    private Field.Struct struct(SchemaElement group, int definition, int repetition) {
        if (++depth > DEPTH) {
            throw tooLarge();
        }
        int firstLeaf = leaves.size();
        List<String> memberNames = new ArrayList<>();
        List<Field> members = new ArrayList<>();
        for (int i = 0; i < group.getNum_children(); i++) {
            SchemaElement member = elements.next();
            memberNames.add(member.getName());
            members.add(field(member, definition, repetition));
        }
        depth--;
        return new Field.Struct(
                Values.distinct(memberNames, UnaryOperator.identity()),
                members,
                List.copyOf(leaves.subList(firstLeaf, leaves.size())));
    }

    private Field.Leaf leaf(SchemaElement element, int definition, int repetition) {
        if (leaves.size() == MOST_LEAVES) {
            throw tooLarge();
        }
        Type stored = element.getType();
        PrimitiveTypeName physical =
                stored == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(stored.name());
        PrimitiveType type =
                new PrimitiveType(Repetition.OPTIONAL, physical, element.getType_length(), element.getName());
        ColumnDescriptor column = new ColumnDescriptor(new String[] {element.getName()}, type, repetition, definition);
        Field.Leaf leaf = new Field.Leaf(leaves.size(), column, new ValueTypes(element, hasInfiniteTimes).find());
        leaves.add(leaf);
        return leaf;
    }

    private static BadFileException tooLarge() {
        return new BadFileException("A Parquet file may have " + MOST_LEAVES + " fields, nested " + DEPTH
                + " deep. Write it again with fewer.");
    }
}
