/* Positions along a Hilbert curve, which puts near points near each other in one order. */
#ifndef ORIENTEERING_HILBERT_H
#define ORIENTEERING_HILBERT_H

#include "core/problem.h"
#include "core/sort.h"

/* Keys each node by its position on a curve through the nodes' box, in its first three axes. */
void hilbert_set_keys(Host *host, const Problem *problem, Keyed *nodes, int count);

#endif
