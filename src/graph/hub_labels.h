/*
 * Shortest-path costs between the vertices of a street network, with no table of all pairs. Each
 * vertex has a short list of hubs that it leads to, and one of hubs that lead to it. Some shortest
 * path between any two vertices passes a hub that is in both their lists:
 *
 *     cost(s, t) = min over h in out(s) and in(t) of cost(s, h) + cost(h, t)
 */
#ifndef ORIENTEERING_GRAPH_HUB_LABELS_H
#define ORIENTEERING_GRAPH_HUB_LABELS_H

#include <limits.h>
#include <math.h>

#include "base/sort.h"
#include "graph/arcs.h"

/* The work of one hub_labels_cost between near vertices, as most are. */
#define HUB_QUERY_TICKS 40

#define NO_HUB INT_MAX

/* A label is a run of these by rising hub, and ends with NO_HUB at an infinite cost. */
typedef struct {
    double cost;
    int hub;
    float rest; /* neither this entry nor a later one costs less */
} HubEntry;

enum {
    LABEL_OUT,
    LABEL_IN,
    EITHER_LABEL
};

typedef struct {
    StreetArcs streets;
    int hub_count;
    const HubEntry **labels[2]; /* of each vertex */
    const double **lengths[2];  /* beside each label, of the same ways; NULL if there are none */

    /* A leg may cost more than two legs by way of a stop, where a vehicle can turn round. */
    bool has_turns;

    bool is_directed; /* some leg may cost more one way than the other */
    double max_cost;  /* no finite cost is higher */

    /* Few legs cost less than this for each unit of their chord. A hint, and never a bound. */
    double cost_per_chord;
} HubLabels;

/* Low hubs are near ones, so for near vertices `rest` ends the scan after a few entries. */
static inline double hub_labels_cost(const HubLabels *labels, int from, int to)
{
    const HubEntry *out = labels->labels[LABEL_OUT][from];
    const HubEntry *in = labels->labels[LABEL_IN][to];
    double best = INFINITY;
    while ((double)out->rest + in->rest < best) {
        int out_hub = out->hub;
        int in_hub = in->hub;
        double cost = out->cost + in->cost;
        best = out_hub == in_hub && cost < best ? cost : best;
        out += out_hub <= in_hub;
        in += in_hub <= out_hub;
    }
    return best;
}

/* The length of the shortest of the cheapest ways, or INFINITY. The labels must have lengths. */
double hub_labels_length(const HubLabels *labels, int from, int to);

/*
 * For each of `count` nodes, the `wanted` others among them that cost least to go to (LABEL_OUT),
 * to come from (LABEL_IN), or whichever is less. Node i is at vertex[nodes[i]]. Row i holds the
 * others' indexes into `nodes`, cheapest first, and is padded with -1 at INFINITY.
 */
Keyed *hub_labels_nearest(Host *host, const HubLabels *labels, const int *vertex, const int *nodes,
                          int count, int wanted, int side);

#endif
