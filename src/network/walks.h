/* The streets for a walk that collects the prizes of edges, and the line of such a walk. */
#ifndef ORIENTEERING_NETWORK_WALKS_H
#define ORIENTEERING_NETWORK_WALKS_H

#include "graph/walk_graph.h"
#include "network/draw.h"

/* For a network with prizes, and a graph whose problem has a start, a finish and no site. */
WalkGraph walk_graph_new(const StreetGraph *graph);

/*
 * Draws the walk along these arcs of the WalkGraph, and returns its cost by the given rules. Raises
 * FAULT_CHECK unless it leads from the start to the finish and obeys them.
 */
double drawing_walk(Drawing *drawing, const WalkGraph *walks, const int *arcs, int count);

/* Replaces the line by that of one piece, from its first end to its second. */
void drawing_piece(Drawing *drawing, int piece);

#endif
