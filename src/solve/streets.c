/* What comes before and after a solve on streets. */
#include "solve/streets.h"

#include <assert.h>

#include "base/decimal.h"
#include "model/restate.h"
#include "network/greedy_walk.h"
#include "solve/schedule.h"

/*
 * Shares of the time that is left. The costs are first measured as in the default call. If that
 * takes too long, they are measured again, and only as precisely as the time allows.
 */
#define WALK_SHARE 0.25
#define DEFAULT_COSTS_SHARE 0.6
#define ROUGH_COSTS_SHARE 0.75

/* Contraction takes as long as one search from each of this many nodes. */
#define SEARCHES_PER_CONTRACTION 80

/* Two sums of one path's costs, taken in other orders, differ by less than this share. */
#define SUM_TOLERANCE 1e-9

/* Drawing a leg searches about this many sites' shares of the graph. */
#define SITES_PER_DRAWN_LEG 6

double streets_cost_scale(const Streets *streets)
{
    const StreetGraph *graph = street_graph_unruled(&streets->graph);
    double scale = streets->network.cost_scale;
    if (scale == 0)
        return 0;
    for (int i = 0; scale > 0 && i < graph->part_count; i++, host_work(streets->host, 10))
        for (int direction = FORWARD; direction <= BACKWARD; direction++)
            scale = decimal_scale(part_cost(graph, &graph->parts[i], direction), scale);
    return scale > 0 ? scale : SCALE_OF_CUT_DECIMALS;
}

static void walk_greedily(Run *run, double until)
{
    Streets *streets = run->state;
    streets->walk = solution_new(run->host, &streets->problem);
    streets->walk_length =
        greedy_walk(&streets->graph, streets->nodes,
                    &restate(run->host, &streets->problem, streets->cost_scale)->problem,
                    streets->sites.after, until, &streets->walk);
    run->deadline -= 2.0 * (double)streets->handover_ticks * streets->walk.count / TICKS_PER_SECOND;
}

/* The problem is left as it was if this is cut off. */
static void measure_costs(Streets *streets, double seconds)
{
    Problem problem = streets->problem;
    streets->costs =
        street_costs(&streets->graph, streets->nodes, &problem, streets->method, seconds);
    streets->problem = problem;
    streets->has_costs = true;
}

static void measure_without_limit(void *streets)
{
    measure_costs(streets, INFINITY);
}

static void default_costs(Run *run, double until)
{
    (void)until;
    Host *host = run->host;
    /* The work so far depends on the order of the rows, and what follows must not. */
    host_restart_count(host);
    host_cut_off_at(host, host_elapsed(host) + DEFAULT_COSTS_SHARE * schedule_seconds_left(run));
    Fault fault = host_try(host, measure_without_limit, run->state);
    if (fault != FAULT_NONE && fault != FAULT_TIME)
        host_rethrow(host, fault);
}

static void rough_costs(Run *run, double until)
{
    (void)until;
    const Streets *streets = run->state;
    double seconds = ROUGH_COSTS_SHARE * schedule_seconds_left(run);
    double least =
        streets->problem.is_fleet ? schedule_first_effort(streets->problem.node_count) : 0;
    if (seconds > least)
        host_follow_real_time(run->host);
    measure_costs(run->state, fmax(seconds, least));
}

static bool may_need_walk(const Run *run)
{
    const Streets *streets = run->state;
    return has_deadline(run) && !streets->problem.is_fleet;
}

static bool costs_fit(const Run *run)
{
    const Streets *streets = run->state;
    double searches = fmin(streets->problem.node_count, SEARCHES_PER_CONTRACTION);
    return searches * streets->graph.digraphs->vertex_count * SETTLE_TICKS / TICKS_PER_SECOND <
           DEFAULT_COSTS_SHARE * schedule_seconds_left(run);
}

static bool route_lacks_costs(const Run *run)
{
    const Streets *streets = run->state;
    return !streets->has_costs && !streets->problem.is_fleet;
}

/* A fleet has no first plan without costs, so it waits for them. */
static bool fleet_lacks_costs(const Run *run)
{
    const Streets *streets = run->state;
    return !streets->has_costs && streets->problem.is_fleet;
}

static double walk_work(const Run *run)
{
    const Streets *streets = run->state;
    return fmax(schedule_first_effort(streets->graph.digraphs->vertex_count),
                WALK_SHARE * schedule_seconds_left(run));
}

/* clang-format off */
static const Stage cost_stages[] = {
    /* kind       stage          when               effort     share */
    {STAGE_FIRST, walk_greedily, may_need_walk,     walk_work, 0},
    {STAGE_MAIN,  default_costs, costs_fit,         NULL,      0},
    {STAGE_MAIN,  rough_costs,   route_lacks_costs, NULL,      0},
    {STAGE_FIRST, rough_costs,   fleet_lacks_costs, NULL,      0},
    {0}};
/* clang-format on */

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
    assert(problem->goal != GOAL_QUOTA);
    host_begin_stage(host, "street graph");
    streets->graph = street_graph_new(&streets->network, problem, streets->places);
    streets->cost_scale = streets_cost_scale(streets);
    streets->drawing = drawing_new(&streets->graph);
    streets->sites = street_sites_choose(&streets->graph, problem, streets->points);
    streets->problem = streets->sites.problem;
    streets->nodes = streets->sites.nodes;
    double drawn_share = fmin(SITES_PER_DRAWN_LEG / (double)streets->problem.node_count, 1);
    streets->handover_ticks =
        streets->options->handover_ticks +
        (uint64_t)(SETTLE_TICKS * drawn_share * streets->graph.digraphs->vertex_count);

    host_begin_stage(host, "shortest paths");
    schedule_run(&(Run){host, NULL, streets->options, deadline, .state = streets}, cost_stages);
    if (problem->is_fleet)
        share_space(streets, problem);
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
