/*
 * Bounds that cost about as much as finding neighbours.
 *
 * Knapsack: give half of each leg to either end. A visited site then takes at least half of its two
 * shortest legs, and a terminal or the last site before a free finish half of its shortest.
 *
 * Detour: routes that collect a quota reach at least as far as the nearest sites that fill it.
 */
#include <float.h>

#include "proof/legs.h"
#include "proof/profit.h"
#include "proof/proof.h"

#define SCAN_TICKS 2e7
#define DETOUR_TICKS 3e8

/* The least that a node adds to a route's length. */
typedef struct {
    double passing, ending;
} Weight;

static Weight *weigh_nodes(Host *host, const Problem *problem)
{
    Weight *weights = HOST_NEW(host, Weight, problem->node_count);
    for (int node = 0; node < problem->node_count; node++)
        weights[node].passing = weights[node].ending = problem_service(problem, node);
    if (!legs_are_searchable(problem))
        return weights;

    Legs legs = legs_new(host, problem, SCAN_TICKS);
    for (int slot = 0; slot < legs.count; slot++) {
        Keyed nearest[2] = {{INFINITY, 0}, {INFINITY, 0}};
        legs_nearest(&legs, slot, 2, nearest);
        Weight *weight = &weights[legs.node[slot]];
        weight->passing += nearest[0].key / 2;
        if (legs.node[slot] >= problem_first_site(problem)) {
            weight->ending = weight->passing;
            weight->passing += nearest[1].key / 2;
        }
    }
    return weights;
}

/* The length for each prize of the site at which the greedy knapsack is full; 0 if it never is. */
static double critical_price(Host *host, const Problem *problem, const Weight *weights)
{
    bool for_prize = problem->goal == GOAL_PRIZE;
    double room = for_prize ? problem->budget : problem->quota;
    Keyed *order = HOST_NEW(host, Keyed, problem->node_count);
    size_t count = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double price = weights[node].passing / problem->prize[node];
        if (is_forced(problem, node))
            room -= for_prize ? weights[node].passing : problem->prize[node];
        else if (isfinite(price))
            order[count++] = (Keyed){price, node};
        host_work(host, 4);
    }
    sort_keyed(host, order, count);

    for (size_t i = 0; i < count; i++) {
        int node = order[i].item;
        room -= for_prize ? weights[node].passing : problem->prize[node];
        if (order[i].key > 0 && (for_prize ? room < 0 : room <= 0))
            return order[i].key;
        host_work(host, 4);
    }
    return 0;
}

/* No route has a larger price * prize - length. INFINITY where that cannot be told. */
static double most_profit(Host *host, const Problem *problem, const Weight *weights, double price)
{
    double profit = 0;
    double ending_gain = 0;
    double magnitude = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double worth = price * problem->prize[node];
        double least = is_forced(problem, node) ? -INFINITY : 0;
        double passing = fmax(least, worth - weights[node].passing);
        if (isinf(passing))
            return INFINITY;
        profit += passing;
        if (problem->free_finish)
            ending_gain = fmax(ending_gain, worth - weights[node].ending - passing);
        magnitude += worth + fabs(passing);
        host_work(host, 6);
    }
    return profit + ending_gain + (problem->node_count + 8) * DBL_EPSILON * magnitude;
}

static void prove_by_knapsack(Standing *standing)
{
    Host *host = standing->host;
    const Weight *weights = weigh_nodes(host, standing->problem);
    double price = critical_price(host, standing->problem, weights);
    double profit = most_profit(host, standing->problem, weights, price);
    double bound = profit_to_bound(standing->problem, price, profit);
    if (bound_is_sound(price, bound))
        standing_prove(standing, bound);
}

static double chord_floor(const Problem *problem, int from, int to)
{
    if (problem->free_finish && to == FINISH)
        return 0;
    return problem_leg_floor(problem, problem_chord(problem, from, to));
}

static void prove_by_detour(Standing *standing)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    int first_site = problem_first_site(problem);
    size_t count = (size_t)problem_site_count(problem);
    double pair_ticks = 4.0 * (5 + problem->dimensions);
    if (problem->path_count > 1 && pair_ticks * problem->path_count * (double)count > DETOUR_TICKS)
        return;

    double straight = 0;
    double missing = problem->quota;
    for (int start = 0; start < first_site; start += 2) {
        straight += chord_floor(problem, start, start + 1);
        missing -= problem->prize[start] + problem->prize[start + 1];
    }
    Keyed *detours = HOST_NEW(host, Keyed, count);
    for (int site = first_site; site < problem->node_count; site++) {
        double least = INFINITY;
        for (int start = 0; start < first_site; start += 2)
            least = fmin(least, chord_floor(problem, start, site) +
                                    chord_floor(problem, site, start + 1) -
                                    chord_floor(problem, start, start + 1));
        detours[site - first_site] = (Keyed){least, site};
        host_work(host, (uint64_t)(pair_ticks * problem->path_count));
    }
    sort_keyed(host, detours, count);

    double detour = 0;
    double rounding = problem->node_count * DBL_EPSILON;
    for (size_t i = 0; i < count && missing > rounding * problem->quota; i++) {
        detour = detours[i].key;
        missing -= problem->prize[detours[i].item];
        host_work(host, 4);
    }

    /* Measured legs break the triangle inequality by no more than a budget is loosened. */
    Problem held = *problem;
    held.budget = straight + detour;
    standing_prove(standing, held.budget - (problem_loose_budget(&held) - held.budget));
}

void proof_quick(Standing *standing)
{
    const Problem *problem = standing->problem;
    if (isinf(standing->bound) || (problem->goal == GOAL_PRIZE && isinf(problem->budget)))
        return;
    HostMark mark = host_mark(standing->host);
    if (problem->goal == GOAL_QUOTA)
        prove_by_detour(standing);
    prove_by_knapsack(standing);
    host_release(standing->host, mark);
}
