#include "proof/columns/graph.h"

#include "model/fleet_limits.h"
#include "proof/columns/timelines.h"

/* Geodesics between all pairs of so many take a tenth of a second. Beyond it, chords stand in. */
#define MAX_GEODESIC_SITES 400

static bool takes_chords(const Problem *problem)
{
    return problem->space == SPACE_SPHEROID && problem_site_count(problem) > MAX_GEODESIC_SITES;
}

static void measure_distances(FleetGraph *graph)
{
    Host *host = graph->fleet->host;
    Problem bare = unlocked_bare(graph->fleet);
    int first = problem_first_site(&bare);
    bool by_chord = takes_chords(&bare);
    double *next = graph->distance = HOST_NEW(host, double, graph->site_count * graph->site_count);
    for (int from = first; from < bare.node_count; from++) {
        for (int to = first; to < bare.node_count; to++)
            *next++ = graph->fleet->row[from] == graph->fleet->row[to] ? INFINITY
                      : by_chord ? problem_leg_lower_bound(&bare, problem_chord(&bare, from, to))
                                 : problem_distance(&bare, from, to);
        host_work(host, (uint64_t)graph->site_count * (by_chord ? 10 : problem_leg_ticks(&bare)));
    }
}

static double share_of_unit(const Problem *problem, double limit)
{
    double share = 1 / fleet_loosen(problem, limit);
    return isnormal(share) && share > 0 ? share : 0;
}

static void furnish_class(const FleetGraph *graph, VehicleClass *vehicles)
{
    Host *host = graph->fleet->host;
    const Problem *problem = &graph->fleet->problem;
    const Vehicle *vehicle = &problem->vehicles[vehicles->first];
    double working_time = fleet_working_time(problem, vehicle, graph->fleet->clock_margin);
    if (vehicle->max_stops == 0)
        return;

    vehicles->speed = vehicle->speed;
    vehicles->per_unit[RESOURCE_TIME] = share_of_unit(problem, working_time);
    vehicles->per_unit[RESOURCE_TRAVEL] = share_of_unit(problem, vehicle->max_travel);
    vehicles->per_unit[RESOURCE_LOAD] = share_of_unit(problem, vehicle->capacity[0]);
    vehicles->per_unit[RESOURCE_STOPS] =
        vehicle->max_stops < graph->site_count ? share_of_unit(problem, vehicle->max_stops) : 0;
    vehicles->first_leg = HOST_NEW(host, double, graph->site_count);
    vehicles->last_leg = HOST_NEW(host, double, graph->site_count);
    for (int site = 0; site < graph->site_count; site++) {
        int node = problem_first_site(problem) + site;
        vehicles->first_leg[site] = problem_distance(problem, 2 * vehicles->first + START, node);
        vehicles->last_leg[site] = problem_distance(problem, node, 2 * vehicles->first + FINISH);
        host_work(host, 2 * problem_leg_ticks(problem));
    }
    timelines_build(graph, vehicles);
}

FleetGraph *fleet_graph_new(const Unlocked *fleet, double seconds)
{
    Host *host = fleet->host;
    const Problem *problem = &fleet->problem;
    int count = problem_site_count(problem);
    if (count == 0)
        return NULL;
    FleetGraph *graph = HOST_NEW(host, FleetGraph, 1);
    *graph = (FleetGraph){.fleet = fleet,
                          .site_count = count,
                          .row = fleet->row + problem_first_site(problem),
                          .classes = HOST_NEW(host, VehicleClass, problem->vehicle_count),
                          .class_of = problem_vehicle_classes(host, problem)};
    for (int number = 0; number < problem->vehicle_count; number++) {
        int first = graph->class_of[number];
        graph->class_of[number] = first == number ? graph->class_count++ : graph->class_of[first];
        graph->classes[graph->class_of[number]].first = first;
        graph->classes[graph->class_of[number]].size++;
    }

    double pair_ticks =
        (takes_chords(problem) ? 10 : problem_leg_ticks(problem)) + 10.0 * graph->class_count;
    if (pair_ticks * count * count > seconds * TICKS_PER_SECOND)
        return NULL;
    measure_distances(graph);
    for (int i = 0; i < graph->class_count; i++)
        furnish_class(graph, &graph->classes[i]);
    return graph;
}
