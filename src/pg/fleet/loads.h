/* The values of `demand` and `capacity`: a number, or an array with one for each kind of load. */
#ifndef ORIENTEERING_PG_FLEET_LOADS_H
#define ORIENTEERING_PG_FLEET_LOADS_H

#include "pg/input/query.h"

typedef struct {
    int count;   /* 0 until the first value, which sets it for all others */
    Label first; /* that value */
} LoadKinds;

/* Both read the current row, in which the column is not NULL, and write `count` amounts. */
void loads_read_demand(LoadKinds *kinds, const UserQuery *query, int column, Loads demand);
void loads_read_capacity(LoadKinds *kinds, const UserQuery *query, int column, Loads capacity);

#endif
