#include "proof/fleet/half_legs.h"

#include "proof/legs.h"

/* What finding neighbours may cost in many dimensions; see legs_new. */
#define SCAN_TICKS 2e7

HalfLegs *half_legs_find(Host *host, const Problem *bare)
{
    HalfLegs *halves = HOST_NEW(host, HalfLegs, bare->node_count);
    HostMark mark = host_mark(host);
    Legs legs = legs_are_searchable(bare) ? legs_new(host, bare, SCAN_TICKS) : (Legs){0};
    for (int slot = 0; slot < legs.count; slot++) {
        Keyed nearest[2] = {{INFINITY, 0}, {INFINITY, 0}};
        legs_nearest(&legs, slot, 2, nearest);
        halves[legs.node[slot]] = (HalfLegs){{nearest[0].key / 2, nearest[1].key / 2}};
    }
    host_release(host, mark);
    return halves;
}

double half_legs_spared(Host *host, const Problem *fleet, const HalfLegs *halves, double longest)
{
    int ends = 0;
    for (int terminal = 0; terminal < problem_first_site(fleet); terminal++)
        ends += problem_is_free(fleet, terminal);
    if (ends == 0)
        return 0;

    int count = 2 * problem_site_count(fleet);
    Keyed *order = HOST_NEW(host, Keyed, count);
    for (int i = 0; i < count; i++)
        order[i].key = -fmin(halves[problem_first_site(fleet) + i / 2].of[i % 2], longest);
    sort_keyed(host, order, (size_t)count);
    double spared = 0;
    for (int i = 0; i < ends && i < count; i++)
        spared -= order[i].key;
    host_free(host, order);
    return spared;
}
