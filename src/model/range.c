#include "model/range.h"

#include "model/cover.h"

/* A length is the root of a sum of squares, here as in PostGIS. */
#define MAX_EXTENT 1e150
#define MIN_EXTENT 1e-140
#define MAX_TOTAL_PRIZE 1e307

static double widest_extent(Host *host, const Problem *problem)
{
    double widest = 0;
    for (int axis = 0; axis < problem->dimensions; axis++) {
        double low = problem_point(problem, START)[axis];
        double high = low;
        for (int node = 0; node < problem->node_count; node++) {
            double value = problem_point(problem, node)[axis];
            low = value < low ? value : low;
            high = value > high ? value : high;
            host_work(host, 2);
        }
        widest = fmax(widest, high - low);
    }
    return widest;
}

static void require_within(Host *host, const char *what, double value, double low, double high)
{
    if (value > high)
        host_fail(host, FAULT_RANGE, "%s is %g, above the limit of %g", what, value, high);
    if (value > 0 && value < low)
        host_fail(host, FAULT_RANGE, "%s is %g, below the limit of %g", what, value, low);
}

static void check_cover_range(Host *host, const Cover *cover)
{
    double largest = 0;
    double total_prize = 0;
    for (int dart = 0; dart < 2 * cover->link_count; dart++, host_work(host, 3))
        if (dart_cost(cover, dart) < INFINITY)
            largest = fmax(largest, dart_cost(cover, dart) / cover->cost_scale);
    for (int piece = 0; piece < cover->piece_count; piece++, host_work(host, 1))
        total_prize += cover->prize[piece];
    require_within(host, "the largest cost", largest, MIN_EXTENT, MAX_EXTENT);
    require_within(host, "the sum of the prizes", total_prize, 0, MAX_TOTAL_PRIZE);
}

void range_check(Host *host, const Problem *problem)
{
    if (problem->cover) {
        check_cover_range(host, problem->cover);
        return;
    }
    bool matrix = problem->space == SPACE_MATRIX || problem->space == SPACE_NETWORK;
    double extent = matrix ? problem_largest_cost(host, problem) : widest_extent(host, problem);
    require_within(host, matrix ? "the largest cost" : "the extent of the points", extent,
                   MIN_EXTENT, MAX_EXTENT);
    for (int number = 0; number < problem->vehicle_count; number++) {
        const Vehicle *vehicle = &problem->vehicles[number];
        require_within(host, "the longest leg divided by speed", extent / vehicle->speed,
                       MIN_EXTENT, MAX_EXTENT);
        require_within(host, "the start of a shift", fabs(vehicle->shift.open), 0, MAX_EXTENT);
        require_within(host, "the length of a break", vehicle->break_length, 0, MAX_EXTENT);
    }

    double total_prize = 0;
    for (int node = 0; node < problem->node_count; node++) {
        total_prize += problem->prize[node];
        require_within(host, "a service time", problem_service(problem, node), 0, MAX_EXTENT);
        host_work(host, 2);
    }
    require_within(host, "the sum of the prizes", total_prize, 0, MAX_TOTAL_PRIZE);
}
