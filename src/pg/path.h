/* One path of an answer, as SQL values. */
#ifndef ORIENTEERING_PATH_H
#define ORIENTEERING_PATH_H

#include "pg/arrays.h"

typedef struct {
    Datum line;  /* the root, a vertex for each stop, and the finish if there is one */
    Datum stops; /* integer[] */
    double length;
} PathValues;

/* `path` runs from one start to its finish, and has this length. */
PathValues path_values(Call *call, const ArrayInput *input, Route path, double length);

#endif
