/* Makes a network's edges out of a layer of lines that has no source and target. */
#ifndef ORIENTEERING_NETWORK_NODING_H
#define ORIENTEERING_NETWORK_NODING_H

#include "network/lines.h"

/*
 * Cuts each row at every point that it shares with a line, its own included, and shares out its
 * costs and its prize by length. Sets the vertex_ids.
 */
void node_lines(EdgeTable *table, const Spheroid *spheroid);

#endif
