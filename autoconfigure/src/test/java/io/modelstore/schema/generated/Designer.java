package io.modelstore.schema.generated;

import io.modelstore.schema.generated.Design.Enumeration;
import io.modelstore.schema.generated.Design.Family;
import io.modelstore.schema.generated.Design.Keyed;
import io.modelstore.schema.generated.Design.Many;
import io.modelstore.schema.generated.Design.Member;
import io.modelstore.schema.generated.Design.Named;
import io.modelstore.schema.generated.Design.Scalar;
import io.modelstore.schema.generated.Design.Struct;
import io.modelstore.schema.generated.Design.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Makes up classes, and changes them as a programmer might. One seed always gives the same versions. */
final class Designer {

    private final Random random;
    private final Design design = new Design();
    /** Each says what it did, or gives null if the design offers no chance for it. */
    private final List<Supplier<String>> changes = List.of(
            this::add,
            this::add,
            this::remove,
            this::restore,
            this::rename,
            this::rename,
            this::retype,
            this::retype,
            this::changeContainer,
            this::renameConstant,
            this::removeConstant,
            this::narrow,
            this::renameSubtype,
            this::removeSubtype,
            this::share,
            this::unwrap,
            this::changeId,
            this::changeId,
            this::changeReference);

    private Designer(long seed) {
        random = new Random(new Random(seed).nextLong());
    }

    /** The first version is number 0, and each later one has two or three more changes. */
    static Design version(long seed, int number) {
        Designer designer = new Designer(seed);
        designer.start();
        for (int version = 1; version <= number; version++) {
            int wanted = designer.design.history.size() + 2 + designer.random.nextInt(2);
            while (designer.design.history.size() < wanted) {
                String change = designer.pick(designer.changes).get();
                if (change != null) {
                    designer.design.history.add("v" + version + ": " + change);
                }
            }
        }
        return designer.design;
    }

    private void start() {
        design.id = switch (random.nextInt(3)) {
            case 0 -> Scalar.INTEGER;
            case 1 -> enumeration();
            default -> compoundId();
        };
        design.isHierarchy = random.nextInt(5) < 2;
        for (int i = 0; i < (design.isHierarchy ? 2 : 1); i++) {
            Struct model = struct(0);
            Member anchor = new Member(design.nextNumber(), Scalar.INT);
            anchor.isPinned = true;
            model.members.add(0, anchor);
            design.models.add(model);
        }
    }

    private Struct compoundId() {
        Struct id = new Struct(design.nextNumber(), false);
        id.members.add(new Member(design.nextNumber(), Scalar.INT));
        id.members.add(new Member(design.nextNumber(), Scalar.INT));
        return id;
    }

    private Type type(int depth) {
        return switch (random.nextInt(6)) {
            case 0 -> new Many(random.nextBoolean(), element(depth));
            case 1 -> new Keyed(random.nextInt(3) == 0 ? enumeration() : key(), element(depth));
            case 2 -> Scalar.INT;
            default -> element(depth);
        };
    }

    private Type element(int depth) {
        return switch (random.nextInt(depth < 2 ? 6 : 3)) {
            case 0, 1 -> boxedScalar();
            case 2 -> enumeration();
            case 3, 4 -> struct(depth + 1);
            default -> family(depth + 1);
        };
    }

    private Scalar boxedScalar() {
        return pick(List.of(Scalar.INTEGER, Scalar.LONG, Scalar.TEXT, Scalar.TEXT, Scalar.DECIMAL, Scalar.INSTANT));
    }

    private Scalar key() {
        return pick(List.of(Scalar.TEXT, Scalar.TEXT, Scalar.INTEGER, Scalar.LONG));
    }

    private Enumeration enumeration() {
        Enumeration type = new Enumeration(design.nextNumber());
        for (int i = 0; i < 4; i++) {
            type.constants.add(new Named("C", design.nextNumber()));
        }
        return type;
    }

    private Struct struct(int depth) {
        Struct struct = new Struct(design.nextNumber(), random.nextInt(3) == 0);
        for (int i = 0; i < (depth == 0 ? 3 : 2); i++) {
            struct.members.add(new Member(design.nextNumber(), type(depth)));
        }
        return struct;
    }

    /** The subtypes look alike, so that one could be misread as the other. */
    private Family family(int depth) {
        Family family = new Family(design.nextNumber());
        Struct first = struct(depth + 1);
        Struct second = new Struct(design.nextNumber(), false);
        first.members.forEach(member -> second.members.add(new Member(member.number, member.type)));
        family.subtypes.addAll(List.of(first, second));
        return family;
    }

    private String add() {
        Struct struct = anyStruct();
        boolean initialised = struct.isBean && random.nextBoolean();
        Member member = new Member(design.nextNumber(), initialised ? pick(List.of(Scalar.INT, Scalar.TEXT)) : type(1));
        member.initial = initialised ? "10" : null;
        struct.members.add(member);
        return "add " + member.name + " to " + struct.name;
    }

    private String remove() {
        Struct struct = anyStruct();
        Member member = pick(struct.members);
        if (member.isPinned || struct.members.size() == 1) {
            return null;
        }
        struct.members.remove(member);
        struct.removed.add(member);
        member.isUnwrapped = false;
        return "remove " + member.name + " from " + struct.name;
    }

    private String restore() {
        Struct struct = pick(design.all(Struct.class).stream()
                .filter(any -> !any.removed.isEmpty())
                .toList());
        if (struct == null) {
            return null;
        }
        Member member = struct.removed.remove(0);
        struct.members.add(member);
        return "restore " + member.name + " in " + struct.name;
    }

    private String rename() {
        Struct struct = anyStruct();
        Member member = pick(struct.members);
        member.rename();
        return "rename to " + member.name + " in " + struct.name;
    }

    private String retype() {
        Member member = pick(anyStruct().members);
        Type type = member.type;
        if (type instanceof Scalar) {
            return give(member, random.nextInt(4) == 0 ? Scalar.INT : boxedScalar());
        }
        if (type instanceof Many many && many.element() instanceof Scalar) {
            return give(member, new Many(many.isSet(), boxedScalar()));
        }
        return type instanceof Keyed map && map.key() instanceof Scalar
                ? give(member, new Keyed(key(), map.value()))
                : null;
    }

    private String changeContainer() {
        Member member = pick(anyStruct().members);
        if (member.type instanceof Many many) {
            return give(member, random.nextBoolean() ? many.element() : new Many(!many.isSet(), many.element()));
        }
        return give(member, new Many(random.nextBoolean(), member.type == Scalar.INT ? Scalar.INTEGER : member.type));
    }

    private static String give(Member member, Type type) {
        if (member.isPinned || type.equals(member.type)) {
            return null;
        }
        member.type = type;
        member.initial = null;
        return "change the type of " + member.name;
    }

    private String renameConstant() {
        Enumeration type = pick(design.all(Enumeration.class));
        if (type == null) {
            return null;
        }
        Named constant = pick(type.constants);
        constant.rename();
        return "rename to " + constant.name;
    }

    private String removeConstant() {
        Enumeration type = pick(design.all(Enumeration.class));
        if (type == null || type.constants.size() < 3) {
            return null;
        }
        Named constant = type.constants.remove(1 + random.nextInt(type.constants.size() - 1));
        type.fallback = type != design.id && random.nextBoolean() ? type.constants.get(0) : null;
        return "remove " + constant.name;
    }

    private String narrow() {
        Family family = pick(design.all(Family.class));
        if (family == null) {
            return null;
        }
        family.narrowedTo = family.narrowedTo != null && random.nextBoolean() ? null : pick(family.subtypes);
        return "narrow or widen " + family.name;
    }

    private String renameSubtype() {
        Struct subtype = pick(pick(hierarchies()));
        if (subtype == null) {
            return null;
        }
        subtype.rename();
        subtype.keepsStoredName = random.nextInt(4) > 0;
        return "rename to " + subtype.name;
    }

    private String removeSubtype() {
        List<Struct> subtypes = pick(hierarchies());
        if (subtypes == null || subtypes.size() < 2) {
            return null;
        }
        Struct subtype = subtypes.remove(1);
        design.all(Family.class).stream()
                .filter(family -> family.narrowedTo == subtype)
                .forEach(family -> family.narrowedTo = null);
        return "remove " + subtype.name;
    }

    /** One subtype of the model gains a property that the other has, and so shares its column. */
    private String share() {
        if (design.models.size() < 2) {
            return null;
        }
        Member original = pick(design.models.get(0).members);
        if (original.isPinned) {
            return null;
        }
        Member copy = new Member(original.number, original.type);
        copy.name = original.name;
        original.isPinned = true;
        original.initial = null;
        copy.isPinned = true;
        design.models.get(1).members.add(copy);
        return "share " + copy.name;
    }

    /** The first member is never null, so neither is the unwrapped object. */
    private String unwrap() {
        Struct model = pick(design.models);
        boolean forms = model.unwrapped().isEmpty();
        for (Member member : model.members) {
            member.isUnwrapped = forms && (member == model.members.get(0) || random.nextBoolean());
            member.initial = member.isUnwrapped ? null : member.initial;
        }
        return (forms ? "form" : "dissolve") + " the unwrapped object of " + model.name;
    }

    private String changeId() {
        if (design.id instanceof Struct id) {
            if (random.nextBoolean()) {
                Collections.reverse(id.members);
                return "reorder the id";
            }
            pick(id.members).rename();
            return "rename a part of the id";
        }
        if (design.id instanceof Enumeration id) {
            pick(id.constants).rename();
            return "rename a constant of the id";
        }
        Type before = design.id;
        design.id = pick(List.of(Scalar.INTEGER, Scalar.LONG, Scalar.LONG, Scalar.TEXT));
        return design.id == before ? null : "make the id " + design.id;
    }

    private String changeReference() {
        design.holdsOneAsList = !design.holdsOneAsList;
        return "turn the reference into a list or back";
    }

    private List<List<Struct>> hierarchies() {
        List<List<Struct>> hierarchies = new ArrayList<>();
        design.all(Family.class).forEach(family -> hierarchies.add(family.subtypes));
        if (design.isHierarchy) {
            hierarchies.add(design.models);
        }
        return hierarchies;
    }

    private Struct anyStruct() {
        return pick(design.all(Struct.class).stream()
                .filter(struct -> struct != design.id)
                .toList());
    }

    private <T> T pick(List<T> choices) {
        return choices == null || choices.isEmpty() ? null : choices.get(random.nextInt(choices.size()));
    }
}
