#include "proof/moats/links.h"

#include "base/array.h"

/*
 * Among evenly spread points, so many neighbours give nearly every link of a spanning tree. A fit
 * finds the rest.
 */
#define NEAR_LINKS 4

/*
 * With one more neighbour, the first fit loses 1% of the bound and not 3%. That matters on a large
 * input, where there is often no time for a second fit.
 */
#define MAX_NEAR_LINKS 5
#define MIN_LARGE_SLOTS 10000

/* The links across gaps add about a tenth to the others. */
#define FIRST_THINNING 16
#define THINNING 4

void links_add(Host *host, Links *links, int a, int b, double length)
{
    ARRAY_RESERVE(host, links->links, links->capacity, links->count + 1);
    links->links[links->count++] = (Link){{a, b}, length};
}

static bool is_among(const int *slots, int count, int slot)
{
    for (int i = 0; i < count; i++)
        if (slots[i] == slot)
            return true;
    return false;
}

bool links_to_neighbours(Links *links, const Legs *legs, double longest, double deadline,
                         double *scales)
{
    Host *host = legs->host;
    int wanted = legs->count < MIN_LARGE_SLOTS ? NEAR_LINKS : MAX_NEAR_LINKS;
    int(*near)[MAX_NEAR_LINKS] = host_alloc(host, (size_t)legs->count, sizeof *near);

    /* Most neighbours are mutual, and with its spare room the array will seldom grow. */
    ARRAY_RESERVE(host, links->links, links->capacity, legs->count * (wanted + 3) / 3);
    int slot = 0;
    for (; slot < legs->count && host_now(host) < deadline; slot++) {
        Keyed nearest[MAX_NEAR_LINKS];
        int count = legs_nearest(legs, slot, wanted, nearest);
        for (int i = 0; i < count; i++) {
            int other = near[slot][i] = nearest[i].item;
            double length = fmin(nearest[i].key, longest);
            if (other > slot || !is_among(near[other], count, slot))
                links_add(host, links, slot, other, length);
            scales[slot] += length / count;
        }
        if (slot > 0 && !is_among(near[slot], count, slot - 1) &&
            !is_among(near[slot - 1], count, slot))
            links_add(host, links, slot, slot - 1,
                      fmin(legs_lower_bound(legs, slot, slot - 1), longest));
    }
    host_free(host, near);
    return slot == legs->count;
}

/* Keeps the richest of each run of `every`, and returns how many that is. */
static int keep_richest(const Legs *legs, int *slots, int count, int every)
{
    const double *prize = legs->problem->prize;
    for (int i = 0; i < count; i++) {
        int *kept = &slots[i / every];
        if (i % every == 0 || prize[legs->node[slots[i]]] > prize[legs->node[*kept]])
            *kept = slots[i];
        host_work(legs->host, 4);
    }
    return (count + every - 1) / every;
}

void links_across_gaps(Links *links, const Legs *legs, double longest)
{
    Host *host = legs->host;
    int *slots = HOST_NEW(host, int, legs->count);
    for (int slot = 0; slot < legs->count; slot++)
        slots[slot] = slot;
    for (int count = keep_richest(legs, slots, legs->count, FIRST_THINNING); count > 1;
         count = keep_richest(legs, slots, count, THINNING)) {
        HostMark mark = host_mark(host);
        KdTree *tree = kdtree_build(host, legs->tree->points, legs->tree->dimensions, slots, count);
        for (int i = 0; i < count; i++) {
            Keyed nearest[NEAR_LINKS + 1];
            int found = kdtree_nearest(tree, legs_point(legs, slots[i]), NEAR_LINKS + 1, nearest);
            for (int k = 0; k < found; k++)
                if (nearest[k].item != slots[i])
                    links_add(host, links, slots[i], nearest[k].item,
                              fmin(legs_lower_bound(legs, slots[i], nearest[k].item), longest));
        }
        host_release(host, mark);
    }
    host_free(host, slots);
}
