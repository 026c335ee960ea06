/*
 * Checks moats against every leg of a street network, in time linear in its hub labels.
 *
 * As in fit.c, the leg between the slots of ranks j < i is overlapped by
 *
 *     depth(j) + depth(i) - 2 min(shared[j..i]) - cost(j, i),
 *
 * where shared[r] is the depth that ranks r and r + 1 have in common. The cost is the least of
 * cost(j, h) + cost(h, i) over hubs h, so the worst overlap at i is the worst over its hubs. We go
 * through the slots by rank, and keep two maxima at each hub, over the slots j so far:
 *
 *     top  = max of depth(j) - cost(j, h)
 *     net  = max of depth(j) - cost(j, h) - 2 min(shared[j..now])
 *
 * When the hub is next touched, net = max(net, top - 2 min(shared[then..now])) brings it up to
 * date. Legs the other way have two maxima of their own.
 */
#include "proof/moats/moats.h"

#define ENTRY_TICKS 14

typedef struct {
    Keyed top[2], net[2]; /* by the side of the label that wrote them; the items are slots */
    int touched;          /* the step of the last slot to use the hub, plus 1 */
} Hub;

typedef struct {
    Moats *moats;
    const HubLabels *labels;
    int *slot_at; /* each rank */
    double *depth, *shared;
    Hub *hubs;

    /* The steps after which `shared` was lower than at any later one. Their keys rise. */
    Keyed *lows;
    int low_count;
} Scan;

static void rank_slots(Scan *scan)
{
    const Moats *moats = scan->moats;
    const MoatSet *sets = moats->sets;
    double *depth = scan->depth;
    for (int set = moats->count - 1; set >= 0; set--) {
        depth[set] += sets[set].width;
        if (set < moats->legs->count) {
            scan->slot_at[sets[set].first] = set;
        } else {
            scan->shared[sets[sets[set].parts[1]].first - 1] = depth[set];
            for (int side = 0; side < 2; side++)
                depth[sets[set].parts[side]] = depth[set];
        }
        host_work(moats->legs->host, 10);
    }
}

/* Returns the depth that the slot of this earlier step shares with the present slot. */
static double shared_since(const Scan *scan, int step)
{
    int low = scan->low_count - 1;
    if (low > 0 && scan->lows[low - 1].item >= step) {
        low = 0;
        for (int span = scan->low_count; span > 1; span -= span / 2)
            low += scan->lows[low + span / 2 - 1].item < step ? span / 2 : 0;
    }
    return scan->lows[low].key;
}

static inline void raise_to(Keyed *highest, double key, int slot)
{
    if (key > highest->key)
        *highest = (Keyed){key, slot};
}

static Hub *update_hub(Scan *scan, int number, int step)
{
    Hub *hub = &scan->hubs[number];
    if (hub->touched == 0) {
        hub->top[0].key = hub->top[1].key = hub->net[0].key = hub->net[1].key = -INFINITY;
    } else if (hub->touched <= step) {
        double shared = shared_since(scan, hub->touched - 1);
        for (int side = 0; side < 2; side++)
            raise_to(&hub->net[side], hub->top[side].key - 2 * shared, hub->top[side].item);
    }
    hub->touched = step + 1;
    return hub;
}

static const HubEntry *label_of(const Scan *scan, int slot, int side)
{
    const Legs *legs = scan->moats->legs;
    return scan->labels->labels[side][legs->problem->vertex[legs->node[slot]]];
}

/* Returns the slot's depth, less what its node potential adds to a leg out of it or into it. */
static double margin_of(const Scan *scan, int slot, int side)
{
    const double *potentials = scan->moats->legs->potentials;
    return scan->depth[slot] - (!potentials         ? 0
                                : side == LABEL_OUT ? potentials[slot]
                                                    : -potentials[slot]);
}

/* Returns the worst overlap on a leg to an earlier slot, or `worst` if that is larger. */
static Keyed find_worst(Scan *scan, int slot, int step, Keyed worst)
{
    double speed = problem_speed(scan->moats->legs->problem);
    for (int side = 0; side < 2; side++) {
        for (const HubEntry *entry = label_of(scan, slot, side); entry->hub != NO_HUB; entry++) {
            Keyed net = update_hub(scan, entry->hub, step)->net[!side];
            raise_to(&worst, net.key + (margin_of(scan, slot, side) - entry->cost / speed),
                     net.item);
            host_work(scan->moats->legs->host, ENTRY_TICKS);
        }
    }
    return worst;
}

/* Goes through the ranks up or down. Going up it narrows moats, and so leaves no overlap. */
static bool scan_ranks(Scan *scan, bool up, Links *links, double tolerance, double deadline)
{
    const Legs *legs = scan->moats->legs;
    double speed = problem_speed(legs->problem);
    scan->hubs = HOST_NEW(legs->host, Hub, scan->labels->hub_count);
    scan->low_count = 0;
    int step = 0;
    for (; step < legs->count && host_now(legs->host) < deadline; step++) {
        int rank = up ? step : legs->count - 1 - step;
        int slot = scan->slot_at[rank];
        if (step > 0) {
            double shared = scan->shared[rank - up];
            while (scan->low_count > 0 && scan->lows[scan->low_count - 1].key >= shared)
                scan->low_count--;
            scan->lows[scan->low_count++] = (Keyed){shared, step - 1};
        }

        Keyed worst = find_worst(scan, slot, step, (Keyed){tolerance, slot});
        if (worst.item != slot && worst.key > MIN_LINK_OVERLAP * tolerance)
            links_add(legs->host, links, slot, worst.item,
                      legs_lower_bound(legs, slot, worst.item));
        if (worst.item != slot && up) {
            scan->moats->sets[slot].width -= worst.key;
            scan->depth[slot] -= worst.key;
        }
        for (int side = 0; side < 2; side++)
            for (const HubEntry *entry = label_of(scan, slot, side); entry->hub != NO_HUB; entry++)
                raise_to(&scan->hubs[entry->hub].top[side],
                         margin_of(scan, slot, side) - entry->cost / speed, slot);
    }
    host_free(legs->host, scan->hubs);
    return step == legs->count;
}

bool moats_fit_labels(Moats *moats, Links *links, double tolerance, double deadline)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    Scan scan = {.moats = moats, .labels = moats->legs->problem->labels};
    scan.slot_at = HOST_NEW(host, int, slots);
    scan.depth = HOST_NEW(host, double, moats->count);
    scan.shared = HOST_NEW(host, double, slots);
    scan.lows = HOST_NEW(host, Keyed, slots);
    rank_slots(&scan);
    /* Each slot finds a link to an earlier one, so the way down is for the other half. */
    bool fitted = scan_ranks(&scan, false, links, tolerance, deadline) &&
                  scan_ranks(&scan, true, links, tolerance, deadline);
    host_free(host, scan.lows);
    host_free(host, scan.shared);
    host_free(host, scan.depth);
    host_free(host, scan.slot_at);
    return fitted;
}
