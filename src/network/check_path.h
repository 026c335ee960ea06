/* Checks a drawn path against the edges and their rules, apart from the states that found it. */
#ifndef ORIENTEERING_NETWORK_CHECK_PATH_H
#define ORIENTEERING_NETWORK_CHECK_PATH_H

#include "network/street_graph.h"

/*
 * Follows arcs of the graph that lead from one stop to the next, and returns their cost with that
 * of their turns. Raises FAULT_CHECK if they have a gap, go the wrong way or break a rule.
 */
double check_path(const StreetGraph *graph, const int *arcs, int count);

#endif
