/* A backend keeps its last few answers, so that a statement that repeats a call solves it once. */
#ifndef ORIENTEERING_PG_KEPT_KEPT_H
#define ORIENTEERING_PG_KEPT_KEPT_H

#include "pg/call.h"

/* Returns the kept answer to the same input, if there is one, and otherwise what `body` returns. */
Datum kept_or_solve(Call *call, Datum (*body)(Call *call));

#endif
