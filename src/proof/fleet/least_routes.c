/*
 * Take visits, service time or a kind of load. A required row needs at least the least that any of
 * its sites needs, and where only some rows must be served, the smallest will do. The routes must
 * hold all that, so there are at least as many as it takes of the largest vehicles.
 */
#include "proof/fleet/least_routes.h"

#include "base/sort.h"
#include "model/fleet_limits.h"

/* Kinds of load count from 0. */
enum {
    BY_VISITS = -2,
    BY_SERVICE = -1
};

static double least_needed(const Unlocked *fleet, int kind)
{
    const Problem *problem = &fleet->problem;
    Keyed *needs = HOST_NEW(fleet->host, Keyed, fleet->row_count);
    int served = fleet->least_counted;
    for (int row = 0; row < fleet->row_count; row++) {
        needs[row].key = INFINITY;
        served += fleet->row_is_required[row];
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        double need = kind == BY_VISITS    ? 1
                      : kind == BY_SERVICE ? problem_service(problem, site)
                                           : problem_demand(problem, site, kind);
        if (fleet->row_counts[fleet->row[site]])
            needs[fleet->row[site]].key = fmin(needs[fleet->row[site]].key, need);
        host_work(fleet->host, 8);
    }
    if (fleet->least_counted > 0)
        sort_keyed(fleet->host, needs, (size_t)fleet->row_count);
    double total = 0;
    for (int row = 0; served > 0; row++) {
        total += needs[row].key < INFINITY ? needs[row].key : 0;
        served -= needs[row].key < INFINITY;
    }
    host_free(fleet->host, needs);
    return total;
}

static int vehicles_to_hold(const Unlocked *fleet, int kind, double needed)
{
    const Problem *problem = &fleet->problem;
    Keyed *largest = HOST_NEW(fleet->host, Keyed, problem->vehicle_count);
    for (int number = 0; number < problem->vehicle_count; number++) {
        const Vehicle *vehicle = &problem->vehicles[number];
        double room = kind == BY_VISITS ? vehicle->max_stops
                      : kind == BY_SERVICE
                          ? fleet_working_time(problem, vehicle, fleet->clock_margin)
                          : vehicle->capacity[kind];
        largest[number].key = -fmax(0, fleet_loosen(problem, room));
    }
    sort_keyed(fleet->host, largest, (size_t)problem->vehicle_count);
    int count = 0;
    for (double room = 0; count < problem->vehicle_count && fleet_loosen(problem, room) < needed;)
        room -= largest[count++].key;
    host_free(fleet->host, largest);
    return count;
}

int least_routes_count(const Unlocked *fleet)
{
    int most = 0;
    for (int kind = BY_VISITS; kind < fleet->problem.load_count; kind++) {
        int count = vehicles_to_hold(fleet, kind, least_needed(fleet, kind));
        most = count > most ? count : most;
    }
    return most;
}
