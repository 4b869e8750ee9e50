package io.modelstore.store.internal.copy.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.postgres.FileDefaults;
import io.modelstore.schema.internal.postgres.FileNotes;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Something that a table on the server has beside its columns and rows, and that goes when the table is dropped.
 * {@link Grants} are read apart.
 *
 * @param table the server's name of its table
 * @param what words that tell it from all others, such as "the trigger audit of Order"
 * @param sql what gives it to a new table of the same name, or null if nothing does
 * @param text that of a comment or a default
 */
record Extra(
        Kind kind,
        String table,
        String what,
        @Nullable String sql,
        @Nullable String text) {

    /** In the order in which a table can be given them. */
    enum Kind {
        /** Such as its partitions, or a column's formula. */
        STRUCTURE,
        /** A computed default. A constant one is part of its column. */
        DEFAULT,
        /** An index that a file can have as it is. */
        INDEX,
        SPECIAL_INDEX,
        CONSTRAINT,
        /** A foreign key within the schema that the server has named, as it does ours. */
        UNNAMED_KEY,
        NAME,
        TRIGGER,
        SETTING,
        POLICY,
        ROW_SECURITY,
        COMMENT,
        OWNER
    }

    private static final String TABLES = """
            WITH t AS (SELECT c.*, c.oid::regclass::text AS name, 'ALTER TABLE ' || c.oid::regclass AS alter_it
                FROM pg_class AS c WHERE %s AND relkind IN ('r', 'p') AND NOT relispartition),
              col AS (SELECT a.*, t.relname, t.alter_it, t.relname || '.' || attname AS label
                FROM t JOIN pg_attribute AS a ON attrelid = t.oid WHERE attnum > 0 AND NOT attisdropped),
              con AS (SELECT k.*, t.relname, t.alter_it, t.relnamespace,
                  format('%%s ADD CONSTRAINT %%I %%s', alter_it, conname, pg_get_constraintdef(k.oid)) AS add_it,
                  (SELECT string_agg(attname, '_' ORDER BY array_position(conkey, attnum)) FROM col
                    WHERE attrelid = conrelid AND attnum = ANY (conkey)) AS columns
                FROM t JOIN pg_constraint AS k ON conrelid = t.oid WHERE conparentid = 0)
            """.formatted(ServerLayout.IS_USERS);

    private static final String STRUCTURE = """
            SELECT 'STRUCTURE', relname::text, 'the partitions of ' || relname, NULL, NULL FROM t WHERE relkind = 'p'
            UNION ALL SELECT 'STRUCTURE', relname, 'the inheritance of ' || relname, NULL, NULL FROM t
              WHERE oid IN (SELECT inhrelid FROM pg_inherits)
            UNION ALL SELECT 'STRUCTURE', relname, 'the formula of ' || label, NULL, NULL FROM col WHERE attgenerated <> ''
            UNION ALL SELECT 'STRUCTURE', relname, 'the collation of ' || label, NULL, NULL FROM col
              JOIN pg_collation AS k ON k.oid = attcollation WHERE collname NOT IN ('default', 'C', 'POSIX')
            UNION ALL SELECT 'DEFAULT', relname, 'the default of ' || label,
                format('%s ALTER %I SET DEFAULT %s', alter_it, attname, pg_get_expr(adbin, adrelid)),
                pg_get_expr(adbin, adrelid)
              FROM col JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
              WHERE attgenerated = '' AND NOT (pg_get_serial_sequence(attrelid::regclass::text, attname) IS NOT NULL
                AND EXISTS (SELECT 1 FROM con WHERE conrelid = attrelid AND contype = 'p' AND conkey = ARRAY[attnum]))
            """;

    /** Our own indexes and the primary key come from the file alone. */
    private static final String KEYS = """
            SELECT CASE WHEN is_plain THEN 'INDEX' ELSE 'SPECIAL_INDEX' END, t.relname::text,
                CASE WHEN is_plain THEN 'the index ' ELSE 'the definition of the index ' END || x.relname,
                coalesce(add_it, pg_get_indexdef(x.oid)), NULL
              FROM t JOIN pg_index AS i ON indrelid = t.oid JOIN pg_class AS x ON x.oid = indexrelid
              JOIN pg_am AS m ON m.oid = x.relam LEFT JOIN con ON conindid = x.oid AND contype = 'u',
              LATERAL (SELECT amname = 'btree' AND indpred IS NULL AND indexprs IS NULL AND indimmediate
                AND indnatts = indnkeyatts AND pg_get_indexdef(x.oid) !~ '_ops\\M| COLLATE | NOT DISTINCT') AS p (is_plain)
              WHERE NOT indisprimary AND NOT indisexclusion AND pg_get_indexdef(x.oid) !~ '_modelstore_|[(]_rowid_[)]'
            UNION ALL SELECT 'CONSTRAINT', relname, format('the constraint %s of %s', conname, relname), add_it, NULL
              FROM con WHERE contype IN ('c', 'x')
            UNION ALL SELECT CASE WHEN conname ~ '_fkey[0-9]*$' AND target.relnamespace = con.relnamespace
                  THEN 'UNNAMED_KEY' ELSE 'CONSTRAINT' END, con.relname,
                format('the foreign key of %s.%s to %s', con.relname, columns, target.relname), add_it, NULL
              FROM con JOIN pg_class AS target ON target.oid = confrelid
            UNION ALL SELECT 'NAME', relname, format('the name of the constraint %s of %s', conname, relname),
                format('%s RENAME CONSTRAINT %I TO %I', alter_it,
                  relname || CASE contype WHEN 'p' THEN '_pkey' ELSE '_' || columns || '_fkey' END, conname), NULL
              FROM con WHERE contype IN ('p', 'f') AND conname !~ '_[pf]key[0-9]*$'
            """;

    private static final String BEHAVIOUR = """
            SELECT 'TRIGGER', relname::text, format('the %s %s of %s', lower(sort), own_name, relname),
                definition || format('; %s %s %s %I', alter_it, CASE enabled WHEN 'D' THEN 'DISABLE'
                  WHEN 'R' THEN 'ENABLE REPLICA' WHEN 'A' THEN 'ENABLE ALWAYS' ELSE 'ENABLE' END, sort, own_name), NULL
              FROM t JOIN (SELECT 'TRIGGER', tgrelid, tgname, tgenabled, pg_get_triggerdef(oid) FROM pg_trigger
                  WHERE NOT tgisinternal AND tgrelid IN (SELECT oid FROM t)
                UNION ALL SELECT 'RULE', ev_class, rulename, ev_enabled, pg_get_ruledef(oid) FROM pg_rewrite
                  WHERE ev_class IN (SELECT oid FROM t)) AS r (sort, of_table, own_name, enabled, definition)
              ON of_table = t.oid
            UNION ALL SELECT 'POLICY', relname, format('the policy %s of %s', policyname, relname),
                concat(format('CREATE POLICY %I ON %s AS %s FOR %s TO ', policyname, name, permissive, cmd),
                  (SELECT string_agg(quote_ident(one), ', ') FROM unnest(roles) AS one),
                  ' USING (' || qual || ')', ' WITH CHECK (' || with_check || ')'), NULL
              FROM t JOIN pg_policies ON schemaname = current_schema() AND tablename = relname
            UNION ALL SELECT 'ROW_SECURITY', relname, 'the row security of ' || relname,
                format('%s %s ROW LEVEL SECURITY, %s ROW LEVEL SECURITY', alter_it,
                  CASE WHEN relrowsecurity THEN 'ENABLE' ELSE 'DISABLE' END,
                  CASE WHEN relforcerowsecurity THEN 'FORCE' ELSE 'NO FORCE' END), NULL
              FROM t WHERE relrowsecurity OR relforcerowsecurity
            UNION ALL SELECT 'OWNER', relname, 'the owner of ' || relname,
                alter_it || ' OWNER TO ' || relowner::regrole, NULL FROM t WHERE pg_get_userbyid(relowner) <> current_user
            """;

    /** Since PostgreSQL 15 a publication may have only some rows or columns of a table, and must not get all. */
    private static final String SETTINGS = """
            SELECT 'SETTING', relname::text, 'the storage options of ' || relname,
                format('%s SET (%s)', alter_it, array_to_string(reloptions, ', ')), NULL FROM t WHERE reloptions IS NOT NULL
            UNION ALL SELECT 'SETTING', relname, 'the option UNLOGGED of ' || relname, NULL, NULL FROM t
              WHERE relpersistence = 'u'
            UNION ALL SELECT 'SETTING', relname, 'the tablespace of ' || relname, NULL, NULL FROM t WHERE reltablespace <> 0
            UNION ALL SELECT 'SETTING', relname, 'the security labels of ' || relname, NULL, NULL FROM t
              WHERE oid IN (SELECT objoid FROM pg_seclabel WHERE classoid = 'pg_class'::regclass)
            UNION ALL SELECT 'SETTING', relname, 'the subscription of ' || relname, NULL, NULL FROM t
              WHERE oid IN (SELECT srrelid FROM pg_subscription_rel)
            UNION ALL SELECT 'SETTING', relname, 'the clustering of ' || relname, NULL, NULL FROM t
              WHERE oid IN (SELECT indrelid FROM pg_index WHERE indisclustered)
            UNION ALL SELECT 'SETTING', relname, 'the settings of ' || label, NULL, NULL FROM col
              JOIN pg_type AS y ON y.oid = atttypid
              WHERE attstorage <> typstorage OR attstattarget >= 0 OR attoptions IS NOT NULL OR attcompression <> ''
            UNION ALL SELECT 'SETTING', relname, 'the settings of the counter of ' || label, NULL, NULL FROM col
              JOIN pg_sequence ON seqrelid = pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass
              WHERE seqincrement <> 1 OR seqcache <> 1 OR seqcycle OR attidentity = 'a'
            UNION ALL SELECT 'SETTING', relname, 'the replica identity of ' || relname, alter_it || ' REPLICA IDENTITY '
                || CASE relreplident WHEN 'f' THEN 'FULL' WHEN 'n' THEN 'NOTHING' ELSE (SELECT 'USING INDEX '
                  || quote_ident(relname) FROM pg_index JOIN pg_class AS x ON x.oid = indexrelid
                  WHERE indrelid = t.oid AND indisreplident) END, NULL FROM t WHERE relreplident <> 'd'
            UNION ALL SELECT 'SETTING', relname, 'the statistics ' || stxname, pg_get_statisticsobjdef(s.oid), NULL
              FROM t JOIN pg_statistic_ext AS s ON stxrelid = t.oid
            UNION ALL SELECT 'SETTING', relname, format('the place of %s in the publication %s', relname, pubname),
                CASE WHEN coalesce(to_jsonb(r) ->> 'prqual', to_jsonb(r) ->> 'prattrs') IS NULL
                  THEN format('ALTER PUBLICATION %I ADD TABLE %s', pubname, name) END, NULL
              FROM t JOIN pg_publication_rel AS r ON prrelid = t.oid JOIN pg_publication AS p ON p.oid = prpubid
            """;

    /** Those on a table, on its columns, and on whatever is dropped with it. */
    private static final String COMMENTS = """
            SELECT 'COMMENT', relname::text,
                format('the comment on %s %s', o.type, replace(
                  replace(o.identity, quote_ident(current_schema()) || '.', ''), '"', '')),
                format('COMMENT ON %s %s IS %L', regexp_replace(o.type, '^table | object$', ''), o.identity, description),
                description
              FROM t JOIN (SELECT oid, 'pg_class'::regclass::oid, oid FROM t
                UNION SELECT refobjid, classid, objid FROM pg_depend
                  WHERE refclassid = 'pg_class'::regclass AND deptype IN ('a', 'i')
                UNION SELECT indrelid, 'pg_class'::regclass, indexrelid FROM pg_index) AS part (of_table, class, id)
              ON of_table = t.oid JOIN pg_description AS d ON classoid = class AND objoid = id,
              pg_identify_object(classoid, objoid, objsubid) AS o
            """;

    /** Those of the current schema's tables, in the order of their kinds. */
    static List<Extra> readAll(Session session) {
        String select = TABLES + String.join("UNION ALL ", STRUCTURE, KEYS, BEHAVIOUR, SETTINGS, COMMENTS);
        List<Extra> all = session.list(
                select,
                row -> new Extra(
                        Kind.valueOf(row.getString(1)),
                        row.getString(2),
                        row.getString(3),
                        row.getString(4),
                        row.getString(5)));
        return all.stream()
                .filter(extra -> extra.kind != Kind.DEFAULT || !ServerLayout.isConstant(String.valueOf(extra.text)))
                .sorted(Comparator.comparing(Extra::kind).thenComparing(Extra::what))
                .toList();
    }

    /** Whether it is a comment in which a copy keeps something for the way back to a file. */
    boolean isOurNote() {
        return kind == Kind.COMMENT && (FileNotes.typeIn(text).isPresent() || FileDefaults.isNote(text));
    }
}
