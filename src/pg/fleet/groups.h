/* The values of group_id. They may be of any type, and that type's own equality holds. */
#ifndef ORIENTEERING_PG_FLEET_GROUPS_H
#define ORIENTEERING_PG_FLEET_GROUPS_H

#include "pg/input/query.h"
#include "pg/input/value_set.h"

/* Start with the set's `call` alone. */
typedef struct {
    ValueSet spellings; /* such as 1.0 and 1.00, which are equal though their bytes differ */
    Oid type, collation;
    int16 length;
    bool by_value, is_text;
} Groups;

/* Returns the number of the current row's spelling, or NO_GROUP for a NULL or a blank text. */
int groups_read(Groups *groups, const UserQuery *query, int column);

/*
 * Call this after the last row. Returns, for each spelling, the number of one that stands for its
 * group.
 */
int *groups_finish(Groups *groups);

#endif
