/* What comes before and after a solve on streets. */
#include "solve/streets.h"

#include <assert.h>

#include "network/greedy_walk.h"

/* Under a time limit: shares of what is left, for a first route and then for costs. */
#define WALK_SHARE 0.25
#define COSTS_SHARE 0.75

/* Two sums of one path's costs, taken in other orders, differ by less than this share. */
#define SUM_TOLERANCE 1e-9

/* Drawing a leg searches about this many sites' shares of the graph. */
#define SITES_PER_DRAWN_LEG 6

static void measure_costs(void *argument)
{
    Streets *streets = argument;
    streets->costs = street_costs(&streets->graph, streets->nodes, &streets->problem,
                                  streets->method, COSTS_SHARE * streets_seconds_left(streets));
}

/* False if time ran out. A fleet has no first route to fall back on, so it waits for its costs. */
static bool measure_in_time(Streets *streets)
{
    Host *host = streets->host;
    if (host->timed && !streets->problem.is_fleet) {
        streets->walk = solution_new(host, &streets->problem);
        host_poll(host);
        streets->walk_length = greedy_walk(
            &streets->graph, streets->nodes, &streets->problem, streets->sites.after,
            host_now(host) + WALK_SHARE * streets_seconds_left(streets), &streets->walk);
        host_enforce_time_limit(host, (double)host->ticks_per_stop * streets->walk.count /
                                          TICKS_PER_SECOND);
    }
    Fault fault = host_try(host, measure_costs, streets);
    host_relax_time_limit(host);
    if (fault != FAULT_NONE && fault != FAULT_TIME)
        host_rethrow(host, fault);
    return fault == FAULT_NONE;
}

static void share_space(const Streets *streets, Problem *whole)
{
    whole->space = streets->problem.space;
    whole->matrix = streets->problem.matrix;
    whole->mileage = streets->problem.mileage;
    whole->labels = streets->problem.labels;
    whole->vertex_count = streets->problem.vertex_count;
    whole->vertex = HOST_NEW(streets->host, int, whole->node_count);
    for (int node = 0; node < whole->node_count; node++, host_work(streets->host, 1))
        whole->vertex[node] = streets->costs.nowhere;
    for (int node = 0; node < streets->problem.node_count; node++, host_work(streets->host, 2))
        whole->vertex[streets->nodes[node]] = streets->problem.vertex[node];
}

void streets_measure(Streets *streets, Problem *problem, double deadline)
{
    Host *host = streets->host;
    host_set_deadline(host, deadline);
    assert(problem->goal != GOAL_QUOTA);
    host_begin_stage(host, "street graph");
    streets->graph = street_graph_new(&streets->network, problem, streets->places);
    streets->drawing = drawing_new(&streets->graph);
    streets->sites = street_sites_choose(&streets->graph, problem, streets->points);
    streets->problem = streets->sites.problem;
    streets->nodes = streets->sites.nodes;
    double drawn_share = fmin(SITES_PER_DRAWN_LEG / (double)streets->problem.node_count, 1);
    host->ticks_per_stop = streets->handover_ticks =
        streets->options->handover_ticks +
        (uint64_t)(SETTLE_TICKS * drawn_share * streets->graph.digraphs->vertex_count);

    /* The work so far depends on the order of the rows, and what follows must not. */
    host_restart_count(host);
    host_begin_stage(host, "shortest paths");
    streets->has_costs = measure_in_time(streets);
    if (problem->is_fleet)
        share_space(streets, problem);

    /* To wait for the costs and then return no plan would be the worst of both. */
    host->waits_for_prize = problem->is_fleet;
}

static void check_cost(const Streets *streets, double drawn, double claimed)
{
    if (!(fabs(drawn - claimed) <= SUM_TOLERANCE * claimed))
        host_fail(streets->host, FAULT_CHECK,
                  "the result failed its check: a line that costs %.17g, not %.17g", drawn,
                  claimed);
}

void streets_draw_route(Streets *streets, const Problem *problem, const Answer *answer)
{
    const int *nodes = answer->solution.nodes;
    double cost = 0;
    drawing_begin(&streets->drawing, START);
    for (int i = 1; i < answer->solution.count - problem_has_free_finish(problem); i++)
        cost += drawing_add_leg(&streets->drawing, nodes[i - 1], nodes[i]) +
                problem_service(problem, nodes[i]);
    drawing_end(&streets->drawing);
    check_cost(streets, cost, answer->length);
}

void streets_draw_leg(Streets *streets, const Problem *problem, int from, int to)
{
    drawing_begin(&streets->drawing, from);
    double cost = drawing_add_leg(&streets->drawing, from, to);
    drawing_end(&streets->drawing);
    check_cost(streets, cost, problem_distance(problem, from, to));
    if (streets->graph.lengths)
        check_cost(streets, streets->drawing.length, problem_mileage(problem, from, to));
}
