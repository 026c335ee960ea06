/* What orienteer and orienteer_plan share: their arguments, and the path of the most prize. */
#ifndef ORIENTEERING_PG_PRIZE_PATH_H
#define ORIENTEERING_PG_PRIZE_PATH_H

#include "pg/path.h"

/* Returns NULL if a needed argument is NULL, and otherwise what `body` returns. */
Datum prize_path_run(FunctionCallInfo fcinfo, Datum (*body)(Call *call));

/* `type` is that of one point. Returns whether there is a path. */
bool prize_path_find(Call *call, Oid type, PathValues *path);

/* The columns of orienteer_plan, which orienteer_curve has too. */
enum {
    OUT_PATH,
    OUT_STOPS,
    OUT_PRIZE,
    OUT_LENGTH,
    OUT_UPPER_BOUND,
    OUT_STATUS,
    OUT_COUNT
};

void prize_path_columns(const Answer *answer, PathValues path, Datum *values, bool *nulls);

#endif
