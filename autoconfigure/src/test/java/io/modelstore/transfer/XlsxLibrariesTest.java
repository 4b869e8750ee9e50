package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.BeanUtils;
import org.springframework.core.OverridingClassLoader;
import org.springframework.dao.DataAccessException;

class XlsxLibrariesTest {

    /** Exports one row in the named format, and imports it again. */
    static final class RoundTrip implements ToLongFunction<String> {
        @Override
        public long applyAsLong(String format) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Exporter.to(out, FileFormat.valueOf(format)).rows(Stream.of(Map.of("a", 1)));
            return Importer.from(new ByteArrayInputStream(out.toByteArray()))
                    .forEach(row -> {})
                    .rows();
        }
    }

    @SuppressWarnings("unchecked")
    static ToLongFunction<String> without(String... packages) throws ClassNotFoundException {
        ClassLoader loader = new OverridingClassLoader(XlsxLibrariesTest.class.getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith("io.modelstore.");
            }

            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (Stream.of(packages).anyMatch(name::startsWith)) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        return (ToLongFunction<String>) BeanUtils.instantiateClass(loader.loadClass(RoundTrip.class.getName()));
    }

    @ParameterizedTest
    @CsvSource({
        "org.dhatim., org.dhatim:fastexcel",
        "com.fasterxml.aalto., com.fasterxml:aalto-xml",
        "org.apache.commons.compress., org.apache.commons:commons-compress"
    })
    void aMissingLibraryIsNamedAndOtherFormatsDoWithoutIt(String hidden, String coordinates)
            throws ClassNotFoundException {
        ToLongFunction<String> roundTrip = without(hidden);

        assertThat(roundTrip.applyAsLong("CSV")).isOne();
        assertThatThrownBy(() -> roundTrip.applyAsLong("XLSX"))
                .isInstanceOf(DataAccessException.class)
                .hasMessageContaining(coordinates);
    }

    @Test
    void theReaderThatTheTestsUseIsNotNeeded() throws ClassNotFoundException {
        assertThat(without("org.dhatim.fastexcel.reader.").applyAsLong("XLSX")).isOne();
    }
}
