/*
 * Nodes take in their near neighbours, richest first. The leader keeps the group's prize, and its
 * service grows by about what the visits to the members add to a route. Only neighbours within one
 * radius are taken, so crowds shrink before sparse parts do, and a whole cluster becomes one stop
 * that a single insertion can reach.
 */
#include "search/coarsen.h"

#include <string.h>

#include "core/sort.h"

/* Of the distance to its leader, the share that a member adds to a route. */
#define DETOUR_SHARE 0.7

/* No group takes more than this share of the limit, so that a route has several to choose. */
#define LARGEST_SHARE 0.08

#define RADIUS_SAMPLES 1001
#define RADIUS_FACTOR 2.0

typedef struct {
    const Ruler *ruler;
    const Problem *finer;
    const Objective *objective;
    double radius;
    bool *grouped;
    Totals *totals; /* of the group, by leader; the length is its service */
    bool *required;
    int *next_member;
} Grouping;

static double separation(const Grouping *grouping, int a, int b)
{
    double there = ruler_leg(grouping->ruler, grouping->finer, a, b);
    if (!grouping->ruler->directed)
        return there;
    return (there + ruler_leg(grouping->ruler, grouping->finer, b, a)) / 2;
}

/* Full groups cannot grow, so the radius is measured on the others. */
static bool fits_in_group(const Grouping *grouping, Totals totals)
{
    const Objective *objective = grouping->objective;
    return (objective->goal == GOAL_PRIZE ? totals.length : totals.prize) <=
           LARGEST_SHARE * objective->room;
}

static double typical_gap(const Grouping *grouping, const Neighbours *nearest, Random *random)
{
    const Problem *finer = grouping->finer;
    Keyed gaps[RADIUS_SAMPLES];
    int count = 0;
    for (int i = 0; i < RADIUS_SAMPLES && i < 2 * finer->node_count; i++) {
        int node = problem_first_site(finer) + random_below(random, problem_site_count(finer));
        int other = *neighbours_of(nearest, node);
        if (other != NO_NODE &&
            fits_in_group(grouping, totals_add(grouping->totals[node], grouping->totals[other])))
            gaps[count++] = (Keyed){separation(grouping, node, other), node};
    }
    sort_keyed(grouping->ruler->host, gaps, (size_t)count);
    return count > 0 ? gaps[count / 2].key : 0;
}

static void gather_group(Grouping *grouping, int leader, const int *candidates)
{
    int last = leader;
    for (; *candidates != NO_NODE; candidates++) {
        int member = *candidates;
        if (grouping->grouped[member])
            continue;
        double distance = separation(grouping, leader, member);
        if (distance > grouping->radius || distance >= grouping->ruler->ceiling / 2)
            continue;

        Totals added = grouping->totals[member];
        added.length += DETOUR_SHARE * distance;
        Totals joined = totals_add(grouping->totals[leader], added);
        bool required = grouping->required[member];
        if (!required && grouping->objective->price * added.prize < added.length) {
            grouping->grouped[member] = true;
        } else if (required ? grouping->required[leader] : fits_in_group(grouping, joined)) {
            grouping->grouped[member] = true;
            grouping->totals[leader] = joined;
            grouping->next_member[last] = member;
            last = member;
        }
    }
}

static Keyed *by_importance(const Grouping *grouping, Random *random)
{
    const Problem *finer = grouping->finer;
    Host *host = grouping->ruler->host;
    int sites = problem_site_count(finer);
    Keyed *order = HOST_NEW(host, Keyed, sites);
    for (int i = 0; i < sites; i++) {
        int node = problem_first_site(finer) + i;
        double importance = finer->prize[node] * (1 + random_unit(random) / 2);
        order[i] = (Keyed){grouping->required[node] ? -INFINITY : -importance, node};
        host_work(host, 4);
    }
    sort_keyed(host, order, (size_t)sites);
    return order;
}

Coarsening coarsen(const Ruler *ruler, const Problem *finer, const Neighbours *nearest,
                   const Objective *objective, Random *random)
{
    Host *host = ruler->host;
    int count = finer->node_count;
    Coarsening coarsening = {.finer = finer, .next_member = HOST_NEW(host, int, count)};
    Grouping grouping = {.ruler = ruler, .finer = finer, .objective = objective};
    grouping.next_member = coarsening.next_member;
    grouping.grouped = HOST_NEW(host, bool, count);
    grouping.required = HOST_NEW(host, bool, count);
    grouping.totals = HOST_NEW(host, Totals, count);
    bool *leads = HOST_NEW(host, bool, count);
    for (int node = 0; node < count; node++) {
        leads[node] = grouping.grouped[node] = node < problem_first_site(finer);
        grouping.required[node] = problem_requires(finer, node);
        grouping.totals[node] = (Totals){finer->prize[node], problem_service(finer, node)};
        grouping.next_member[node] = NO_NODE;
        host_work(host, 4);
    }
    grouping.radius = RADIUS_FACTOR * typical_gap(&grouping, nearest, random);

    Keyed *order = by_importance(&grouping, random);
    int leaders = problem_first_site(finer);
    for (int i = 0; i < problem_site_count(finer); i++) {
        int node = order[i].item;
        host_work(host, 50);
        if (grouping.grouped[node])
            continue;
        leads[node] = grouping.grouped[node] = true;
        leaders++;
        gather_group(&grouping, node, neighbours_of(nearest, node));
    }
    host_free(host, order);

    coarsening.leader = HOST_NEW(host, int, leaders);
    for (int node = 0, next = 0; node < count; node++)
        if (leads[node])
            coarsening.leader[next++] = node;
    Problem *coarse = &coarsening.problem;
    *coarse = problem_subset(host, finer, coarsening.leader, leaders);
    if (!coarse->service)
        coarse->service = HOST_NEW(host, double, leaders);
    for (int node = 0; node < leaders; node++) {
        coarse->prize[node] = grouping.totals[coarsening.leader[node]].prize;
        coarse->service[node] = grouping.totals[coarsening.leader[node]].length;
    }
    host_free(host, leads);
    host_free(host, grouping.totals);
    host_free(host, grouping.required);
    host_free(host, grouping.grouped);
    return coarsening;
}

/* Puts a member at the cheapest place in its group, which is the route's end from `begin` on. */
static void insert_member(const Ruler *ruler, const Problem *finer, Route *route, int begin,
                          int following, int member)
{
    Keyed best = {INFINITY, route->count};
    for (int slot = begin; slot <= route->count; slot++) {
        int before = route->nodes[slot - 1];
        int after = slot < route->count ? route->nodes[slot] : following;
        double detour = ruler_leg(ruler, finer, before, member) +
                        ruler_leg(ruler, finer, member, after) -
                        ruler_leg(ruler, finer, before, after);
        if (detour < best.key)
            best = (Keyed){detour, slot};
    }
    int *slot = route->nodes + best.item;
    memmove(slot + 1, slot, (size_t)(route->count++ - best.item) * sizeof(int));
    *slot = member;
    host_work(ruler->host, 60 + 4 * (uint64_t)finer->dimensions);
}

void coarsening_expand(const Ruler *ruler, const Coarsening *coarsening, const Route *route,
                       Route *target)
{
    target->count = 0;
    for (int i = 0; i < route->count; i++) {
        int leader = coarsening->leader[route->nodes[i]];
        int begin = target->count;
        target->nodes[target->count++] = leader;
        for (int member = coarsening->next_member[leader]; member != NO_NODE;
             member = coarsening->next_member[member])
            insert_member(ruler, coarsening->finer, target, begin,
                          coarsening->leader[route->nodes[i + 1]], member);
    }
}
