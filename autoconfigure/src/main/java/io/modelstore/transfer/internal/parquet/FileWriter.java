package io.modelstore.transfer.internal.parquet;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Sets up parquet-java's writer. parquet-floor stands in for the few classes of Hadoop that it names. */
final class FileWriter extends WriteSupport<List<?>> {

    /** A row group is kept in memory until it is full. */
    private static final long ROW_GROUP_BYTES = 16 << 20;

    /** For all columns together. A dictionary of short texts takes ten times its bytes in memory. */
    private static final int DICTIONARY_BYTES = 4 << 20;

    private static final int ROWS_BETWEEN_SIZE_CHECKS = 4;
    private static final int STATISTICS_BYTES = 64;

    private final List<FieldWriter> fields;
    private final Map<String, String> footer;
    private final MessageType schema;
    private @Nullable RecordConsumer consumer;

    private FileWriter(List<FieldWriter> fields, Map<String, String> footer) {
        this.fields = fields;
        this.footer = footer;
        this.schema =
                new MessageType("schema", fields.stream().map(FieldWriter::type).toList());
    }

    static void write(
            List<FieldWriter> fields, Map<String, String> footer, Iterator<? extends List<?>> rows, OutputStream out)
            throws IOException {
        FileWriter support = new FileWriter(fields, footer);
        int columns = support.schema.getColumns().size();
        ParquetWriter<List<?>> writer = new Builder(new Target(out), support)
                .withConf(new PlainParquetConfiguration())
                .withCompressionCodec(CompressionCodecName.SNAPPY)
                .withCodecFactory(new SnappyPages())
                .withRowGroupSize(ROW_GROUP_BYTES)
                .withDictionaryPageSize(DICTIONARY_BYTES / Math.max(4, columns))
                .withMinRowCountForPageSizeCheck(1)
                .withMaxRowCountForPageSizeCheck(ROWS_BETWEEN_SIZE_CHECKS)
                .withStatisticsTruncateLength(STATISTICS_BYTES)
                .build();
        while (rows.hasNext()) {
            writer.write(rows.next());
        }
        // Not after a failure: closing writes the footer, which would make a part of the rows look like all.
        writer.close();
    }

    @Override
    public WriteContext init(ParquetConfiguration configuration) {
        return new WriteContext(schema, footer);
    }

    @Override
    @SuppressWarnings("deprecation")
    public WriteContext init(Configuration configuration) {
        return init(new PlainParquetConfiguration());
    }

    @Override
    public void prepareForWrite(RecordConsumer given) {
        consumer = given;
    }

    @Override
    public void write(List<?> row) {
        RecordConsumer out = requireNonNull(consumer);
        out.startMessage();
        for (int i = 0; i < row.size(); i++) {
            fields.get(i).write(out, i, row.get(i));
        }
        out.endMessage();
    }

    private static final class Builder extends ParquetWriter.Builder<List<?>, Builder> {

        private final FileWriter support;

        Builder(OutputFile target, FileWriter support) {
            super(target);
            this.support = support;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        protected WriteSupport<List<?>> getWriteSupport(ParquetConfiguration configuration) {
            return support;
        }

        @Override
        @SuppressWarnings("deprecation")
        protected WriteSupport<List<?>> getWriteSupport(Configuration configuration) {
            return support;
        }
    }

    /** A stream as a file. Closing flushes it, and leaves it open. */
    private static final class Target extends PositionOutputStream implements OutputFile {

        private final OutputStream out;
        private long position;

        Target(OutputStream out) {
            this.out = new BufferedOutputStream(out, 1 << 16);
        }

        @Override
        public PositionOutputStream create(long blockSize) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public void write(int oneByte) throws IOException {
            out.write(oneByte);
            position++;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
            position += length;
        }

        @Override
        public void close() throws IOException {
            out.flush();
        }
    }
}
