package io.modelstore.schema.generated;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.schema.generated.Design.Enumeration;
import io.modelstore.schema.generated.Design.Family;
import io.modelstore.schema.generated.Design.Keyed;
import io.modelstore.schema.generated.Design.Many;
import io.modelstore.schema.generated.Design.Member;
import io.modelstore.schema.generated.Design.Named;
import io.modelstore.schema.generated.Design.Scalar;
import io.modelstore.schema.generated.Design.Struct;
import io.modelstore.schema.generated.Design.Type;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Writes a design as Java, with all its types nested in one class. */
final class Sources {

    private record Field(String annotations, String type, String name, String initial) {}

    private final Design design;

    private Sources(Design design) {
        this.design = design;
    }

    /** Compiles all designs in one run, each under its class name. */
    static void compile(Map<String, Design> designs, Path folder) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", folder.toString(), "-cp", System.getProperty("java.class.path")));
        for (Map.Entry<String, Design> entry : designs.entrySet()) {
            String source = new Sources(entry.getValue()).source(entry.getKey());
            arguments.add(Files.writeString(folder.resolve(entry.getKey() + ".java"), source)
                    .toString());
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(status).as(messages.toString()).isZero();
    }

    private String source(String className) {
        return """
                import com.fasterxml.jackson.annotation.*;
                import java.util.*;
                public class %s {
                public record Holder(long id, %s one, List<Thing> many) {}
                %s
                %s}
                """.formatted(
                        className,
                        design.holdsOneAsList ? "List<Thing>" : "Thing",
                        design.isHierarchy ? "public sealed interface Thing {}" : "",
                        design.types().stream().map(this::declaration).collect(joining()));
    }

    private String declaration(Type type) {
        if (type instanceof Enumeration enumeration) {
            return enumeration.constants.stream()
                    .map(constant -> (constant == enumeration.fallback ? "@JsonEnumDefaultValue " : "")
                            + listing("JsonAlias", "value", constant.aliases)
                            + constant.name)
                    .collect(joining(", ", "public enum " + enumeration.name + " {", "}\n"));
        }
        if (type instanceof Family family) {
            return "public sealed interface " + family.name + " {}\n";
        }
        return type instanceof Struct struct ? struct(struct) : "";
    }

    private String struct(Struct struct) {
        List<Field> fields = new ArrayList<>();
        if (design.models.contains(struct)) {
            fields.add(new Field("@org.springframework.data.annotation.Id ", java(design.id), "id", ""));
        }
        struct.members.stream().filter(member -> !member.isUnwrapped).forEach(member -> fields.add(field(member)));
        String part = "";
        if (!struct.unwrapped().isEmpty()) {
            fields.add(new Field("@JsonUnwrapped ", "Part" + struct.number, "part" + struct.number, ""));
            part = record(
                    "Part" + struct.number,
                    struct.unwrapped().stream().map(Sources::field).toList(),
                    "");
        }
        List<String> retired =
                struct.removed.stream().map(member -> member.name).toList();
        String annotations = listing("io.modelstore.Model", "retired", retired)
                + (struct.keepsStoredName ? "@JsonTypeName(\"" + struct.aliases.get(0) + "\") " : "");
        String name = design.nameOf(struct);
        return part
                + annotations
                + (struct.isBean ? bean(name, fields, supertype(struct)) : record(name, fields, supertype(struct)));
    }

    private String supertype(Struct struct) {
        if (design.isHierarchy && design.models.contains(struct)) {
            return " implements Thing";
        }
        return design.all(Family.class).stream()
                .filter(family -> family.subtypes.contains(struct))
                .map(family -> " implements " + family.name)
                .collect(joining());
    }

    private static Field field(Member member) {
        String literal = member.type == Scalar.TEXT ? '"' + member.initial + '"' : member.initial;
        return new Field(
                listing("JsonAlias", "value", member.aliases),
                java(member.type),
                member.name,
                member.initial == null ? "" : " = " + literal);
    }

    private static String record(String name, List<Field> fields, String supertype) {
        return fields.stream()
                .map(field -> field.annotations + field.type + " " + field.name)
                .collect(joining(", ", "public record " + name + "(", ")" + supertype + " {}\n"));
    }

    private static String bean(String name, List<Field> fields, String supertype) {
        return """
                public static final class %1$s%2$s {
                  %3$s
                  private List<Object> values() { return Arrays.asList(new Object[] {%4$s}); }
                  public boolean equals(Object other) { return other instanceof %1$s same && values().equals(same.values()); }
                  public int hashCode() { return values().hashCode(); }
                  public String toString() { return "%1$s" + values(); }
                }
                """.formatted(
                        name,
                        supertype,
                        fields.stream()
                                .map(field -> field.annotations + "public " + field.type + " " + field.name
                                        + field.initial + ";")
                                .collect(joining(" ")),
                        fields.stream().map(Field::name).collect(joining(", ")));
    }

    private static String listing(String annotation, String attribute, List<String> names) {
        return names.isEmpty()
                ? ""
                : names.stream().collect(joining("\", \"", "@" + annotation + "(" + attribute + " = {\"", "\"}) "));
    }

    private static String java(Type type) {
        if (type instanceof Scalar scalar) {
            return scalar.java;
        }
        if (type instanceof Many many) {
            return (many.isSet() ? "Set<" : "List<") + java(many.element()) + ">";
        }
        if (type instanceof Keyed map) {
            return Stream.of(map.key(), map.value()).map(Sources::java).collect(joining(", ", "Map<", ">"));
        }
        return type instanceof Family family && family.narrowedTo != null
                ? family.narrowedTo.name
                : ((Named) type).name;
    }
}
