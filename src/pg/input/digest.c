#include "postgres.h"

#include "common/hashfn.h"
#include "fmgr.h"
#include "utils/datum.h"
#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#include "pg/input/digest.h"

/* Its multiples start the hashes of a row's columns. Any large odd number would do. */
#define COLUMN_SEED UINT64CONST(0xD1B54A32D192ED03)

Digest *digest_new(const char *name, const char *sql, int most_columns)
{
    Digest *digest = palloc0(offsetof(Digest, positions) + most_columns * sizeof(int));
    digest->name = name;
    digest->sql = pstrdup(sql);
    return digest;
}

Digest *digest_copy(const Digest *digest)
{
    Digest *copy = digest_new(digest->name, digest->sql, digest->column_count);
    copy->hash = digest->hash;
    copy->column_count = digest->column_count;
    memcpy(copy->positions, digest->positions, digest->column_count * sizeof(int));
    return copy;
}

static uint64 add_bytes(uint64 hash, const void *bytes, size_t size)
{
    return hash_bytes_extended(bytes, (int)size, hash);
}

void digest_begin(Digest *digest, TupleDesc columns)
{
    uint64 hash = 1;
    for (int i = 0; i < columns->natts; i++) {
        const FormData_pg_attribute *column = TupleDescAttr(columns, i);
        Oid kind[] = {column->atttypid, column->attcollation};
        hash = add_bytes(hash, NameStr(column->attname), strlen(NameStr(column->attname)));
        hash = add_bytes(hash, kind, sizeof kind);
    }
    digest->hash = hash;

    int kept = 0;
    for (int i = 0; i < digest->column_count; i++)
        if (digest->positions[i] < columns->natts)
            digest->positions[kept++] = digest->positions[i];
    digest->column_count = kept;
}

/* The finalizer of SplitMix64, which is several times as quick as a hash of eight bytes. */
static uint64 add_word(uint64 hash, uint64 word)
{
    hash = (hash ^ word) + UINT64CONST(0x9E3779B97F4A7C15);
    hash = (hash ^ hash >> 30) * UINT64CONST(0xBF58476D1CE4E5B9);
    hash = (hash ^ hash >> 27) * UINT64CONST(0x94D049BB133111EB);
    return hash ^ hash >> 31;
}

static uint64 add_value(uint64 hash, Datum value, const FormData_pg_attribute *column)
{
    if (column->attbyval)
        return add_word(hash, (uint64)value);
    if (column->attlen != -1)
        return add_bytes(hash, DatumGetPointer(value), datumGetSize(value, false, column->attlen));
    const struct varlena *flat = PG_DETOAST_DATUM_PACKED(value);
    return add_bytes(hash, VARDATA_ANY(flat), VARSIZE_ANY_EXHDR(flat));
}

/*
 * Rows are summed, because a parallel or synchronized scan gives them in another order each time.
 */
void digest_add_row(Digest *digest, TupleTableSlot *row)
{
    /* The columns are summed too, so that the processor can hash them side by side. */
    uint64 sum = 0;
    for (int i = 0; i < digest->column_count; i++) {
        int position = digest->positions[i];
        if (!row->tts_isnull[position])
            sum += add_value((position + 1) * COLUMN_SEED, row->tts_values[position],
                             TupleDescAttr(row->tts_tupleDescriptor, position));
    }
    digest->hash += add_word(1, sum);
}
