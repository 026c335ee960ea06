/*
 * On a line of points the best head starts form a ramp, which rises by a leg's length from each
 * point to the next. Only the two ends of the line have a wrong degree, so plain subgradient steps
 * would have to pass that news on one point at a time.
 *
 * So each edge of a fixed spanning tree also moves all the starts beyond it, by the surplus of
 * degrees there. In the plane that surplus is noise, and the edge learns to ignore it: its step is
 * weighed by how steadily the surplus has kept its sign.
 */
#include "proof/moats/ramps.h"

#include <assert.h>

/* With steady surpluses, one pass can build a slope of several legs per leg, and so turn a ramp. */
#define STEP_FACTOR 1.5

/* The means are over about five rounds. */
#define FORGETTING 0.2F

/* A surplus whose square is far below this counts as none, however steady. */
#define NOISE 0.05F

/* A path brings a surplus of 1 or 2 across an edge. More is an accident of one round. */
#define MAX_SURPLUS 3

typedef struct {
    int slot, parent;
    double length;
    float mean, square; /* of the surplus beyond it, lately */
} TreeEdge;

struct Ramps {
    Moats *moats;
    TreeEdge *edges; /* each comes before that of its parent */
    int root;
};

/*
 * The links that a slot still has. We keep the exclusive or of their numbers, which names the last
 * one.
 */
typedef struct {
    int degree, links;
} Remaining;

Ramps *ramps_new(Moats *moats, const Links *links)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    Ramps *ramps = HOST_NEW(host, Ramps, 1);
    *ramps = (Ramps){moats, HOST_NEW(host, TreeEdge, slots - 1), slots - 1};
    Remaining *remaining = HOST_NEW(host, Remaining, slots);
    for (int set = slots; set < moats->count; set++) {
        for (int side = 0; side < 2; side++) {
            Remaining *end = &remaining[links->links[moats->sets[set].link].ends[side]];
            *end = (Remaining){end->degree + 1, end->links ^ moats->sets[set].link};
        }
        moats_work(moats, 6);
    }

    /* Removing one leaf after another puts each edge before its parent's. */
    int count = 0;
    for (int first = 0; first < ramps->root; first++) {
        for (int slot = first; slot != ramps->root && remaining[slot].degree == 1;) {
            const Link *link = &links->links[remaining[slot].links];
            int parent = link->ends[0] + link->ends[1] - slot;
            /* An edge begins as if it had seen only noise, so that its first steps are small. */
            ramps->edges[count++] = (TreeEdge){
                .slot = slot, .parent = parent, .length = link->length, .square = MAX_SURPLUS};
            remaining[parent].degree--;
            remaining[parent].links ^= remaining[slot].links;
            remaining[slot].degree = 0;
            slot = parent;
            moats_work(moats, 8);
        }
    }
    assert(count == slots - 1);
    host_free(host, remaining);
    return ramps;
}

static double slope_of(TreeEdge *edge, double surplus)
{
    float clipped = surplus > MAX_SURPLUS    ? MAX_SURPLUS
                    : surplus < -MAX_SURPLUS ? -MAX_SURPLUS
                                             : (float)surplus;
    edge->mean += FORGETTING * (clipped - edge->mean);
    edge->square += FORGETTING * (clipped * clipped - edge->square);
    float steadiness = edge->mean * edge->mean / (edge->square + NOISE);
    return edge->mean * steadiness * steadiness;
}

void ramps_step(Ramps *ramps, const double *degree_surplus, double step, MoatStart *moat_starts)
{
    Moats *moats = ramps->moats;
    int slots = moats->legs->count;

    /* This holds first the surplus beyond each slot's edge, and later the slot's delay. */
    double *figure = moats_buffer(moats, 0, slots, sizeof(double));
    for (int slot = 0; slot < slots; slot++)
        figure[slot] = degree_surplus[slot];
    for (int i = 0; i < slots - 1; i++) {
        figure[ramps->edges[i].parent] += figure[ramps->edges[i].slot];
        moats_work(moats, 3);
    }

    double total = figure[ramps->root] = 0;
    double step_size = STEP_FACTOR * step;
    for (int i = slots - 2; i >= 0; i--) {
        TreeEdge *edge = &ramps->edges[i];
        double rise = step_size * edge->length * slope_of(edge, figure[edge->slot]);
        total += figure[edge->slot] = figure[edge->parent] + rise;
        moats_work(moats, 8);
    }
    for (int slot = 0; slot < slots; slot++)
        moat_starts[slot].head_start -= figure[slot] - total / slots;
}
