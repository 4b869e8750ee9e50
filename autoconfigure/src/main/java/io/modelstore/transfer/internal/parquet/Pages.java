package io.modelstore.transfer.internal.parquet;

import io.modelstore.transfer.internal.source.BadFileException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one column in one row group, read one at a time. parquet-java's own reader loads a whole row group, which
 * may have a gigabyte.
 */
final class Pages implements PageReader {

    /** What a dictionary's entry takes as an object, beyond its bytes. */
    private static final int ENTRY_BYTES = 40;

    private final SeekableByteChannel file;
    private final ColumnMetaData chunk;
    private final Memory memory;
    private long position;
    private long pageBytes;

    /** Counts the bytes that the columns of a row group hold at one time. */
    static final class Memory {

        private final long limit = Runtime.getRuntime().maxMemory() / 2;
        private long held;

        void take(long bytes) {
            held += bytes;
            if (held > limit) {
                throw new BadFileException("A row group of the Parquet file needs more than " + (limit >> 20)
                        + " MB at one time, which is half of the heap. Give Java more (-Xmx), or write the file with"
                        + " smaller row groups or pages.");
            }
        }

        void release(long bytes) {
            held -= bytes;
        }
    }

    Pages(SeekableByteChannel file, ColumnMetaData chunk, Memory memory) {
        this.file = file;
        this.chunk = chunk;
        this.memory = memory;
        // Writers that have no dictionary may give its place as 0.
        long dictionary = chunk.getDictionary_page_offset();
        boolean dictionaryFirst = dictionary > 0 && dictionary < chunk.getData_page_offset();
        this.position = dictionaryFirst ? dictionary : chunk.getData_page_offset();
    }

    @Override
    public long getTotalValueCount() {
        return chunk.getNum_values();
    }

    @Override
    public @Nullable DictionaryPage readDictionaryPage() {
        try {
            long start = position;
            PageHeader header = nextHeader();
            if (header.getType() != PageType.DICTIONARY_PAGE) {
                position = start;
                return null;
            }
            DictionaryPageHeader dictionary = header.getDictionary_page_header();
            int size = header.getUncompressed_page_size();
            Damage.require(dictionary.getNum_values() <= size, "a dictionary has more entries than bytes");
            memory.take(size + (long) ENTRY_BYTES * dictionary.getNum_values());
            byte[] plain = Codecs.unpack(chunk.getCodec(), body(header), 0, size);
            return new DictionaryPage(
                    BytesInput.from(plain), dictionary.getNum_values(), encoding(dictionary.getEncoding()));
        } catch (IOException e) {
            throw Damage.causing(e);
        }
    }

    @Override
    public DataPage readPage() {
        try {
            PageHeader header = nextHeader();
            while (valuesIn(header) == 0) {
                position += header.getCompressed_page_size();
                header = nextHeader();
            }
            // The reader lets go of the last page only once it has this one.
            memory.take(header.getUncompressed_page_size());
            DataPage page = header.getType() == PageType.DATA_PAGE ? firstVersion(header) : secondVersion(header);
            memory.release(pageBytes);
            pageBytes = header.getUncompressed_page_size();
            return page;
        } catch (IOException e) {
            throw Damage.causing(e);
        }
    }

    private static int valuesIn(PageHeader header) {
        return switch (header.getType()) {
            case DATA_PAGE -> header.getData_page_header().getNum_values();
            case DATA_PAGE_V2 -> header.getData_page_header_v2().getNum_values();
            case INDEX_PAGE -> 0;
            case DICTIONARY_PAGE -> throw Damage.found("a column has fewer values than it states");
        };
    }

    private DataPage firstVersion(PageHeader header) throws IOException {
        DataPageHeader data = header.getData_page_header();
        byte[] plain = Codecs.unpack(chunk.getCodec(), body(header), 0, header.getUncompressed_page_size());
        return new DataPageV1(
                BytesInput.from(plain),
                data.getNum_values(),
                plain.length,
                /* statistics= */ null,
                encoding(data.getRepetition_level_encoding()),
                encoding(data.getDefinition_level_encoding()),
                encoding(data.getEncoding()));
    }

    /** Such a page starts with its levels, which are never compressed. */
    private DataPage secondVersion(PageHeader header) throws IOException {
        DataPageHeaderV2 data = header.getData_page_header_v2();
        byte[] body = body(header);
        int repetitions = data.getRepetition_levels_byte_length();
        int levels = repetitions + data.getDefinition_levels_byte_length();
        Damage.require(levels >= 0 && levels <= body.length, "a page is shorter than its levels");
        CompressionCodec codec = data.isIs_compressed() ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED;
        return DataPageV2.uncompressed(
                data.getNum_rows(),
                data.getNum_nulls(),
                data.getNum_values(),
                BytesInput.from(Arrays.copyOfRange(body, 0, repetitions)),
                BytesInput.from(Arrays.copyOfRange(body, repetitions, levels)),
                encoding(data.getEncoding()),
                BytesInput.from(Codecs.unpack(codec, body, levels, header.getUncompressed_page_size() - levels)),
                /* statistics= */ null);
    }

    private PageHeader nextHeader() throws IOException {
        InputStream bytes = Footer.streamAt(file, position);
        PageHeader header = Util.readPageHeader(new InputStream() {
            @Override
            public int read() throws IOException {
                position++;
                return bytes.read();
            }

            @Override
            public int read(byte[] target, int offset, int length) throws IOException {
                int read = bytes.read(target, offset, length);
                position += Math.max(read, 0);
                return read;
            }
        });
        int packed = header.getCompressed_page_size();
        Damage.require(
                packed >= 0 && header.getUncompressed_page_size() >= 0 && packed <= file.size() - position,
                "a page reaches beyond its end");
        return header;
    }

    private byte[] body(PageHeader header) throws IOException {
        int length = header.getCompressed_page_size();
        if (chunk.getCodec() != CompressionCodec.UNCOMPRESSED || length != header.getUncompressed_page_size()) {
            // These bytes are needed beside the unpacked ones, for a moment.
            memory.take(length);
            memory.release(length);
        }
        byte[] body = Footer.bytesAt(file, position, length);
        position += length;
        if (header.isSetCrc()) {
            CRC32 checksum = new CRC32();
            checksum.update(body);
            Damage.require((int) checksum.getValue() == header.getCrc(), "a page does not match its checksum");
        }
        return body;
    }

    private static Encoding encoding(org.apache.parquet.format.Encoding stated) {
        return Encoding.valueOf(stated.name());
    }
}
