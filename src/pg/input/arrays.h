/* Turns the array arguments of a call into its problem. */
#ifndef ORIENTEERING_PG_INPUT_ARRAYS_H
#define ORIENTEERING_PG_INPUT_ARRAYS_H

#include "pg/postgis/point_format.h"

#include "utils/array.h"

#define NO_ARGUMENT (-1)

/* The positions of a function's arguments. `root` or `roots` follows `points`. */
typedef struct {
    int points, finish, prizes;
    bool on_streets;
    bool several_paths; /* the root and the finish are arrays of points */
} ArrayPositions;

typedef struct {
    PointFormat format;
    int *subscripts; /* of each site in `points`, by node */
} ArrayInput;

/* Refuses an array of another rank, or with over `limit` items. */
void arrays_check_shape(const ArrayType *array, const char *name, int rank, int limit);

/* `type` is the SQL type of one point. */
ArrayInput arrays_read(Call *call, Oid type, ArrayPositions positions);

#endif
