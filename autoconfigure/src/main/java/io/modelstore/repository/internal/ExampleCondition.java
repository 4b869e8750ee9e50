package io.modelstore.repository.internal;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.data.core.PropertyPath;
import org.springframework.data.core.PropertyReferenceException;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.support.ExampleMatcherAccessor;

/** Turns an {@link Example} into the same criteria that a method's name would give. */
final class ExampleCondition {

    private final SqlPaths paths;
    private final EntityType entity;
    private final ExampleMatcher matcher;
    private final ExampleMatcherAccessor rules;

    ExampleCondition(SqlPaths paths, EntityType entity, ExampleMatcher matcher) {
        this.paths = paths;
        this.entity = entity;
        this.matcher = matcher;
        this.rules = new ExampleMatcherAccessor(matcher);
        // A misspelt path would silently have no effect.
        rules.getPropertySpecifiers().forEach(specifier -> paths.resolve(entity, specifier.getPath()));
        matcher.getIgnoredPaths().forEach(this::requireDeclared);
    }

    /** It may be ignored just because it is not stored. */
    private void requireDeclared(String path) {
        try {
            PropertyPath unused = PropertyPath.from(path, entity.type().getRawClass());
        } catch (PropertyReferenceException notInTheRootClass) {
            paths.resolve(entity, path);
        }
    }

    BoundSql of(Object probe) {
        List<Criterion.Bound> criteria = new ArrayList<>();
        try {
            ProbeValues.of(paths.models(), entity, probe, rules::isIgnoredPath)
                    .forEach((path, value) -> criterion(path, value).ifPresent(criteria::add));
        } catch (BadValueException e) {
            throw Failures.misuse(entity, "the example cannot be used: " + e.getMessage() + ".");
        }
        if (criteria.isEmpty()) {
            return BoundSql.of("1 = 1");
        }
        if (matcher.isAllMatching()) {
            return Criterion.all(criteria, 0);
        }
        return BoundSql.join(
                "OR",
                criteria.stream().map(one -> Criterion.all(List.of(one), 0)).toList());
    }

    private Optional<Criterion.Bound> criterion(String path, @Nullable Object given) {
        Object value = rules.getValueTransformerForPath(path)
                .apply(Optional.ofNullable(given))
                .orElse(null);
        if (value == null && matcher.getNullHandler() == ExampleMatcher.NullHandler.IGNORE) {
            return Optional.empty();
        }
        Part.Type keyword = Part.Type.SIMPLE_PROPERTY;
        Part.IgnoreCaseType caseRule = Part.IgnoreCaseType.NEVER;
        if (value instanceof String) {
            keyword = keywordFor(rules.getStringMatcherForPath(path));
            caseRule = rules.isIgnoreCaseForPath(path) ? Part.IgnoreCaseType.WHEN_POSSIBLE : caseRule;
        }
        Criterion criterion = new Criterion(paths, entity, path, keyword, caseRule);
        return Optional.of(criterion.bind(Collections.singletonList(value).iterator()));
    }

    private static Part.Type keywordFor(ExampleMatcher.StringMatcher kind) {
        return switch (kind) {
            case DEFAULT, EXACT -> Part.Type.SIMPLE_PROPERTY;
            case STARTING -> Part.Type.STARTING_WITH;
            case ENDING -> Part.Type.ENDING_WITH;
            case CONTAINING -> Part.Type.CONTAINING;
            case REGEX -> Part.Type.REGEX;
        };
    }
}
