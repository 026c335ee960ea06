/*
 * A wide moat spreads from link to link, which is a longer way than the straight one. So it reaches
 * the poor sites under it too late, and overlaps its direct legs to them. A fit finds those legs,
 * but each one that is added makes its site an earlier source for others, and so it takes many
 * fits.
 *
 * This follows the spread in one go, as any-angle path planning does (Theta*, by Nash, Daniel,
 * Koenig and Felner). Slots are taken from the deepest out. Each tries its neighbours, their
 * sources and the sources of those, and counts a source as deeper by the overlap that its own new
 * link will repair.
 */
#include "proof/moats/depths.h"

/* We try a neighbour, its source, and that one's source. Longer chains find hardly any more. */
#define CHAIN 3

/* A try takes a look at the range-minimum table and a square root, far apart in memory. */
#define TRY_TICKS 20

#define NO_SOURCE (-1)

typedef struct {
    int first_end; /* of a list of link ends, each as 2 * link + side + 1 */
    int source;
    int tried_by, linked_to; /* the last slot that tried it, or is linked to it, plus 1 */
    bool is_done;
    double lift;
} Spread;

typedef struct {
    Depths depths;
    const Link *links;
    Spread *slots;
    int *next_end;
} Finder;

static int far_end(const Finder *finder, int end)
{
    return finder->links[(end - 1) / 2].ends[1 - (end - 1) % 2];
}

static void try_source(Finder *finder, int slot, int source, Keyed *best)
{
    const Depths *depths = &finder->depths;
    Ranks own = depths->slots[slot];
    Ranks far = depths->slots[source];
    double overlap = own.deepest + far.deepest + finder->slots[source].lift -
                     2 * shared_depth(depths, own, far) -
                     legs_lower_bound(depths->legs, slot, source);
    if (overlap > best->key)
        *best = (Keyed){overlap, source};
    host_work(depths->legs->host, TRY_TICKS);
}

static Keyed find_source(Finder *finder, int slot)
{
    Spread *slots = finder->slots;
    Keyed best = {-INFINITY, NO_SOURCE};
    for (int end = slots[slot].first_end; end > 0; end = finder->next_end[end]) {
        int source = far_end(finder, end);
        slots[source].linked_to = slot + 1;
        for (int hop = 0; hop < CHAIN && source != NO_SOURCE && slots[source].is_done; hop++) {
            if (slots[source].tried_by != slot + 1)
                try_source(finder, slot, source, &best);
            slots[source].tried_by = slot + 1;
            source = slots[source].source;
        }
        host_work(finder->depths.legs->host, 2 * CHAIN);
    }
    return best;
}

double moats_find_shortcuts(Moats *moats, Links *links, double tolerance)
{
    const Legs *legs = moats->legs;
    Host *host = legs->host;
    Finder finder = {.depths = depths_measure(moats)};
    HostMark mark = host_mark(host);
    finder.slots = HOST_NEW(host, Spread, legs->count);
    finder.next_end = HOST_NEW(host, int, 2 * (size_t)links->count + 1);
    for (int end = 1; end <= 2 * links->count; end++) {
        Spread *own = &finder.slots[links->links[(end - 1) / 2].ends[(end - 1) % 2]];
        finder.next_end[end] = own->first_end;
        own->first_end = end;
        host_work(host, 3);
    }
    Keyed *order = HOST_NEW(host, Keyed, legs->count);
    for (int slot = 0; slot < legs->count; slot++)
        order[slot] = (Keyed){-finder.depths.slots[slot].deepest, slot};
    sort_keyed(host, order, (size_t)legs->count);

    double total = 0;
    for (int i = 0; i < legs->count; i++) {
        int slot = order[i].item;
        finder.links = links->links;
        Keyed best = find_source(&finder, slot);
        finder.slots[slot].is_done = true;
        finder.slots[slot].source = best.item;
        if (best.key <= MIN_LINK_OVERLAP * tolerance)
            continue;
        finder.slots[slot].lift = best.key;
        total += 2 * best.key;
        if (finder.slots[best.item].linked_to != slot + 1)
            links_add(host, links, slot, best.item, legs_lower_bound(legs, slot, best.item));
    }
    host_release(host, mark);
    host_free(host, finder.depths.runs);
    return total;
}
