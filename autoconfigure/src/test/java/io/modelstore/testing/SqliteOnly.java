package io.modelstore.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks a test that needs SQLite itself: its files, its own SQL or the table toolkit. A run on another
 * {@link TestEngine} leaves these out with {@code -DexcludedGroups=sqlite}.
 */
@Tag("sqlite")
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface SqliteOnly {}
