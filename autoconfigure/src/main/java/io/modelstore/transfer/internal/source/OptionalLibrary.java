package io.modelstore.transfer.internal.source;

import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.ClassUtils;

/** The libraries that only some files need. Ask for one before touching any class that refers to it. */
public enum OptionalLibrary {
    XLSX_READER("com.fasterxml:aalto-xml", "com.fasterxml.aalto.stax.InputFactoryImpl"),
    XLSX_WRITER("org.dhatim:fastexcel", "org.dhatim.fastexcel.Workbook"),
    PARQUET("blue.strategic.parquet:parquet-floor", "blue.strategic.parquet.ParquetReader"),
    COMMONS_COMPRESS("org.apache.commons:commons-compress", "org.apache.commons.compress.archivers.zip.ZipFile"),
    XZ("org.tukaani:xz", "org.tukaani.xz.XZInputStream"),
    ZSTD("com.github.luben:zstd-jni", "com.github.luben.zstd.ZstdException"),
    ENCODING_DETECTOR("com.github.albfernandez:juniversalchardet", "org.mozilla.universalchardet.UniversalDetector");

    public final String coordinates;
    private final String someClass;

    OptionalLibrary(String coordinates, String someClass) {
        this.coordinates = coordinates;
        this.someClass = someClass;
    }

    public boolean isPresent() {
        return ClassUtils.isPresent(someClass, OptionalLibrary.class.getClassLoader());
    }

    /** Refuses an import unless the library is there. {@code what} is such as "a Parquet file". */
    public void requireToRead(String what) {
        if (!isPresent()) {
            throw new BadFileException(missing("Reading " + what));
        }
    }

    /** Refuses an export unless the library is there. */
    public void requireToWrite(String what) {
        if (!isPresent()) {
            throw new InvalidDataAccessApiUsageException(missing("Writing " + what));
        }
    }

    private String missing(String task) {
        return task + " needs a library that is not on the class path. Add the dependency " + coordinates + ".";
    }
}
