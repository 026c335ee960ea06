#include "proof/flow/dual.h"

#include <assert.h>
#include <float.h>

#include "base/heap.h"

/* Costs here are summed in another order than in the labels. This is far more than that changes. */
#define COST_MARGIN 1e-8

/*
 * While reduced costs are not negative, no way to pass a chain is worth more than one of the first
 * seven. The last two only push the potentials towards that.
 */
const int passings[STATES - FIRST_PASSING][2] = {{1, 0}, {0, 1}, {1, 1}, {2, 0}, {0, 2},
                                                 {3, 0}, {0, 3}, {6, 0}, {0, 6}};

Dual dual_new(Host *host, const Problem *problem)
{
    Dual dual = {host, problem, .graph = problem_chains(host, problem)};
    dual.chains = HOST_NEW(host, ChainDual, dual.graph.chain_count);
    dual.junctions = HOST_NEW(host, JunctionDual, dual.graph.junction_count);
    return dual;
}

double dual_value_states(const Dual *dual, int chain, double *values)
{
    const Chain *street = &dual->graph.chains[chain];
    const ChainDual *own = &dual->chains[chain];
    const Variable(*paid)[PARITIES] = own->messages;
    values[UNUSED] = 0;
    values[FIRST_TRIP] = dual_profit_of(dual, street->trips[0]) - paid[0][NEVER].value;
    values[FIRST_TRIP + 1] = dual_profit_of(dual, street->trips[1]) - paid[1][NEVER].value;
    values[FIRST_TRIP + 2] =
        dual_profit_of(dual, street->trips[2]) - paid[0][NEVER].value - paid[1][NEVER].value;

    double rise = dual->junctions[street->ends[1]].potential.value -
                  dual->junctions[street->ends[0]].potential.value;
    double reduced[2] = {dual->multiplier.value * street->cost[0] - rise,
                         dual->multiplier.value * street->cost[1] + rise};
    double whole = dual_profit_of(dual, street->whole);
    double odd = whole - paid[0][ODD].value - paid[1][ODD].value + own->crossing_bonus;
    double even = whole - paid[0][EVEN].value - paid[1][EVEN].value + 2 * own->crossing_bonus;
    double *passing = values + FIRST_PASSING;
    for (int end = 0; end < 2; end++) {
        passing[end] = odd - reduced[end];
        passing[3 + end] = even - 2 * reduced[end];
        passing[5 + end] = odd + own->crossing_bonus - 3 * reduced[end];
        passing[7 + end] = even - 6 * reduced[end];
    }
    passing[2] = even - reduced[0] - reduced[1];

    bool closes_route = chain == chains_closing(&dual->graph);
    double best = -INFINITY;
    for (int state = 0; state < STATES; state++) {
        values[state] = closes_route && state != FIRST_PASSING ? -INFINITY : values[state];
        best = values[state] > best ? values[state] : best;
    }
    return best;
}

/*
 * Lowers potentials, by Dijkstra's algorithm, until no reduced cost is negative even by rounding.
 */
static void repair_potentials(Dual *dual)
{
    const Chains *graph = &dual->graph;
    Heap heap = heap_new(dual->host);
    for (int junction = 0; junction < graph->junction_count; junction++)
        heap_push(&heap, dual->junctions[junction].potential.value, junction);
    while (heap.count > 0) {
        Keyed top = heap_pop(&heap);
        if (top.key != dual->junctions[top.item].potential.value)
            continue;
        for (int i = graph->first[top.item]; i < graph->first[top.item + 1]; i++) {
            int end = graph->incident[i];
            const Chain *chain = &graph->chains[end / 2];
            double cost = dual->multiplier.value * chain->cost[end % 2] * (1 - COST_MARGIN);
            double most = fmax(top.key, nextafter(top.key + cost, -INFINITY));
            double *other = &dual->junctions[chain->ends[!(end % 2)]].potential.value;
            if (*other > most && end / 2 != chains_closing(graph))
                heap_push(&heap, *other = most, chain->ends[!(end % 2)]);
            host_work(dual->host, 25);
        }
    }
    host_free(dual->host, heap.entries);
}

/*
 * The junction's value if it is visited, by the parity of all passages there. Adds up magnitudes.
 */
static void value_junction(const Dual *dual, int junction, double *best, double *magnitude)
{
    const JunctionDual *own = &dual->junctions[junction];
    Gain gain = dual->graph.junctions[junction].own;
    best[NEVER] = dual_profit_of(dual, gain) - own->visit_penalty;
    best[ODD] = best[EVEN] = -INFINITY;
    *magnitude += gain.prize + own->visit_penalty;
    for (int i = dual->graph.first[junction]; i < dual->graph.first[junction + 1]; i++) {
        const Variable *paid = dual_messages_at(dual, dual->graph.incident[i]);
        double keeping = fmax(paid[NEVER].value, paid[EVEN].value);
        double odd = fmax(best[ODD] + keeping, fmax(best[NEVER], best[EVEN]) + paid[ODD].value);
        best[EVEN] = fmax(fmax(best[EVEN] + keeping, best[ODD] + paid[ODD].value),
                          best[NEVER] + paid[EVEN].value);
        best[ODD] = odd;
        best[NEVER] += paid[NEVER].value;
        *magnitude += fabs(paid[NEVER].value) + fabs(paid[ODD].value) + fabs(paid[EVEN].value) +
                      6 * fabs(own->potential.value);
        host_work(dual->host, 20);
    }
}

/* The most that a route gains by ending inside the chain, which it enters at this end. */
static double last_profit(const Dual *dual, int end)
{
    SiteRun span = dual->graph.chains[end / 2].sites;
    double best = 0;
    double profit = 0;
    for (int i = 0; i < span.count; i++, host_work(dual->host, 4)) {
        const ChainSite *site = &dual->graph.sites[span.first + (end % 2 ? span.count - 1 - i : i)];
        profit += fmax(0, site->prize - dual->multiplier.value * site->service);
        best = fmax(best, profit - dual->multiplier.value * site->from_end[end % 2]);
    }
    return best;
}

/*
 * What a route may gain over a closed one if its last junction is not the start. Both then have odd
 * parity, the potentials do not cancel, and the cuts around the last are crossed once.
 */
static double free_finish_gain(const Dual *dual, const double *rises, const double *odd_gains)
{
    const Chains *graph = &dual->graph;
    double *depth = HOST_NEW(dual->host, double, graph->junction_count);
    bool *seen = HOST_NEW(dual->host, bool, graph->junction_count);
    int *stack = HOST_NEW(dual->host, int, graph->junction_count);
    double best = 0;
    seen[stack[0] = graph->start] = true;
    for (int height = 1; height > 0;) {
        int last = stack[--height];
        double gain = last == graph->start
                          ? 0
                          : odd_gains[graph->start] + odd_gains[last] + depth[last] +
                                dual->junctions[graph->start].potential.value -
                                dual->junctions[last].potential.value;
        for (int i = graph->first[last]; i < graph->first[last + 1];
             i++, host_work(dual->host, 20)) {
            int end = graph->incident[i];
            int next = graph->chains[end / 2].ends[!(end % 2)];
            best = fmax(best, gain + last_profit(dual, end));
            if (!seen[next]) {
                seen[stack[height++] = next] = true;
                depth[next] = depth[last] + (end % 2 ? -rises[end / 2] : rises[end / 2]);
            }
        }
    }
    return best;
}

/* For assertions. */
__attribute__((unused)) static bool has_no_negative_reduced_cost(const Dual *dual, int index)
{
    const Chain *chain = &dual->graph.chains[index];
    double rise = dual->junctions[chain->ends[1]].potential.value -
                  dual->junctions[chain->ends[0]].potential.value;
    double multiplier = dual->multiplier.value;
    return !(multiplier > 0 &&
             (rise > multiplier * chain->cost[0] || -rise > multiplier * chain->cost[1]));
}

double dual_bound(Dual *dual, const double *rises)
{
    const Problem *problem = dual->problem;
    const Chains *graph = &dual->graph;
    chains_weigh(dual->host, &dual->graph, dual->multiplier.value);
    repair_potentials(dual);

    HostMark mark = host_mark(dual->host);
    double bound = problem->prize[START] + problem->prize[FINISH] +
                   dual->multiplier.value * problem_loose_budget(problem) * (1 + COST_MARGIN);
    double magnitude = bound;
    for (int chain = 0; chain < graph->chain_count; chain++, host_work(dual->host, 50)) {
        double values[STATES];
        assert(chain == chains_closing(graph) || has_no_negative_reduced_cost(dual, chain));
        bound += dual_value_states(dual, chain, values);
        magnitude += graph->chains[chain].whole.prize + 2 * dual->chains[chain].crossing_bonus;
    }
    double *odd_gains = HOST_NEW(dual->host, double, graph->junction_count);
    for (int junction = 0; junction < graph->junction_count; junction++) {
        double best[PARITIES];
        value_junction(dual, junction, best, &magnitude);
        bound += fmax(0, best[EVEN]);
        odd_gains[junction] = best[ODD] - fmax(0, best[EVEN]);
    }
    if (problem_has_free_finish(problem))
        bound += free_finish_gain(dual, rises, odd_gains);
    host_release(dual->host, mark);

    /* The magnitude has every variable in it, so a NaN anywhere makes the bound one. */
    double terms = 16.0 + problem->node_count + 4.0 * graph->chain_count + graph->junction_count;
    return bound + 8 * terms * DBL_EPSILON * magnitude;
}
