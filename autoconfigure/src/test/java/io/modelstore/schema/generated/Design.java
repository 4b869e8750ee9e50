package io.modelstore.schema.generated;

import java.util.ArrayList;
import java.util.List;

/**
 * The classes of one version of an application: a model Thing, and a Holder that refers to things. Each property,
 * constant and subtype has a number, which stays when its name changes.
 */
final class Design {

    sealed interface Type {}

    enum Scalar implements Type {
        INT("int"),
        INTEGER("Integer"),
        LONG("Long"),
        TEXT("String"),
        DECIMAL("java.math.BigDecimal"),
        INSTANT("java.time.Instant");

        final String java;

        Scalar(String java) {
            this.java = java;
        }
    }

    record Many(boolean isSet, Type element) implements Type {}

    record Keyed(Type key, Type value) implements Type {}

    static class Named {
        final int number;
        final List<String> aliases = new ArrayList<>();
        String name;

        Named(String prefix, int number) {
            this.number = number;
            this.name = prefix + number;
        }

        void rename() {
            aliases.add(name);
            name += "x";
        }
    }

    static final class Enumeration extends Named implements Type {
        final List<Named> constants = new ArrayList<>();
        Named fallback;

        Enumeration(int number) {
            super("E", number);
        }
    }

    static final class Struct extends Named implements Type {
        final List<Member> members = new ArrayList<>();
        final List<Member> removed = new ArrayList<>();
        final boolean isBean;
        boolean keepsStoredName;

        Struct(int number, boolean isBean) {
            super("S", number);
            this.isBean = isBean;
        }

        List<Member> unwrapped() {
            return members.stream().filter(member -> member.isUnwrapped).toList();
        }
    }

    static final class Family extends Named implements Type {
        final List<Struct> subtypes = new ArrayList<>();
        /** The one subtype that the property is declared as, or null. */
        Struct narrowedTo;

        Family(int number) {
            super("F", number);
        }
    }

    static final class Member extends Named {
        Type type;
        /** What a bean's field starts out as, or null. */
        String initial;
        /** Whether it stands in its model's one unwrapped object. */
        boolean isUnwrapped;
        /** Whether its type and its presence stay, because subtypes share it or it keeps an object from being null. */
        boolean isPinned;

        Member(int number, Type type) {
            super("p", number);
            this.type = type;
        }
    }

    /** Thing itself, or its subtypes. */
    final List<Struct> models = new ArrayList<>();
    /** What has been changed so far, in words. */
    final List<String> history = new ArrayList<>();

    boolean isHierarchy;
    Type id;
    boolean holdsOneAsList;
    private int numbers;

    int nextNumber() {
        return ++numbers;
    }

    String nameOf(Struct struct) {
        return !isHierarchy && models.contains(struct) ? "Thing" : struct.name;
    }

    /** The types of the id and of all properties, with those inside them. */
    List<Type> types() {
        List<Type> types = new ArrayList<>();
        collect(id, types);
        models.forEach(model -> collect(model, types));
        return types;
    }

    private static void collect(Type type, List<Type> types) {
        if (types.contains(type)) {
            return;
        }
        types.add(type);
        if (type instanceof Many many) {
            collect(many.element(), types);
        } else if (type instanceof Keyed map) {
            collect(map.key(), types);
            collect(map.value(), types);
        } else if (type instanceof Family family) {
            family.subtypes.forEach(subtype -> collect(subtype, types));
        } else if (type instanceof Struct struct) {
            struct.members.forEach(member -> collect(member.type, types));
        }
    }

    <T extends Type> List<T> all(Class<T> kind) {
        return types().stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
