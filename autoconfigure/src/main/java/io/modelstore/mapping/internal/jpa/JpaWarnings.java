package io.modelstore.mapping.internal.jpa;

import static java.util.Map.entry;

import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.BadValueException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Tells, once a class, which of its JPA and Hibernate annotations the store does not follow. */
public final class JpaWarnings {

    /** These apply whatever the setting. */
    private static final Set<String> ALWAYS = names("Transient Version GeneratedValue");

    /** These apply in full, or the code that applies them tells what it leaves out. */
    private static final Set<String> APPLIED = names("""
            Entity MappedSuperclass Embeddable Access Id EmbeddedId Embedded Enumerated Convert Converts Basic Lob
            Temporal AttributeOverrides OneToMany ManyToOne OneToOne ManyToMany JoinColumn JoinColumns JoinTable OrderBy
            OrderColumn MapsId
            SequenceGenerator SequenceGenerators TableGenerator TableGenerators EntityListeners
            ExcludeSuperclassListeners ExcludeDefaultListeners PrePersist PostPersist PreUpdate PostUpdate PreRemove
            PostRemove PostLoad""");

    /** These apply with some of their attributes. */
    private static final Map<String, Set<String>> APPLIED_IN_PART = Map.ofEntries(
            entry("Table", names("name uniqueConstraints indexes")),
            entry("Column", names("name nullable unique insertable updatable")),
            entry("AttributeOverride", names("name column")),
            entry("UniqueConstraint", names("name columnNames")),
            entry("Index", names("name columnList unique")));

    /** These tune the speed, define queries or describe the schema. No value depends on them. */
    private static final Set<String> HARMLESS = names("""
            Cacheable NamedQuery NamedQueries NamedNativeQuery NamedNativeQueries NamedEntityGraph NamedEntityGraphs
            NamedStoredProcedureQuery NamedStoredProcedureQueries SqlResultSetMapping SqlResultSetMappings BatchSize
            Fetch Cache NaturalIdCache DynamicInsert DynamicUpdate LazyGroup Comment Nationalized Column.length
            Column.precision Column.scale Column.secondPrecision Column.comment Column.columnDefinition Table.comment
            Index.options UniqueConstraint.options""");

    /** Without these, a save or a delete would destroy what Hibernate keeps. */
    private static final Map<String, String> REFUSED = Map.of(
            "IdClass", "rows that share a part of the id would replace each other. Make the id an @EmbeddedId",
            "SoftDelete", "a delete would erase the row. Replace it with a flag that you set and query",
            "SQLDelete", "a delete would erase the row. Replace it with a flag that you set and query",
            "ColumnTransformer", "values would be read and written as they stand. Replace it with a @Convert");

    private final Jpa jpa;
    private final LossWarnings warnings;

    public JpaWarnings(Jpa jpa, LossWarnings warnings) {
        this.jpa = jpa;
        this.warnings = warnings;
    }

    private static Set<String> names(String spaced) {
        return Set.of(spaced.split("\\s+"));
    }

    /** Takes a class, and the members of the property that is its id. */
    public void report(Class<?> type, List<AnnotatedElement> id) {
        if (jpa.isEnabled()) {
            reportUnapplied(type);
        } else {
            reportIgnored(type, id);
        }
    }

    private void reportIgnored(Class<?> type, List<AnnotatedElement> id) {
        Set<String> ignored = new TreeSet<>();
        for (AnnotatedElement element : elementsOf(type)) {
            for (Annotation annotation : annotationsOn(element)) {
                String name = annotation.annotationType().getSimpleName();
                if (!ALWAYS.contains(name) && !(name.equals("Id") && isAmong(element, id))) {
                    ignored.add("@" + name);
                }
            }
        }
        if (!ignored.isEmpty()) {
            warnings.report(
                    "ignored JPA " + type.getName(),
                    type.getName() + " has JPA annotations that are ignored: " + String.join(", ", ignored)
                            + ". Its table, columns and id may not be those that Hibernate uses. Set " + Jpa.PROPERTY
                            + "=true to apply them, or remove them.");
        }
    }

    /** By name, since a record's annotation is on both its field and its accessor. */
    private static boolean isAmong(AnnotatedElement element, List<AnnotatedElement> members) {
        return element instanceof Member own
                && members.stream()
                        .anyMatch(member -> member instanceof Member other
                                && other.getName().equals(own.getName()));
    }

    private void reportUnapplied(Class<?> type) {
        Set<String> harmless = new TreeSet<>();
        Set<String> risky = new TreeSet<>();
        for (AnnotatedElement element : elementsOf(type)) {
            String place = element instanceof Member member ? " on " + member.getName() : "";
            for (String name : unappliedOn(element)) {
                if (REFUSED.containsKey(name)) {
                    throw new BadValueException("@" + name + place + " is not supported, so " + REFUSED.get(name));
                }
                Set<String> list = HARMLESS.contains(name) ? harmless : risky;
                list.add("@" + name.replaceFirst("\\.(.*)", "($1)") + place);
            }
        }
        Class<?> parent = JpaAttributes.entityAbove(type);
        if (parent != null) {
            risky.add("the inheritance from the @Entity " + parent.getSimpleName());
        }
        if (!harmless.isEmpty()) {
            warnings.note(
                    "needless JPA " + type.getName(),
                    type.getName() + " has annotations that ModelStore does not apply: " + String.join(", ", harmless)
                            + ". They tune Hibernate or describe its schema. Remove them, or see to that in SQL.");
        }
        if (!risky.isEmpty()) {
            warnings.report(
                    "unapplied JPA " + type.getName(),
                    type.getName() + " has annotations that ModelStore does not apply: " + String.join(", ", risky)
                            + ". Its values may not be stored as Hibernate would store them. Remove the annotations;"
                            + " docs/from-jpa.md tells what takes their place.");
        }
    }

    /** Names such as "Inheritance" for an annotation, and "Column.length" for an attribute. */
    private static List<String> unappliedOn(AnnotatedElement element) {
        List<String> unapplied = new ArrayList<>();
        for (Annotation annotation : annotationsOn(element)) {
            if (isHibernates(annotation)) {
                unapplied.add(annotation.annotationType().getSimpleName());
            } else {
                addUnapplied(new JpaAnnotation(annotation), unapplied);
            }
        }
        return unapplied;
    }

    private static void addUnapplied(JpaAnnotation annotation, List<String> unapplied) {
        String name = annotation.name();
        Set<String> applied = APPLIED_IN_PART.get(name);
        if (applied != null) {
            annotation.attributesSet().stream()
                    .filter(attribute -> !applied.contains(attribute))
                    .forEach(attribute -> unapplied.add(name + "." + attribute));
        } else if (!APPLIED.contains(name) && !ALWAYS.contains(name)) {
            unapplied.add(name);
        }
        partsOf(annotation).forEach(part -> addUnapplied(part, unapplied));
    }

    private static Stream<JpaAnnotation> partsOf(JpaAnnotation annotation) {
        return switch (annotation.name()) {
            case "Table" ->
                Stream.of("uniqueConstraints", "indexes")
                        .flatMap(attribute -> annotation.annotations(attribute).stream());
            case "AttributeOverrides" -> annotation.annotations("value").stream();
            case "AttributeOverride" -> Stream.of(annotation.annotation("column"));
            default -> Stream.empty();
        };
    }

    /** The class, its superclasses, and all their fields and methods. */
    private static List<AnnotatedElement> elementsOf(Class<?> type) {
        List<AnnotatedElement> elements = new ArrayList<>();
        for (Class<?> level : JpaAttributes.levelsOf(type)) {
            elements.add(level);
            elements.addAll(List.of(level.getDeclaredFields()));
            elements.addAll(List.of(level.getDeclaredMethods()));
        }
        return elements;
    }

    private static List<Annotation> annotationsOn(AnnotatedElement element) {
        return Arrays.stream(element.getDeclaredAnnotations())
                .filter(annotation -> isHibernates(annotation)
                        || annotation.annotationType().getName().startsWith("jakarta.persistence."))
                .toList();
    }

    /** The annotations of Hibernate Validator have nothing to do with storing. */
    private static boolean isHibernates(Annotation annotation) {
        String name = annotation.annotationType().getName();
        return name.startsWith("org.hibernate.") && !name.startsWith("org.hibernate.validator.");
    }
}
