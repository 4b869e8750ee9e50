package io.modelstore.mapping.internal.jpa;

import io.modelstore.internal.value.BadValueException;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;

/** What JPA's annotations on one field or getter say of the relation that it holds. */
public final class JpaRelation {

    private static final List<String> KINDS = List.of("ManyToOne", "OneToOne", "OneToMany", "ManyToMany");

    /** These move the relation or its keys to a place where ignoring them would read nothing. */
    private static final List<String> UNSUPPORTED = List.of("PrimaryKeyJoinColumn", "PrimaryKeyJoinColumns");

    /** The attributes that are applied, or refused where they cannot be. */
    private static final Set<String> HEEDED = Set.of(
            "cascade",
            "fetch",
            "mappedBy",
            "optional",
            "orphanRemoval",
            "targetEntity",
            "name",
            "referencedColumnName",
            "joinColumns",
            "inverseJoinColumns");

    private final AnnotatedElement member;
    private final JpaAnnotation kind;

    private JpaRelation(AnnotatedElement member, JpaAnnotation kind) {
        this.member = member;
        this.kind = kind;
    }

    /** The relation that one of a property's members declares, or null. */
    public static @Nullable JpaRelation on(List<AnnotatedElement> members) {
        for (AnnotatedElement member : members) {
            for (JpaAnnotation annotation : JpaAnnotation.allOn(member)) {
                if (KINDS.contains(annotation.name())) {
                    return new JpaRelation(member, annotation);
                }
            }
        }
        return null;
    }

    /** The annotation as a message shows it, such as "@OneToMany". */
    @Override
    public String toString() {
        return "@" + kind.name();
    }

    public boolean isToMany() {
        return kind.name().endsWith("ToMany");
    }

    /** Whether no target has two holders. */
    public boolean isExclusive() {
        return kind.name().startsWith("OneTo");
    }

    public @Nullable String mappedBy() {
        if (kind.name().equals("ManyToOne") || kind.text("mappedBy").isEmpty()) {
            return null;
        }
        return kind.text("mappedBy");
    }

    public boolean cascades(String operation) {
        List<String> cascade = kind.constants("cascade");
        return cascade.contains("ALL") || cascade.contains(operation);
    }

    public boolean removesOrphans() {
        return isExclusive() && kind.flag("orphanRemoval");
    }

    public boolean isLazy() {
        return kind.constant("fetch").equals("LAZY");
    }

    /** Whether its foreign key may not be null. */
    public boolean isRequired() {
        boolean declaredSo = !isToMany() && !kind.flag("optional");
        return declaredSo || joinColumns().stream().anyMatch(column -> !column.flag("nullable"));
    }

    /** Whether no two rows may have the same foreign key. */
    public boolean isUnique() {
        return isExclusive() || joinColumns().stream().anyMatch(column -> column.flag("unique"));
    }

    public boolean isUpdatable() {
        return joinColumns().stream().allMatch(column -> column.flag("updatable"));
    }

    /** The part of the id that {@code @MapsId} names; empty for the whole id, and null without that annotation. */
    public @Nullable String mapsId() {
        JpaAnnotation mapsId = JpaAnnotation.find(member, "MapsId");
        return mapsId == null ? null : mapsId.text("value");
    }

    /** Whether it is a single reference that leaves the writing of its columns to another property. */
    public boolean isReadOnly() {
        boolean neverWritten =
                joinColumns().stream().noneMatch(column -> column.flag("insertable") || column.flag("updatable"));
        return !isToMany() && (mapsId() != null || (!joinColumns().isEmpty() && neverWritten));
    }

    /** The class that {@code targetEntity} names, or null. */
    public @Nullable Class<?> targetEntity() {
        Class<?> named = kind.type("targetEntity");
        return named == void.class ? null : named;
    }

    public List<JpaAnnotation> joinColumns() {
        return JpaAnnotation.findAll(member, "JoinColumn");
    }

    public @Nullable JpaAnnotation joinTable() {
        return JpaAnnotation.find(member, "JoinTable");
    }

    /** The {@code "joinColumns"} or {@code "inverseJoinColumns"} of its join table. */
    public List<JpaAnnotation> joinTableColumns(String side) {
        JpaAnnotation table = joinTable();
        return table == null ? List.of() : table.annotations(side);
    }

    /** The column that {@code @OrderColumn} gives the property of this name, or null. */
    public @Nullable String orderColumn(String property) {
        JpaAnnotation column = JpaAnnotation.find(member, "OrderColumn");
        if (column == null) {
            return null;
        }
        return Objects.requireNonNullElse(JpaNames.declaredBy(column), JpaNames.physical(property + "_ORDER"));
    }

    /** What {@code @OrderBy} says. A term that names no property stands for the id, which is the one given. */
    public Sort orderBy(String id) {
        JpaAnnotation orderBy = JpaAnnotation.find(member, "OrderBy");
        if (orderBy == null || orderBy.text("value").isBlank()) {
            return Sort.unsorted();
        }
        return Sort.by(Arrays.stream(orderBy.text("value").split(","))
                .map(term -> order(term, id))
                .toList());
    }

    private static Sort.Order order(String term, String id) {
        List<String> words = new ArrayList<>(List.of(term.strip().split("\\s+")));
        Optional<Sort.Direction> direction = Sort.Direction.fromOptionalString(words.get(words.size() - 1));
        if (direction.isPresent()) {
            words.remove(words.size() - 1);
        }
        if (words.size() > 1 || term.isBlank()) {
            throw new BadValueException("its @OrderBy has the term '" + term.strip()
                    + "'. Write a property, and then ASC or DESC if you like");
        }
        return new Sort.Order(direction.orElse(Sort.Direction.ASC), words.isEmpty() ? id : words.get(0));
    }

    /** Throws for a mapping that would put the relation somewhere else than Hibernate does. */
    public void requireSupported() {
        for (String name : UNSUPPORTED) {
            if (JpaAnnotation.isOn(member, name)) {
                throw new BadValueException(
                        "@" + name
                                + " is not supported. Keep the key in a plain property, and load its model through a repository");
            }
        }
        if (mapsId() != null && (isToMany() || mappedBy() != null)) {
            throw new BadValueException("@MapsId is for the side that has the foreign key. Move it there");
        }
        if (!isToMany() && joinTable() != null) {
            throw new BadValueException("a " + this
                    + " cannot have a @JoinTable here. Declare it as a collection, or give it a @JoinColumn");
        }
        boolean namesPlace = joinTable() != null || !joinColumns().isEmpty();
        if (mappedBy() != null && namesPlace) {
            throw new BadValueException(
                    "it has mappedBy, so the other side names its columns. Move the @JoinColumn or @JoinTable there");
        }
        if (!joinColumns().isEmpty() && isToMany() && (!isExclusive() || joinTable() != null)) {
            throw new BadValueException(
                    "it is kept in a join table. Move its @JoinColumn into the joinColumns of a @JoinTable");
        }
    }

    /** The attributes that are set and have no effect, such as "@JoinColumn(foreignKey)". */
    public List<String> ignored() {
        List<String> ignored = new ArrayList<>(ignoredOf(kind, Set.of()));

        joinColumns().forEach(column -> ignored.addAll(ignoredOf(column, heededOfJoinColumn())));
        JpaAnnotation table = joinTable();
        if (table != null) {
            ignored.addAll(ignoredOf(table, Set.of()));
            Stream.of("joinColumns", "inverseJoinColumns")
                    .flatMap(side -> table.annotations(side).stream())
                    .forEach(column -> ignored.addAll(ignoredOf(column, Set.of("nullable"))));
        }
        JpaAnnotation position = JpaAnnotation.find(member, "OrderColumn");
        if (position != null) {
            ignored.addAll(ignoredOf(position, Set.of()));
        }
        if (mappedBy() != null && isRequired()) {
            ignored.add(this + "(optional)");
        }
        for (String name : List.of("OrderBy", "OrderColumn")) {
            boolean overruled = name.equals("OrderBy") && position != null;
            if (JpaAnnotation.isOn(member, name) && (!isToMany() || overruled)) {
                ignored.add("@" + name);
            }
        }
        return ignored.stream().distinct().toList();
    }

    private Set<String> heededOfJoinColumn() {
        if (isToMany()) {
            return Set.of("nullable");
        }
        if (isReadOnly()) {
            return Set.of("nullable", "unique", "updatable", "insertable");
        }
        return Set.of("nullable", "unique", "updatable");
    }

    /** Whether one of {@link #ignored} only describes the schema, so that no value depends on it. */
    public static boolean isHarmless(String ignored) {
        return ignored.matches(".*\\((foreignKey|inverseForeignKey|columnDefinition|comment|indexes|options)\\)");
    }

    private static List<String> ignoredOf(JpaAnnotation annotation, Set<String> alsoHeeded) {
        return annotation.attributesSet().stream()
                .filter(attribute -> !HEEDED.contains(attribute) && !alsoHeeded.contains(attribute))
                .map(attribute -> "@" + annotation.name() + "(" + attribute + ")")
                .toList();
    }
}
