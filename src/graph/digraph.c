#include "graph/digraph.h"

#include <assert.h>

#include "graph/adjacency.h"

static bool has_arc(const ArcPair *pair, int direction)
{
    return pair->cost[direction] < INFINITY && pair->ends[0] != pair->ends[1];
}

Digraph digraph_new(Host *host, int vertex_count, const ArcPair *pairs, int pair_count,
                    Heading heading)
{
    int *first = adjacency_begin(host, vertex_count);
    int turned = heading == INWARD;
    for (int arc = 0; arc < 2 * pair_count; arc++) {
        if (has_arc(&pairs[arc / 2], arc % 2))
            adjacency_count(first, pairs[arc / 2].ends[arc % 2 ^ turned]);
        host_work(host, 3);
    }

    OutArc *arcs = HOST_NEW(host, OutArc, adjacency_sum(host, first, vertex_count));
    for (int arc = 0; arc < 2 * pair_count; arc++) {
        const ArcPair *pair = &pairs[arc / 2];
        assert(pair->cost[arc % 2] >= 0);
        int tail = arc % 2 ^ turned;
        if (has_arc(pair, arc % 2))
            arcs[adjacency_place(first, pair->ends[tail])] =
                (OutArc){pair->cost[arc % 2], pair->ends[!tail], arc};
        host_work(host, 6);
    }
    return (Digraph){vertex_count, first, arcs, NULL};
}
