/* One vehicle's best route through each subset of a few sites. */
#ifndef ORIENTEERING_EXACT_FLEET_ROUTES_H
#define ORIENTEERING_EXACT_FLEET_ROUTES_H

#include "exact/fleet_labels.h"
#include "model/objective.h"

/* The objective of a route that does not exist. That of any other has no prize or required site. */
#define NO_ROUTE ((Objective){.cost = INFINITY, .travel = INFINITY})

static inline bool route_exists(const Objective *route)
{
    return route->travel < INFINITY;
}

/*
 * Writes, for each subset, an objective that no valid route through just those sites beats in cost
 * or travel. It is that of the best route, unless rounding decides a limit. Returns false if time
 * or room runs out.
 */
bool fleet_routes_tabulate(Labels *labels, int vehicle, Keeping keeping, Objective *routes);

typedef enum {
    ROUTE_AS_PROMISED,
    ROUTE_WORSE,
    ROUTE_UNKNOWN /* time or room ran out */
} RouteOutcome;

/*
 * Writes the nodes of the best route through the sites that the evaluator accepts. If that is
 * worse than the table says, writes its objective, which may be NO_ROUTE.
 */
RouteOutcome fleet_routes_write(Labels *labels, int vehicle, SiteSet sites, Keeping keeping,
                                int *nodes, Objective *actual);

#endif
