/* When one vehicle departs, and where it takes its break, on a route whose order is given. */
#ifndef ORIENTEERING_MODEL_ROUTE_TIMING_H
#define ORIENTEERING_MODEL_ROUTE_TIMING_H

#include "model/solution.h"

#define NO_BREAK (-1)

/*
 * Instants far from 0 round small times away, so the plain sum of a route's times is also held
 * against the budget. It is added in another order, and may be greater by this share.
 */
#define BUSY_TOLERANCE 1e-9

typedef struct {
    Host *host;
    const Problem *problem;
    const Vehicle *vehicle;
    Route route;
    const double *travel; /* the time of the leg into each position */
    double busy;          /* the time of all legs and services */
    bool wants_best;      /* or else any valid timing will do */
} TimingTask;

typedef struct {
    double departure, end;
    int break_after; /* the position that the leg with the break leaves, or NO_BREAK */
} RouteTiming;

/* Its end is INFINITY if no timing is valid. See Evaluation for which is the best. */
RouteTiming route_timing_find(const TimingTask *task);

#endif
