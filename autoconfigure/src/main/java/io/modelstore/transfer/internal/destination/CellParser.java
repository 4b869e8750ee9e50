package io.modelstore.transfer.internal.destination;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.json.UntypedValues;
import io.modelstore.schema.internal.convert.WrappedIds;
import io.modelstore.transfer.internal.csv.CsvColumn;
import io.modelstore.transfer.internal.source.ExactNumbers;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.text.DateText;
import io.modelstore.transfer.internal.text.DayMonthOrder;
import io.modelstore.transfer.internal.text.NumberText;
import io.modelstore.transfer.internal.text.Spellings;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.RawValue;

/** Turns the text of a cell into the JSON from which the store's mapper builds one property. */
final class CellParser {

    static final String AMBIGUOUS_NUMBER =
            "the mark in this number may stand for thousands or for decimals. Set the decimal mark (decimalMark).";

    private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1");
    private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0");

    private static final Pattern BETWEEN_WORDS = Pattern.compile("(?<=\\p{L})[ -](?=\\p{L})");

    private final Class<?> type;
    private final @Nullable WrapperCodec wrapper;
    private final JsonMapper mapper;
    private final ImportSettings settings;
    private final boolean primitive;
    private final List<JsonNode> constants;
    private final Set<DayMonthOrder> provenOrders = EnumSet.noneOf(DayMonthOrder.class);
    private boolean tookNanForNull;

    CellParser(JavaType declared, ModelJson<?> models, ImportSettings settings) {
        this.wrapper = models.wrapperOf(declared);
        JavaType content = declared.isReferenceType() ? declared.getContentType() : declared;
        JavaType plain = wrapper == null ? content : wrapper.plainType();
        this.type = ClassUtils.resolvePrimitiveIfNecessary(plain.getRawClass());
        this.primitive = content.isPrimitive();
        this.mapper = models.mapper;
        this.settings = settings;
        this.constants = constantsOf(type, mapper);
    }

    private static List<JsonNode> constantsOf(Class<?> type, JsonMapper mapper) {
        if (!type.isEnum()) {
            return List.of();
        }
        return Arrays.stream(type.getEnumConstants())
                .map(constant -> mapper.<JsonNode>valueToTree(constant))
                .toList();
    }

    /** The type's name, with its constants if it is an enum. */
    String describe() {
        if (!type.isEnum()) {
            return type.getSimpleName();
        }
        return type.getSimpleName() + constants.stream().map(JsonNode::asString).collect(joining(", ", " (", ")"));
    }

    /** Whether the cells must be seen beforehand, since one may settle how to read the others. */
    boolean needsSurvey() {
        return settings.dateOrder == null && DateText.reads(type);
    }

    void survey(@Nullable Object cell) {
        if (!(cell instanceof String text)) {
            return;
        }
        DayMonthOrder order = DateText.orderOf(text);
        if (order != null) {
            provenOrders.add(order);
        }
    }

    boolean tookNanForNull() {
        return tookNanForNull;
    }

    JsonNode fromJson(@Nullable Object value) {
        if (value == null) {
            return none();
        }
        if (value instanceof RawValue exact) {
            return exactNumber(String.valueOf(exact.rawValue()));
        }
        // Python's tables write NaN for whatever is missing.
        if (value instanceof Double real && real.isNaN() && type != Double.class && type != Float.class) {
            tookNanForNull = true;
            return none();
        }
        // Some tools write a whole number as 1.0. In a plain Number, that spelling means a Double.
        boolean typedNumber = type != Number.class && Number.class.isAssignableFrom(type);
        if (typedNumber && value instanceof BigDecimal number && number.scale() > 0 && fitsWholeType(number)) {
            return mapper.getNodeFactory().numberNode(number.toBigInteger());
        }
        if (value instanceof String text && type.isEnum()) {
            return constant(text);
        }
        if (value instanceof String text && DateText.reads(type)) {
            return date(text);
        }
        return ModelJson.EXACT.valueToTree(value);
    }

    private JsonNode exactNumber(String number) {
        if (UntypedValues.isUntyped(type) || type == Double.class || type == Float.class) {
            return ExactTrees.raw(number);
        }
        return fromJson(new BigDecimal(number));
    }

    /** The property's class, boxed, and without an Optional or an id around it. */
    Class<?> type() {
        return type;
    }

    JsonNode fromCsv(@Nullable String cell, CsvColumn column) {
        return fromText(cell, column::number);
    }

    /** The function gives a number as Java spells it, or null if the text is none or could be either of two. */
    JsonNode fromText(@Nullable String cell, Function<String, @Nullable String> numbers) {
        if (cell == null) {
            return none();
        }
        // The first release exported an id as an object.
        if (wrapper != null
                && WrappedIds.objectIn(mapper, cell, wrapper.property().name()) != null) {
            return nested(cell);
        }
        if (type == String.class || type == Character.class || type == Object.class) {
            return mapper.stringNode(cell);
        }
        String text = NumberText.trim(cell);
        if (text.isEmpty()) {
            return none();
        }
        if (type == Number.class && ExactNumbers.isExact(text)) {
            return nested(text);
        }
        if (Number.class.isAssignableFrom(type)) {
            return number(Spellings.ofNumber(text), numbers);
        }
        if (type == Boolean.class) {
            return bool(text.toLowerCase(Locale.ROOT));
        }
        if (type.isEnum()) {
            return constant(text);
        }
        if (DateText.reads(type)) {
            return date(text);
        }
        if (text.startsWith("{") || text.startsWith("[")) {
            return nested(text);
        }
        return mapper.stringNode(text);
    }

    JsonNode nested(String text) {
        try {
            return ExactTrees.ofCell(text);
        } catch (JacksonException notJson) {
            return mapper.stringNode(text);
        }
    }

    private JsonNode none() {
        if (primitive) {
            throw new BadValueException(
                    "it is empty, and the property is a primitive. Fill it, or use " + type.getSimpleName());
        }
        return mapper.nullNode();
    }

    private JsonNode number(String text, Function<String, @Nullable String> numbers) {
        String withoutPlus = text.startsWith("+") ? text.substring(1) : text;
        String plain = numbers.apply(withoutPlus);
        if (plain == null && NumberText.plain(text, '.') != null && NumberText.plain(text, ',') != null) {
            throw new BadValueException(AMBIGUOUS_NUMBER.substring(0, AMBIGUOUS_NUMBER.length() - 1));
        }
        if (plain == null) {
            return mapper.stringNode(text);
        }
        BigDecimal number = new BigDecimal(plain);
        if (fitsWholeType(number)) {
            return mapper.getNodeFactory().numberNode(number.toBigInteger());
        }
        if (type == Number.class) {
            return mapper.getNodeFactory().numberNode(number);
        }
        return mapper.stringNode(plain);
    }

    private boolean fitsWholeType(BigDecimal number) {
        return type != Double.class
                && type != Float.class
                && type != BigDecimal.class
                && number.stripTrailingZeros().scale() <= 0;
    }

    private JsonNode bool(String text) {
        if (!TRUE.contains(text) && !FALSE.contains(text)) {
            throw new BadValueException("it is neither true nor false. Write true, yes or 1, or false, no or 0");
        }
        return mapper.booleanNode(TRUE.contains(text));
    }

    private JsonNode constant(String text) {
        if (constants.contains(mapper.stringNode(text))) {
            return mapper.stringNode(text);
        }
        String words = wordsOf(text);
        List<JsonNode> alike = constants.stream()
                .filter(name -> wordsOf(name.asString()).equalsIgnoreCase(words))
                .toList();
        if (alike.size() == 1) {
            return alike.get(0);
        }
        return mapper.stringNode(text);
    }

    /** Lets "In stock" stand for IN_STOCK. A sign, as in A- or -1, is part of the name. */
    private static String wordsOf(String name) {
        return BETWEEN_WORDS.matcher(NumberText.trim(name)).replaceAll("_");
    }

    private JsonNode date(String text) {
        Object parsed = DateText.parse(NumberText.trim(text), type, dateOrder(), settings.zone);
        if (parsed == null) {
            return mapper.stringNode(text);
        }
        return mapper.valueToTree(parsed);
    }

    /** The order that the surveyed cells agree on, or else the one that the user set. */
    private @Nullable DayMonthOrder dateOrder() {
        if (provenOrders.size() == 1) {
            return provenOrders.iterator().next();
        }
        return settings.dateOrder;
    }
}
