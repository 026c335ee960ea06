/* Local search on a route of any size, one patch of the map at a time. */
#ifndef ORIENTEERING_WINDOWS_H
#define ORIENTEERING_WINDOWS_H

#include "core/random.h"
#include "core/route.h"
#include "search/objective.h"
#include "search/ruler.h"

typedef struct {
    const Ruler *ruler;
    Objective *objective;
    Random *random;
    double kicking_until; /* time beyond the descents is spread evenly over the route */
    double deadline;
} Windowing;

/* One pass over the map, cut in a new way each time. Not for a matrix. */
Totals windows_improve(const Windowing *windowing, const Problem *problem, Route *route);

#endif
