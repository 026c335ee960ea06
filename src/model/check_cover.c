#include "model/check_cover.h"

#include <float.h>
#include <math.h>

static void require(Host *host, bool holds, const char *fault)
{
    if (!holds)
        host_fail(host, FAULT_CHECK, "the result failed its check: %s", fault);
}

/* A plain sum of so many terms, against one that was rounded once or added up as decimals. */
static bool agrees(double sum, int terms, double claimed)
{
    return fabs(sum - claimed) <= (terms + 2) * DBL_EPSILON * claimed;
}

void check_cover(Host *host, const WalkGraph *graph, CoverClaim claim)
{
    bool *is_collected = HOST_NEW(host, bool, graph->piece_count);
    double prize = 0;
    double cost = 0;
    int here = graph->start;
    for (int i = 0; i < claim.count; i++, host_work(host, 15)) {
        require(host, claim.arcs[i] >= 0 && claim.arcs[i] < graph->arc_count, "an unknown street");
        const WalkArc *arc = &graph->arcs[claim.arcs[i]];
        require(host, arc->tail == here, "a walk with a gap");
        here = arc->head;
        cost += arc->cost;
        if (arc->piece != NO_PIECE && !is_collected[arc->piece]) {
            is_collected[arc->piece] = true;
            prize += graph->pieces[arc->piece].prize;
        }
    }
    host_free(host, is_collected);
    require(host, graph->finish == NO_VERTEX || here == graph->finish,
            "a walk that ends elsewhere");
    require(host, agrees(cost, claim.count, claim.cost), "a wrong cost");
    require(host, claim.cost <= claim.budget && claim.cost < INFINITY, "a walk over the budget");
    require(host, agrees(prize, claim.count, claim.prize), "a wrong prize");
    require(host, claim.prize <= claim.bound, "a prize above its bound");
}
