/* Decides whether the labels of a class carry a load, and turns that load into whole numbers. */
#ifndef ORIENTEERING_PROOF_COLUMNS_LOAD_SCALE_H
#define ORIENTEERING_PROOF_COLUMNS_LOAD_SCALE_H

#include "proof/columns/graph.h"

/* Sets the class's `load`, or leaves it empty where time is what ends its routes. */
void load_scale_choose(const FleetGraph *graph, VehicleClass *vehicles);

#endif
