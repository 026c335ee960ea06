/*
 * Each stop may have a skill of its own, so skills are kept small until the problem needs their
 * bits: as a rising list of vehicle numbers, wherever that is shorter than the bits.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "port/pg_bitutils.h"
#include "utils/array.h"
#include "utils/lsyscache.h"

#include "pg/fleet/skills.h"
#include "pg/input/values.h"

#define MAX_WORDS ((MAX_VEHICLES + 63) / 64)

static int word_count(const Fleet *fleet)
{
    return (fleet->vehicle_count + 63) / 64;
}

static void set_bit(uint64_t *bits, int vehicle)
{
    bits[vehicle / 64] |= (uint64_t)1 << vehicle % 64;
}

static int keep_skill(Fleet *fleet, const uint64_t *bits)
{
    size_t size = word_count(fleet) * sizeof *bits;
    uint16 list[MAX_WORDS * sizeof *bits / sizeof(uint16)];
    size_t count = 0;
    for (int word = 0; word < word_count(fleet); word++) {
        for (uint64_t rest = bits[word]; rest != 0; rest &= rest - 1) {
            list[count++] = (uint16)(64 * word + pg_rightmost_one_pos64(rest));
            if (count * sizeof *list == size)
                return value_set_add(&fleet->skills, bits, size);
        }
    }
    return value_set_add(&fleet->skills, list, count * sizeof *list);
}

/* An id that is not in vehicles_sql is that of a vehicle off duty. */
int skills_read(Fleet *fleet, const UserQuery *query, int column)
{
    uint64_t bits[MAX_WORDS] = {0};
    ArrayType *ids = DatumGetArrayTypeP(query_value(query, column));
    Oid type = getBaseType(ARR_ELEMTYPE(ids));
    ArrayIterator iterator = array_create_iterator(ids, 0, NULL);
    Datum value = 0;
    for (bool null = false; array_iterate(iterator, &value, &null);) {
        int64 id = 0;
        CHECK_FOR_INTERRUPTS();
        if (null)
            continue;
        if (!value_as_integer(value, type, &id))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s holds %s, which is not a whole number",
                           label_text(query_label(query, column)), value_text(value, type)));
        int vehicle = rows_find(fleet->vehicles, fleet->vehicle_count, id);
        if (vehicle >= 0)
            set_bit(bits, vehicle);
    }
    return keep_skill(fleet, bits);
}

void skills_write_bits(const Fleet *fleet, int skill, uint64_t *bits)
{
    SetValue kept = fleet->skills.values[skill];
    if (kept.size == word_count(fleet) * sizeof *bits) {
        memcpy(bits, kept.bytes, kept.size);
        return;
    }
    const uint16 *list = kept.bytes;
    for (size_t i = 0; i < kept.size / sizeof *list; i++)
        set_bit(bits, list[i]);
}
