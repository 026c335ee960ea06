/* One path of an answer, as SQL values. */
#ifndef ORIENTEERING_PG_PATH_H
#define ORIENTEERING_PG_PATH_H

#include "pg/input/arrays.h"

typedef struct {
    Datum line;  /* the root, a vertex for each stop, and the finish if there is one */
    Datum stops; /* integer[] */
    double length;
} PathValues;

/* These return an integer[] and a bigint[]. */
Datum path_stops(const ArrayInput *input, Solution path);
Datum path_edges(const int64_t *ids, int count);

/* `path` runs from one start to its finish, and has this length. */
PathValues path_values(Call *call, const ArrayInput *input, Solution path, double length);

#endif
