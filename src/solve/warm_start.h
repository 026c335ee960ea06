/* What a solve may take over from solves of the same sites at other budgets. */
#ifndef ORIENTEERING_SOLVE_WARM_START_H
#define ORIENTEERING_SOLVE_WARM_START_H

#include "model/prize_units.h"

typedef struct {
    const Solution *routes; /* good routes, which may miss this budget */
    int route_count;
    double bound;        /* proven, or INFINITY */
    double effort_share; /* of the default search */
} WarmStart;

/* The same in the reduced problem's nodes and unit of prize. */
WarmStart warm_start_reduce(Host *host, const WarmStart *warm, const Problem *original,
                            const Reduction *reduction, const PrizeUnit *unit);

#endif
