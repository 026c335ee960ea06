/*
 * People force a stop by giving it a huge prize, and beside that the others would vanish in a sum.
 * Once a prize outweighs all smaller ones together, it does not matter by how much. So such gaps
 * are narrowed, and prizes are scaled to make the least about 1. Prizes that are weighed against
 * costs stay as they are.
 */
#include "base/sort.h"
#include "search/fleet/fleet.h"

/* A prize keeps at most this many times the sum of all smaller ones. */
#define MAX_GAP 16

/* A scaled prize stays far from overflow, whatever the number of gaps. */
#define MAX_SCALED_PRIZE 1e100

void scaled_prizes_set(Fleet *fleet)
{
    const double *prize = fleet->problem->prize;
    Keyed *rising = HOST_NEW(fleet->host, Keyed, fleet->count);
    int count = 0;
    for (int site = fleet->first_site; site < fleet->count; site++)
        if (prize[site] > 0)
            rising[count++] = (Keyed){prize[site], site};
    sort_keyed(fleet->host, rising, (size_t)count);

    /* Scaling by powers of two keeps equal sums of whole prizes equal. */
    int exponent = count > 0 && !fleet->has_costs ? -ilogb(rising->key) : 0;
    double below = 0;
    for (int i = 0; i < count; i++) {
        double ceiling = fmin(MAX_GAP * below, MAX_SCALED_PRIZE);
        if (i > 0 && !fleet->has_costs && ldexp(rising[i].key, exponent) > 2 * ceiling)
            exponent = ilogb(ceiling) - ilogb(rising[i].key);
        below += fleet->sites[rising[i].item].prize = ldexp(rising[i].key, exponent);
        host_work(fleet->host, 30);
    }
    PrizeSum total = {0};
    bool *counted = HOST_NEW(fleet->host, bool, fleet->count);
    for (int i = count - 1; i >= 0; i--) {
        const Site *site = &fleet->sites[rising[i].item];
        prize_sum_add(&total, counted[site->item] ? 0 : site->prize);
        counted[site->item] = true;
        host_work(fleet->host, 5);
    }
    fleet->prizes.total = prize_sum_value(total);
    fleet->prizes.least = count > 0 ? fleet->sites[rising->item].prize : 1;
    host_free(fleet->host, counted);
    host_free(fleet->host, rising);
}
