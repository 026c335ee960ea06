/*
 * The independent check of a walk that covers streets. It reads the WalkGraph, and not the Cover.
 */
#ifndef ORIENTEERING_MODEL_CHECK_COVER_H
#define ORIENTEERING_MODEL_CHECK_COVER_H

#include "base/host.h"
#include "graph/walk_graph.h"

typedef struct {
    const int *arcs;
    int count;
    double budget, prize, cost, bound;
} CoverClaim;

/* Raises FAULT_CHECK unless the arcs lead from start to finish, and bear out every figure. */
void check_cover(Host *host, const WalkGraph *graph, CoverClaim claim);

#endif
