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

/* The costs from the nearest start, or to the nearest finish. NULL if one of those is free. */
static const double *measure_reach(const StreetGraph *graph, const Problem *problem,
                                   Heading heading)
{
    int first = heading == OUTWARD ? START : FINISH;
    for (int node = first; node < problem_first_site(problem); node += 2)
        if (problem_is_free(problem, node))
            return NULL;
    Dijkstra search = dijkstra_new(graph->network->host, graph->digraphs->vertex_count);
    for (int node = first; node < problem_first_site(problem); node += 2)
        dijkstra_offer(&search, graph->vertex[node], 0, -1);
    dijkstra_finish(&search, &graph->digraphs[heading]);
    double *costs = search.cost;
    search.cost = NULL;
    dijkstra_free(&search);
    return costs;
}

typedef struct {
    const Problem *problem;
    const double *points;
} SiteOrder;

/* Of two points at one place the richer comes first, and then the one that lies farther west. */
static int compare_sites(const void *context, int a, int b)
{
    const SiteOrder *order = context;
    if (order->problem->prize[a] != order->problem->prize[b])
        return order->problem->prize[a] > order->problem->prize[b] ? -1 : 1;
    const double *first = order->points + 2 * (size_t)a;
    const double *second = order->points + 2 * (size_t)b;
    int axis = first[0] == second[0];
    return (first[axis] > second[axis]) - (first[axis] < second[axis]);
}

/*
 * A fleet has to answer for its required and planned sites, in reach or not, and keeps its order.
 */
static void choose_nodes(Streets *streets, const Problem *whole)
{
    const StreetGraph *graph = &streets->graph;
    const double *before = measure_reach(graph, whole, OUTWARD);
    streets->after = measure_reach(graph, whole, INWARD);
    double limit = street_travel_limit(whole);
    Keyed *sites = HOST_NEW(streets->host, Keyed, whole->node_count);
    int count = 0;
    for (int site = problem_first_site(whole); site < whole->node_count; site++) {
        int vertex = graph->vertex[site];
        double through = vertex == NO_VERTEX ? INFINITY
                                             : (before ? before[vertex] : 0) +
                                                   (streets->after ? streets->after[vertex] : 0);
        bool wanted = through < INFINITY && through <= limit;
        if (whole->is_fleet)
            wanted |= problem_requires(whole, site) ||
                      (whole->planned && whole->planned[site].vehicle != NO_VEHICLE);
        else
            wanted &= whole->prize[site] > 0 && through + problem_service(whole, site) <= limit;
        if (wanted)
            sites[count++] = (Keyed){vertex, site};
        host_work(streets->host, 20);
    }
    if (!whole->is_fleet)
        sort_keyed_then(streets->host, sites, (size_t)count, compare_sites,
                        &(SiteOrder){whole, streets->points});

    int terminals = problem_first_site(whole);
    streets->nodes = HOST_NEW(streets->host, int, terminals + count);
    for (int node = 0; node < terminals + count; node++, host_work(streets->host, 2))
        streets->nodes[node] = node < terminals ? node : sites[node - terminals].item;
    streets->problem = problem_subset(streets->host, whole, streets->nodes, terminals + count);
    host_free(streets->host, sites);
    host_free(streets->host, (void *)before);
}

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
            &streets->graph, streets->nodes, &streets->problem, streets->after,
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
    assert(problem->goal == GOAL_PRIZE);
    host_begin_stage(host, "street graph");
    streets->graph = street_graph_new(&streets->network, problem, streets->places);
    streets->drawing = drawing_new(&streets->graph);
    choose_nodes(streets, problem);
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
}
