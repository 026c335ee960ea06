/* The pieces with the most prize for their cost fill the budget, the last of them in part. */
#include "proof/cover/knapsack.h"

#include "base/sort.h"
#include "model/cover.h"

void cover_bound_quickly(Incumbent *incumbent)
{
    Host *host = incumbent->host;
    const Cover *cover = incumbent->problem->cover;
    HostMark mark = host_mark(host);
    const double *costs = cover_least_costs(host, cover);
    Keyed *order = HOST_NEW(host, Keyed, cover->piece_count);
    int count = 0;
    for (int piece = 0; piece < cover->piece_count; piece++, host_work(host, 12))
        if (cover->prize[piece] > 0) /* A difference of logarithms cannot overflow. */
            order[count++] = (Keyed){log(costs[piece]) - log(cover->prize[piece]), piece};
    sort_keyed(host, order, (size_t)count);

    double left = cover_loose_budget(cover);
    double bound = 0;
    for (int i = 0; i < count && left >= 0; i++, host_work(host, 8)) {
        double cost = costs[order[i].item];
        bound += cover->prize[order[i].item] * (cost <= left ? 1 : left / cost);
        left -= cost;
    }
    incumbent_prove(incumbent, bound * (1 + COVER_COST_MARGIN));
    host_release(host, mark);
}
