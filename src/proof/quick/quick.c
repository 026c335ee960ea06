/*
 * Bounds that cost about as much as finding neighbours.
 *
 * Knapsack: give half of each leg to either end. A visited site then takes at least half of its two
 * shortest legs, and a terminal or the last site before a free finish half of its shortest.
 *
 * Detour: routes that collect a quota reach at least as far as the nearest sites that fill it.
 */
#include <float.h>

#include "proof/route_reach.h"
#include "proof/legs.h"
#include "proof/lagrangian.h"
#include "proof/proof.h"
#include "proof/quick/projection.h"

/* The quick bound may take about as long as the search of a hundred points. */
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
static double critical_multiplier(Host *host, const Problem *problem, const Weight *weights)
{
    bool for_prize = problem->goal == GOAL_PRIZE;
    double room = for_prize ? problem_budget(problem) : problem->quota;
    Keyed *order = HOST_NEW(host, Keyed, problem->node_count);
    size_t count = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double multiplier = weights[node].passing / problem->prize[node];
        if (problem_is_mandatory(problem, node))
            room -= for_prize ? weights[node].passing : problem->prize[node];
        else if (isfinite(multiplier))
            order[count++] = (Keyed){multiplier, node};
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

/* No route has a larger multiplier * prize - length. INFINITY where that cannot be told. */
static double most_profit(Host *host, const Problem *problem, const Weight *weights,
                          double multiplier)
{
    double profit = 0;
    double ending_gain = 0;
    double magnitude = 0;
    for (int node = 0; node < problem->node_count; node++) {
        double scaled_prize = multiplier * problem->prize[node];
        double least = problem_is_mandatory(problem, node) ? -INFINITY : 0;
        double passing = fmax(least, scaled_prize - weights[node].passing);
        if (isinf(passing))
            return INFINITY;
        profit += passing;
        if (problem_has_free_finish(problem))
            ending_gain = fmax(ending_gain, scaled_prize - weights[node].ending - passing);
        magnitude += scaled_prize + fabs(passing);
        host_work(host, 6);
    }
    return profit + ending_gain + (problem->node_count + 8) * DBL_EPSILON * magnitude;
}

static void prove_by_knapsack(Incumbent *incumbent)
{
    Host *host = incumbent->host;
    const Weight *weights = weigh_nodes(host, incumbent->problem);
    double multiplier = critical_multiplier(host, incumbent->problem, weights);
    double profit = most_profit(host, incumbent->problem, weights, multiplier);
    double bound = profit_to_bound(incumbent->problem, multiplier, profit);
    if (bound_is_sound(multiplier, bound))
        incumbent_prove(incumbent, bound);
}

static void prove_by_detour(Incumbent *incumbent)
{
    Host *host = incumbent->host;
    const Problem *problem = incumbent->problem;
    const double *costs = route_reach_lengths(host, problem);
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

    incumbent_prove(incumbent, problem_least_measure(problem, cost));
}

static const Technique technique = {"knapsack bound",
                                    FEATURES_OF_TOURS | FEATURE_POOLED_BUDGET | FEATURE_NETWORK};

void proof_quick(Incumbent *incumbent)
{
    if (!technique_begin(incumbent->host, &technique, incumbent->problem))
        return;
    const Problem *problem = incumbent->problem;
    if (isinf(incumbent->bound) || (problem->goal == GOAL_PRIZE && isinf(problem_budget(problem))))
        return;
    HostMark mark = host_mark(incumbent->host);
    if (problem->goal == GOAL_QUOTA)
        prove_by_detour(incumbent);
    projection_prove(incumbent);
    host_release(incumbent->host, mark);
    host_begin_stage(incumbent->host, technique.name);
    prove_by_knapsack(incumbent);
    host_release(incumbent->host, mark);
}
