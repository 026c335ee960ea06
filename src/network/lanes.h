/* Builds the rules on turns into a street graph. */
#ifndef ORIENTEERING_NETWORK_LANES_H
#define ORIENTEERING_NETWORK_LANES_H

#include "base/sort.h"
#include "network/street_graph.h"

/* The nodes that have a vertex, keyed by their edge and in order along it. */
typedef struct {
    const Keyed *nodes;
    int count;
    int node_count; /* of the problem */
} PlacedNodes;

/* The graph whose `unruled` is the given one, which must not move. Of its digraphs only the first
 * vertex_count is set. */
StreetGraph street_graph_with_turns(const StreetGraph *unruled, PlacedNodes placed);

#endif
