/* Turns a vehicle's shift, budget and break, and the sites' windows, into timelines. */
#ifndef ORIENTEERING_PROOF_COLUMNS_TIMELINES_H
#define ORIENTEERING_PROOF_COLUMNS_TIMELINES_H

#include "proof/columns/graph.h"

/* The class has its legs and limits. */
void timelines_find_ways_home(const FleetGraph *graph, VehicleClass *vehicles);

/* The class also has its ways home and its LoadScale. */
void timelines_build(const FleetGraph *graph, VehicleClass *vehicles);

/* Gives the later half of a timeline's departures to a new one. Returns false if that is no use. */
bool timelines_split(const FleetGraph *graph, VehicleClass *vehicles, int index);

/* Whether the route keeps the windows, the break and the horizon, with no merging to help it. */
bool timelines_admit(const FleetGraph *graph, const VehicleClass *vehicles, int index,
                     const int *sites, int count);

#endif
