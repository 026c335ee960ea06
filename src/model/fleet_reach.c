#include "model/fleet_reach.h"

#include <float.h>

#include "base/array.h"
#include "model/clock.h"
#include "model/features.h"
#include "model/reach.h"

/* After so much work, the sites that are still in doubt are kept. */
#define MAX_TICKS 4e8

Problem fleet_lone_vehicle(Host *host, const Problem *problem, int vehicle, const int *nodes,
                           int count)
{
    const Vehicle *own = &problem->vehicles[vehicle];
    Problem bare = problem_keep_only(host, problem, FEATURE_SERVICE);
    host_free(host, bare.vehicles);
    problem_set_vehicles(host, &bare, 1, vehicle_max_duration(own));
    bare.vehicles->speed = own->speed;
    bare.vehicles->free_finish = problem_is_free(problem, nodes[FINISH]);

    /* A tour's free finish lies at its start. */
    int *own_nodes = array_copy(host, nodes, (size_t)count, sizeof(int));
    own_nodes[FINISH] = nodes[bare.vehicles->free_finish ? START : FINISH];
    Problem lone = problem_subset(host, &bare, own_nodes, count);
    host_free(host, own_nodes);
    return lone;
}

/* No way to the site takes less time than `before`, and no way on from it less than `after`. */
static bool may_serve(const Problem *problem, int number, int site, double before, double after)
{
    const Vehicle *vehicle = &problem->vehicles[number];
    double service = problem_service(problem, site);
    if (!problem_allows(problem, number, site) || isinf(before + after) || vehicle->max_stops < 1 ||
        !problem_can_carry(problem, number, site))
        return false;

    /* Where a way by other sites may be shorter, these times include their services. */
    before = problem_least_measure(problem, before);
    after = problem_least_measure(problem, after);
    double range = problem_has_own_mileage(problem)
                       ? vehicle->max_travel
                       : fmin(vehicle->max_travel, vehicle->max_distance);
    if ((problem_is_metric(problem) || !problem->service) &&
        (before + after) * vehicle->speed > problem_loosen(problem, range))
        return false;

    double rounding = 4.0 * problem->node_count * DBL_EPSILON;
    double arrival = vehicle->shift.open + before;
    double start =
        clock_service_start(problem, site, arrival - rounding * (fabs(arrival) + before));
    double end = start + service + after;
    if (isinf(start) || end - rounding * (fabs(start) + service + after) > vehicle->shift.close)
        return false;

    /* A route may depart as late as a window lets it, and rounding grows with the instants. */
    double last = clock_latest_start(problem, site, vehicle->shift.close);
    double instants = fabs(arrival) + fabs(end) + (isfinite(last) ? fabs(last) : 0);
    return before + service + after - rounding * instants <=
           problem_loosen(problem, vehicle->budget);
}

static void mark_served(Host *host, const Problem *problem, int vehicle, bool *served)
{
    HostMark mark = host_mark(host);
    int *nodes = HOST_NEW(host, int, problem->node_count);
    int count = 0;
    nodes[count++] = 2 * vehicle + START;
    nodes[count++] = 2 * vehicle + FINISH;
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        if (!served[site] || !problem_is_metric(problem))
            nodes[count++] = site;
    host_work(host, 2 * (uint64_t)problem->node_count);

    Problem lone = fleet_lone_vehicle(host, problem, vehicle, nodes, count);
    Reach reach = reach_measure(host, &lone);
    for (int i = FINISH + 1; i < count; i++) {
        double before = problem->vehicles[vehicle].free_start ? 0 : reach.before[i];
        served[nodes[i]] |= may_serve(problem, vehicle, nodes[i], before, reach.after[i]);
        host_work(host, 40);
    }
    host_release(host, mark);
}

bool *fleet_reach(Host *host, const Problem *problem)
{
    bool *served = HOST_NEW(host, bool, problem->node_count);
    int *class_of = problem_vehicle_classes(host, problem);
    uint64_t began = host->ticks;
    int first_in_doubt = problem_first_site(problem);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        while (first_in_doubt < problem->node_count && served[first_in_doubt])
            first_in_doubt++;
        if (class_of[vehicle] != vehicle || first_in_doubt == problem->node_count)
            continue;
        if ((double)(host->ticks - began) < MAX_TICKS)
            mark_served(host, problem, vehicle, served);
        else
            for (int site = first_in_doubt; site < problem->node_count; site++)
                served[site] = true;
    }
    host_free(host, class_of);
    return served;
}
