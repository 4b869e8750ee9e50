package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TablePlan;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds, for each property of a class, the stored field that holds its data. */
final class FieldMatcher {

    private static final String SET_ASIDE = "_retired_";

    private final StoredTable stored;
    private final TablePlan plan;
    private final Map<ModelField, StoredField> matches = new LinkedHashMap<>();
    /** The file's fields that no property has claimed yet, by folded name. */
    private final Map<String, StoredField> unclaimed;

    FieldMatcher(StoredTable stored, TablePlan plan) {
        this.stored = stored;
        this.plan = plan;
        this.unclaimed = stored.fields(plan.fields);
    }

    @Nullable
    StoredField before(ModelField field) {
        return matches.get(field);
    }

    /** The property that has claimed a stored field, or null. */
    @Nullable
    ModelField after(StoredField field) {
        return plan.fields.stream()
                .filter(other -> field.equals(matches.get(other)))
                .findFirst()
                .orElse(null);
    }

    List<StoredField> unclaimed() {
        return List.copyOf(unclaimed.values());
    }

    List<StoredField> all() {
        return Stream.concat(matches.values().stream(), unclaimed.values().stream())
                .toList();
    }

    /** Takes a field that no property has claimed out of the running. */
    void take(StoredField field) {
        unclaimed.remove(fold(field.name()));
    }

    /** A stored field under the name that it will have. */
    StoredField renamed(StoredField field) {
        return plan.renames.getOrDefault(field, field);
    }

    /** The unwrapped object that a stored field stood in, or null. */
    @Nullable
    StoredField objectAround(StoredField field, String subtype) {
        return all().stream()
                .filter(other -> other.encloses(field, subtype))
                .min((one, other) -> Boolean.compare(one.retired(), other.retired()))
                .orElse(null);
    }

    /** Aliases stay on a class, so nothing tells whether two that name each other's property have been carried out. */
    void reportSwappedNames(LossWarnings warnings) {
        for (ModelField one : plan.fields) {
            for (ModelField other : plan.fields) {
                if (one.name().compareTo(other.name()) < 0
                        && one.hasAlias(other.name())
                        && other.hasAlias(one.name())) {
                    String finding = plan.entity.name() + "." + one.name() + " and ." + other.name()
                            + " are aliases of each other, and each keeps the column of its own name.";
                    String remedy = "To swap their values, do that in a Migration bean, and remove the aliases.";
                    warnings.report(
                            finding, finding + " " + remedy, refusal -> new SchemaMismatchException(finding, remedy));
                }
            }
        }
    }

    void match() {
        if (plan.legacy) {
            plan.fields.forEach(this::matchLegacy);
        } else {
            plan.fields.forEach(this::matchTakenName);
        }
        // Where a property stands depends on the unwrapped objects around it, so those come first, from the outside in.
        plan.fields.stream()
                .filter(field -> field.stored().role() == Role.PRESENCE)
                .forEach(field -> matchInTurn(List.of(field)));
        matchInTurn(plan.fields);
        matches.forEach((field, before) -> {
            if (!before.name().equalsIgnoreCase(field.name())) {
                plan.renames.put(before, before.renamed(field.name()));
                plan.blockingStep("rename " + before.name() + " to " + field.name());
                setAside(field.name());
            }
        });
    }

    private void matchLegacy(ModelField field) {
        Set<String> own = Names.folded(field.stored().columns());
        boolean linksFit = !field.stored().hasLinks()
                || stored.session.hasTable(field.stored().links(plan.entity.table()));
        if (unclaimed.keySet().containsAll(own) && linksFit) {
            own.forEach(unclaimed::remove);
            matches.put(field, field.stored());
        }
    }

    /** The rules, from the surest to the weakest. */
    private void matchInTurn(List<ModelField> fields) {
        matchBy(
                fields,
                (field, found) -> hasName(field, found) && field.stored().path().equals(found.path()));
        matchBy(fields, this::hasSamePlace);
        matchBy(fields, FieldMatcher::hasName);
        matchBy(fields, (field, found) -> isRenamed(field, found) && !found.retired());
        matchBy(fields, FieldMatcher::isRenamed);
        matchBy(fields, this::hasMovedInOrOut);
    }

    private void matchBy(List<ModelField> fields, BiPredicate<ModelField, StoredField> rule) {
        for (ModelField field : fields) {
            if (!matches.containsKey(field)) {
                unclaimed.values().stream()
                        .filter(found -> rule.test(field, found))
                        .findFirst()
                        .ifPresent(found -> claim(field, found));
            }
        }
    }

    private void claim(ModelField field, StoredField found) {
        take(found);
        matches.put(field, found);
    }

    private static boolean hasName(ModelField field, StoredField found) {
        return field.name().equalsIgnoreCase(found.name());
    }

    private static boolean isRenamed(ModelField field, StoredField found) {
        return field.isRenameOf(found)
                && !SubtypeMoves.isKept(found)
                && found.columns().size() == field.stored().columns().size();
    }

    /** The same property of the same unwrapped object, whose prefix or suffix may have changed. */
    private boolean hasSamePlace(ModelField field, StoredField found) {
        if (!isSameProperty(field, found)) {
            return false;
        }
        return subtypesOf(field, found)
                .anyMatch(subtype -> plan.fields.stream()
                        .filter(object -> object.stored().encloses(field.stored(), subtype))
                        .map(matches::get)
                        .anyMatch(object -> object != null && object.encloses(found, subtype)));
    }

    /** A property that has moved into or out of an unwrapped object with a prefix, if no other could be meant. */
    private boolean hasMovedInOrOut(ModelField field, StoredField found) {
        if (!mayHaveMoved(field, found) || plan.isRetiredOnPurpose(found)) {
            return false;
        }
        long sources = unclaimed.values().stream()
                .filter(other -> mayHaveMoved(field, other))
                .count();
        long heirs = plan.fields.stream()
                .filter(other -> !matches.containsKey(other) && mayHaveMoved(other, found))
                .count();
        return sources == 1 && heirs == 1;
    }

    private boolean mayHaveMoved(ModelField field, StoredField found) {
        List<String> from = found.path().subList(0, found.path().size() - 1);
        List<String> to = field.stored().path().subList(0, field.stored().path().size() - 1);
        int shared = Math.min(from.size(), to.size());
        return isSameProperty(field, found)
                && from.size() != to.size()
                && from.subList(0, shared).equals(to.subList(0, shared))
                && subtypesOf(field, found).findAny().isPresent();
    }

    /** Whether the two have one name in their classes, whatever their columns are called. */
    private boolean isSameProperty(ModelField field, StoredField found) {
        Property property = field.column().property();
        if (plan.legacy || property == null || found.retired()) {
            return false;
        }
        String name = found.path().get(found.path().size() - 1);
        boolean sameName = property.name().equals(name) || (property.aliases().contains(name) && !isStillWanted(found));
        Role role = field.stored().role();
        boolean sameKind = (found.role() == Role.PRESENCE) == (role == Role.PRESENCE);
        boolean involvesId = found.role() == Role.ID || role == Role.ID;
        return sameName
                && sameKind
                && !involvesId
                && found.columns().size() == field.stored().columns().size();
    }

    private boolean isStillWanted(StoredField found) {
        return plan.fields.stream().anyMatch(field -> field.stored().path().equals(found.path()));
    }

    private Stream<String> subtypesOf(ModelField field, StoredField found) {
        return plan.entity.subtypes().stream()
                .map(SubtypeMapping::name)
                .filter(name -> field.stored().isIn(name) && found.isIn(name));
    }

    /** A rename onto a name that the table already has, where the data under that name is not the property's. */
    private void matchTakenName(ModelField field) {
        StoredField namesake = unclaimed.get(fold(field.name()));
        if (namesake == null || matches.containsKey(field) || field.stored().role() == Role.ID) {
            return;
        }
        Optional<StoredField> current = unclaimed.values().stream()
                .filter(found -> !found.retired() && isRenamed(field, found) && !plan.isRetiredOnPurpose(found))
                .filter(found -> plan.fields.stream().noneMatch(other -> hasName(other, found)))
                .findFirst();
        if (current.isEmpty()) {
            requireNoDoubt(field, namesake);
            return;
        }
        Map<ModelField, StoredField> chain = chainFrom(namesake);
        if (!chain.isEmpty() || stored.isRecordedAsRetired(namesake)) {
            claim(field, current.get());
            chain.forEach(this::claim);
        }
    }

    /** The renames by which each field hands its data on to the next, if they end in a new name; else none. */
    private Map<ModelField, StoredField> chainFrom(StoredField first) {
        Map<ModelField, StoredField> chain = new LinkedHashMap<>();
        StoredField next = first;
        while (next != null) {
            StoredField from = next;
            Optional<ModelField> heir = plan.fields.stream()
                    .filter(other -> isRenamed(other, from) && !hasName(other, first))
                    .filter(other -> !matches.containsKey(other) && !chain.containsKey(other))
                    .findFirst();
            if (heir.isEmpty()) {
                return Map.of();
            }
            chain.put(heir.get(), from);
            next = unclaimed.get(fold(heir.get().name()));
        }
        return chain;
    }

    /** A class with both names of a rename that set a field aside may be the older one, or may use the old name anew. */
    private void requireNoDoubt(ModelField field, StoredField namesake) {
        for (StoredField aside : unclaimed.values()) {
            boolean doubtful = aside.name().startsWith(SET_ASIDE + field.name())
                    && aside.formerly().contains(field.name())
                    && !plan.isRetiredOnPurpose(aside)
                    && chainFrom(namesake).keySet().stream().anyMatch(heir -> !field.hasAlias(heir.name()));
            if (doubtful) {
                throw new SchemaMismatchException(
                        plan.entity.name() + "." + field.name() + " could mean column " + namesake.name()
                                + ", which was renamed from " + namesake.formerly() + ", or the earlier one, now "
                                + aside.name() + ".",
                        "For the first, add @Model(retired = \"" + aside.name()
                                + "\"). For the second, add a Migration bean that gives both columns their former names.");
            }
        }
    }

    /** Moves a field that nothing has claimed out of the way of one that takes its name. Its data stays. */
    private void setAside(String name) {
        StoredField inTheWay = unclaimed.get(fold(name));
        if (inTheWay != null) {
            StoredField aside = inTheWay.renamed(stored.freeName(SET_ASIDE + name));
            plan.renames.put(inTheWay, aside);
            plan.blockingStep("keep the earlier " + name + " as " + aside.name());
        }
    }
}
