/* Why a fleet's required sites cannot be served together, for a message. */
#ifndef ORIENTEERING_SOLVE_CONFLICT_H
#define ORIENTEERING_SOLVE_CONFLICT_H

#include "model/problem.h"

typedef enum {
    LIMIT_WINDOWS,
    LIMIT_CAPACITY,
    LIMIT_BUDGET,
    LIMIT_SHIFT_END,
    LIMIT_BREAK,
    LIMIT_MAX_TRAVEL,
    LIMIT_MAX_DISTANCE,
    LIMIT_MAX_STOPS,
    LIMIT_SKILLS,
    LIMIT_LOCKS,
    LIMIT_COUNT
} Limit;

#define MAX_RIVALS 4

typedef struct {
    /* A required site for which there is no room beside its rivals, or -1 if none was found. */
    int site;
    int rivals[MAX_RIVALS];
    int rival_count; /* may be above MAX_RIVALS, and then only the first are listed */

    /* Without any one of these, a plan was found that serves all required sites. */
    bool is_cause[LIMIT_COUNT];
} Conflict;

/* It takes a small fraction of a second, and on a large problem it may find nothing. */
Conflict conflict_find(Host *host, const Problem *given);

/* Whether some vehicle could serve the site alone if it had no break. */
bool conflict_is_with_break(Host *host, const Problem *given, int site);

#endif
