/*
 * Bounds that cost about as much as finding neighbours.
 *
 * Knapsack: give half of each leg to either end. A visited site then takes at least half of its two
 * shortest legs, and a terminal or the last site before a free finish half of its shortest.
 *
 * Detour: routes that collect a quota reach at least as far as the nearest sites that fill it.
 */
#include <float.h>

#include "proof/detour.h"
#include "proof/legs.h"
#include "proof/profit.h"
#include "proof/proof.h"
#include "proof/shadow.h"

#define SCAN_TICKS 2e7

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

static void prove_by_detour(Standing *standing)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    const double *costs = detour_costs(host, problem);
    Keyed *order = HOST_NEW(host, Keyed, problem->node_count);
    double missing = problem->quota;
    size_t count = 0;
    for (int node = 0; node < problem->node_count; node++) {
        if (node < problem_first_site(problem))
            missing -= problem->prize[node];
        else
            order[count++] = (Keyed){costs[node], node};
        host_work(host, 2);
    }
    sort_keyed(host, order, count);

    double cost = 0;
    double rounding = problem->node_count * DBL_EPSILON;
    for (size_t i = 0; i < count && missing > rounding * problem->quota; i++) {
        cost = order[i].key;
        missing -= problem->prize[order[i].item];
        host_work(host, 4);
    }

    standing_prove(standing, problem_least_measure(problem, cost));
}

void proof_quick(Standing *standing)
{
    const Problem *problem = standing->problem;
    if (isinf(standing->bound) || (problem->goal == GOAL_PRIZE && isinf(problem->budget)))
        return;
    HostMark mark = host_mark(standing->host);
    if (problem->goal == GOAL_QUOTA)
        prove_by_detour(standing);
    shadow_prove(standing);
    host_release(standing->host, mark);
    prove_by_knapsack(standing);
    host_release(standing->host, mark);
}
