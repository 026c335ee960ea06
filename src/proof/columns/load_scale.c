/*
 * Let site j take the share s_j of one of a vehicle's limits, so that a route's shares add up to 1
 * at most. For a whole number k, the weights floor(s_j (k + 0.999)) of a route add up to less than
 * k + 1, and so to k at most. The last thousandth is far more than rounding can add. A weight of 0
 * is raised to 1, and the capacity grows by as many such sites as one route can hold.
 *
 * Of all kinds of load and all k, the best is the one by which the sites fill the most vehicles.
 * The number of visits is a load too, in which every site weighs 1.
 */
#include "proof/columns/load_scale.h"

#include "model/fleet_limits.h"

#define ALMOST_ONE 0.999

/* Rounding down loses half a unit a visit, so this many units lose about 1% of the capacity. */
#define UNITS_PER_VISIT 50

/* A coarser scale, which is quicker, is taken if it loses no more than this. */
#define GOOD_ENOUGH 0.99

/* The completion bounds try every pair of sites for each unit. This takes about 50 ms. */
#define MAX_PAIR_UNITS 4e8
#define MAX_UNITS 1000

/* Load decides if it ends a route nearly as soon as time does. */
#define LOAD_PREFERENCE 1.3

/* Time hardly matters if it allows this many times as many visits as the load does. */
#define SPARE_TIME 2

/* On longer routes with windows, labels with two resources are too many. */
#define MAX_VISITS_WITH_WINDOWS 30

typedef struct {
    const FleetGraph *graph;
    const VehicleClass *vehicles;
    int allowed_count; /* of sites */
    int most_visits;   /* of a valid route */
    double *share;
} Shares;

static bool is_allowed(const Shares *shares, int site)
{
    return shares->vehicles->way_home[site] < INFINITY;
}

static void count_visits(Shares *shares)
{
    const Unlocked *fleet = shares->graph->fleet;
    const Problem *problem = &fleet->problem;
    const Vehicle *vehicle = &problem->vehicles[shares->vehicles->first];
    double least_service = INFINITY;
    for (int site = 0; site < shares->graph->site_count; site++) {
        if (!is_allowed(shares, site))
            continue;
        shares->allowed_count++;
        least_service =
            fmin(least_service, problem_service(problem, problem_first_site(problem) + site));
    }
    double most = fmin(fmin(shares->allowed_count, fleet->row_count), vehicle->max_stops);
    double time = fleet_loosen(problem, fleet_working_time(problem, vehicle, fleet->clock_margin));
    shares->most_visits = (int)fmax(1, least_service > 0 ? fmin(most, time / least_service) : most);
}

/* Writes the weights for this many units, and returns how many vehicles they fill. */
static double weigh(const Shares *shares, int units, LoadScale *scale)
{
    int weightless = 0;
    double total = 0;
    for (int site = 0; site < shares->graph->site_count; site++) {
        int weight = (int)(shares->share[site] * (units + ALMOST_ONE));
        weightless += weight == 0 && is_allowed(shares, site);
        total += weight;
        scale->weight[site] = weight > 0 ? weight : 1;
    }
    host_work(shares->graph->fleet->host, 2 * (uint64_t)shares->graph->site_count);
    scale->capacity = units + (weightless < shares->most_visits ? weightless : shares->most_visits);
    return total / scale->capacity;
}

/* Returns how many vehicles the shares fill. A kind below 0 stands for the visits. */
static double set_shares(Shares *shares, int kind)
{
    const Problem *problem = &shares->graph->fleet->problem;
    double total = 0;
    for (int site = 0; site < shares->graph->site_count; site++) {
        double share = kind < 0
                           ? 1.0 / shares->most_visits
                           : problem_demand(problem, problem_first_site(problem) + site, kind) *
                                 shares->vehicles->per_unit[RESOURCE_LOAD + kind];
        total += shares->share[site] = is_allowed(shares, site) ? fmin(share, 1) : 0;
    }
    return total;
}

/* Leaves the best weights in `scale`, and returns how many vehicles they fill. */
static double choose_weights(Shares *shares, LoadScale *scale)
{
    int sites = shares->graph->site_count;
    int best_kind = -1;
    int best_units = shares->most_visits;
    double most_filled = set_shares(shares, best_kind);
    for (int kind = 0; kind < shares->graph->fleet->problem.load_count; kind++) {
        double exact = set_shares(shares, kind);
        double most_units = fmin(fmin(MAX_UNITS, MAX_PAIR_UNITS / sites / sites),
                                 UNITS_PER_VISIT * shares->allowed_count / exact);
        for (int units = 1; units <= most_units && most_filled < GOOD_ENOUGH * exact; units++) {
            double filled = weigh(shares, units, scale);
            if (filled > most_filled) {
                most_filled = filled;
                best_kind = kind;
                best_units = units;
            }
        }
    }
    set_shares(shares, best_kind);
    return weigh(shares, best_units, scale);
}

/* About how many visits the vehicle's time and range allow, at the pace of the plan. */
static double visits_by_time(const FleetGraph *graph, const VehicleClass *vehicles)
{
    double travel = graph->plan.travel_per_visit;
    return 1 / fmax(vehicles->per_unit[RESOURCE_TIME] * (travel + graph->plan.service_per_visit),
                    vehicles->per_unit[RESOURCE_TRAVEL] * travel * vehicles->speed);
}

void load_scale_choose(const FleetGraph *graph, VehicleClass *vehicles)
{
    Host *host = graph->fleet->host;
    Shares shares = {graph, vehicles, .share = HOST_NEW(host, double, graph->site_count)};
    LoadScale scale = {.weight = HOST_NEW(host, int, graph->site_count)};
    count_visits(&shares);
    double by_load = shares.allowed_count / choose_weights(&shares, &scale);
    double by_time = visits_by_time(graph, vehicles);
    bool is_too_long = graph->fleet->problem.window_span && by_load > MAX_VISITS_WITH_WINDOWS;
    scale.has_time_to_spare = by_time > SPARE_TIME * by_load;
    host_free(host, shares.share);
    if (isinf(by_time) || (by_load <= LOAD_PREFERENCE * by_time && !is_too_long))
        vehicles->load = scale;
    else
        host_free(host, scale.weight);
}
