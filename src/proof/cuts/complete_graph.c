#include "proof/cuts/complete_graph.h"

#include "base/sort.h"
#include "proof/route_reach.h"
#include "proof/lagrangian.h"

/* Each edge is tested against the reach of each path, so with more paths we skip that test. */
#define MAX_REACHED_PATHS 16

/* Scales stay this far inside the exponents of a double. */
#define MAX_SCALE_EXPONENT 1000

double complete_graph_leg_lower_bound(const CompleteGraph *graph, int from, int to)
{
    const Problem *problem = &graph->problem;
    if (problem->space != SPACE_SPHEROID || from < graph->terminals || to < graph->terminals)
        return problem_leg(problem, from, to);
    return problem_leg_lower_bound(problem, problem_chord(problem, from, to));
}

double complete_graph_distance(const CompleteGraph *graph, int a, int b)
{
    const Problem *problem = &graph->problem;
    if (problem_has_free_finish(problem) && (a == FINISH || b == FINISH))
        return INFINITY;
    if (problem->space != SPACE_MATRIX)
        return problem_chord(problem, a, b) / problem_speed(problem);
    double there = problem_leg(problem, a, b);
    double back = problem_leg(problem, b, a);
    return isinf(there + back) ? fmin(there, back) : (there + back) / 2;
}

uint64_t complete_graph_distance_ticks(const Problem *problem)
{
    return problem->space == SPACE_MATRIX ? 20 : 4 + (uint64_t)problem->dimensions;
}

static bool fits(const CompleteGraph *graph, int from, int to, double cost)
{
    const Problem *problem = &graph->problem;
    if ((from < graph->terminals && from % 2 == FINISH) ||
        (to < graph->terminals && to % 2 == START))
        return false;
    double between = problem_service(problem, from) + cost + problem_service(problem, to);
    for (int vehicle = 0; graph->reaches && vehicle < problem->vehicle_count; vehicle++)
        if (graph->reaches[vehicle].before[from] + between + graph->reaches[vehicle].after[to] <=
            graph->limit)
            return true;
    return !graph->reaches;
}

bool complete_graph_admits(const CompleteGraph *graph, int from, int to, double cost)
{
    if (from == to || isinf(cost))
        return false;
    if (from < graph->terminals && to < graph->terminals)
        return graph->terminals > 2 && from / 2 == to / 2;
    return fits(graph, from, to, cost) || (graph->in_port == OUT && fits(graph, to, from, cost));
}

/* Prim's algorithm from the terminals. Each single-linkage cluster is a run of its order. */
static void span(const CompleteGraph *graph, int *order, int *parent, Keyed *nearest)
{
    Host *host = graph->host;
    double *gap = HOST_NEW(host, double, graph->count);
    for (int node = 0; node < graph->count; node++) {
        order[node] = node;
        parent[node] = -1;
        gap[node] = INFINITY;
    }
    for (int i = 0; i < graph->count * COMPLETE_GRAPH_NEIGHBOURS; i++)
        nearest[i] = (Keyed){INFINITY, -1};

    for (int done = 1; done < graph->count; done++) {
        int last = order[done - 1];
        int next = done;
        for (int i = done; i < graph->count; i++) {
            int node = order[i];
            double distance = complete_graph_distance(graph, last, node);
            keep_least(nearest + last * COMPLETE_GRAPH_NEIGHBOURS, COMPLETE_GRAPH_NEIGHBOURS,
                       COMPLETE_GRAPH_NEIGHBOURS, (Keyed){distance, node});
            keep_least(nearest + node * COMPLETE_GRAPH_NEIGHBOURS, COMPLETE_GRAPH_NEIGHBOURS,
                       COMPLETE_GRAPH_NEIGHBOURS, (Keyed){distance, last});
            if (distance < gap[node]) {
                gap[node] = distance;
                parent[node] = last;
            }
            if (done >= graph->terminals && gap[node] < gap[order[next]])
                next = i;
        }
        host_work(host, (uint64_t)(graph->count - done) *
                            (complete_graph_distance_ticks(&graph->problem) + 2));
        int chosen = order[next];
        order[next] = order[done];
        order[done] = chosen;
    }
    host_free(host, gap);
}

static void put_in_order(CompleteGraph *graph)
{
    Host *host = graph->host;
    int count = graph->count;
    int *original = HOST_NEW(host, int, count);
    graph->parent = HOST_NEW(host, int, count);
    graph->neighbours = HOST_NEW(host, int, count *COMPLETE_GRAPH_NEIGHBOURS);

    HostMark mark = host_mark(host);
    int *order = HOST_NEW(host, int, count);
    int *parent = HOST_NEW(host, int, count);
    int *rank = HOST_NEW(host, int, count);
    Keyed *nearest = HOST_NEW(host, Keyed, count * COMPLETE_GRAPH_NEIGHBOURS);
    span(graph, order, parent, nearest);
    for (int i = 0; i < count; i++)
        rank[order[i]] = i;
    for (int i = 0; i < count; i++) {
        original[i] = graph->original[order[i]];
        graph->parent[i] = parent[order[i]] < 0 ? -1 : rank[parent[order[i]]];
        for (int k = 0; k < COMPLETE_GRAPH_NEIGHBOURS; k++) {
            int other = nearest[order[i] * COMPLETE_GRAPH_NEIGHBOURS + k].item;
            graph->neighbours[i * COMPLETE_GRAPH_NEIGHBOURS + k] = other < 0 ? -1 : rank[other];
        }
    }
    host_release(host, mark);
    graph->original = original;
    graph->problem = problem_subset(host, graph->incumbent->problem, original, count);
}

/* Returns more than any route costs, to stand in for a budget that is infinite or nearly so. */
static double ample_budget(const CompleteGraph *graph)
{
    const Problem *problem = &graph->problem;
    int sources = problem->space == SPACE_MATRIX ? graph->count : 1;
    double longest = 0;
    for (int from = 0; from < sources && longest * graph->count < graph->limit; from++) {
        for (int to = 0; to < graph->count; to++) {
            double leg = problem_leg(problem, from, to);
            longest = isfinite(leg) ? fmax(longest, leg) : longest;
            host_work(graph->host, problem_leg_ticks(problem));
        }
    }
    /* In space no leg is longer than the way through the start, but for rounding. */
    double leg = 4 * longest + (problem->round_legs ? problem_cost_of(problem, 2) : 0);
    double sum = 0;
    for (int node = 0; node < graph->count; node++)
        sum += leg + 2 * problem_service(problem, node);
    return sum;
}

static double scale_for(double mean)
{
    int exponent = 0;
    (void)frexp(mean, &exponent);
    return ldexp(1, (int)fmin(fmax(-exponent, -MAX_SCALE_EXPONENT), MAX_SCALE_EXPONENT));
}

static void choose_scales(CompleteGraph *graph)
{
    const Incumbent *incumbent = graph->incumbent;
    double total = 0;
    for (int node = graph->terminals; node < graph->count; node++)
        total += incumbent->problem->prize[graph->original[node]];
    graph->prize_scale = scale_for(total / graph->count);
    graph->cost_scale =
        scale_for(graph->limit / (incumbent->found ? incumbent->solution.count : graph->count));
}

/* Lists the nodes in reach. Returns the least length of a route through each node. */
static const double *select_nodes(CompleteGraph *graph)
{
    const Problem *whole = graph->incumbent->problem;
    const double *least_lengths = route_reach_lengths(graph->host, whole);
    for (int node = 0; node < whole->node_count; node++) {
        if (problem_is_mandatory(whole, node) || least_lengths[node] <= graph->limit)
            graph->original[graph->count++] = node;
        host_work(graph->host, 3);
    }
    return least_lengths;
}

static void measure_reaches(CompleteGraph *graph, const double *least_lengths)
{
    Host *host = graph->host;
    const Problem *problem = &graph->problem;
    graph->least_lengths = HOST_NEW(host, double, graph->count);
    for (int node = 0; node < graph->count; node++)
        graph->least_lengths[node] = least_lengths[graph->original[node]];
    if (problem->vehicle_count > MAX_REACHED_PATHS)
        return;
    graph->reaches = HOST_NEW(host, Reach, problem->vehicle_count);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        graph->reaches[vehicle] = route_reach_of_path(host, problem, vehicle);
}

CompleteGraph *complete_graph_new(Incumbent *incumbent, int most_nodes)
{
    Host *host = incumbent->host;
    const Problem *whole = incumbent->problem;
    CompleteGraph *graph = HOST_NEW(host, CompleteGraph, 1);
    *graph = (CompleteGraph){.host = host,
                             .incumbent = incumbent,
                             .original = HOST_NEW(host, int, whole->node_count),
                             .terminals = problem_first_site(whole),
                             .in_port = whole->space == SPACE_MATRIX ? IN : OUT,
                             .round_trip = whole->vehicle_count == 1 &&
                                           !problem_has_free_finish(whole) &&
                                           problem_same_place(whole, START, FINISH),
                             .limit = route_reach_limit(incumbent)};
    const double *least_lengths = select_nodes(graph);
    if (graph->count > most_nodes)
        return NULL;

    graph->problem = problem_subset(host, whole, graph->original, graph->count);
    put_in_order(graph);
    measure_reaches(graph, least_lengths);
    graph->limit = fmin(graph->limit, ample_budget(graph));
    choose_scales(graph);
    return graph;
}
