/* Prepares a street graph for finding the length of each quickest way. */
#ifndef ORIENTEERING_NETWORK_LENGTHS_H
#define ORIENTEERING_NETWORK_LENGTHS_H

#include "network/street_graph.h"

/* Sets `lengths` and `cost_step`, and rounds the costs of the pairs and of the digraphs. */
void street_graph_add_lengths(StreetGraph *graph, int node_count);

#endif
