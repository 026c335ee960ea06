/*
 * Give each site a price such that no plan costs less than the prices of its visits and a constant.
 * Then no plan has more profit than the best choice of rows by prize less price. Two such lists are
 * tried, and both include the cost of the site's service.
 *
 * By legs: a visit pays for half of its site's two shortest legs, at the lowest rate of any
 * vehicle. The constant is the fixed cost of as many of the cheapest vehicles as the required rows
 * need.
 *
 * By trips (Haimovich and Rinnooy Kan, 1985): a route costs at least the fixed cost and the way to
 * any of its sites and on to the finish. So it also costs at least any weighted mean of those
 * trips, and the sites' shares of its capacity add up to 1 at most. A visit therefore pays its
 * share of its own trip. The ways are shortest paths, so the triangle inequality is not needed.
 *
 * Distance and mileage are charged apart, each by its own shortest legs or ways.
 */
#include "proof/fleet/prices.h"

#include <float.h>

#include "base/sort.h"
#include "model/fleet_limits.h"
#include "proof/fleet/half_legs.h"
#include "proof/fleet/least_routes.h"

/* Trips are measured for each class of vehicles, but not if that takes longer than this. */
#define MAX_TRIP_TICKS 2e8

static const Technique technique = {"prices of visits", FEATURES_OF_UNLOCKED | FEATURE_PROFIT};

/* Distance, and mileage where that has a matrix of its own. */
typedef struct {
    Problem bare[2];
    int count;
} Measures;

static Measures list_measures(const Unlocked *fleet)
{
    Measures measures = {{unlocked_bare(fleet)}, 1};
    if (fleet->problem.space == SPACE_MATRIX && problem_has_own_mileage(&fleet->problem)) {
        measures.bare[measures.count] = measures.bare[0];
        measures.bare[measures.count++].matrix = fleet->problem.mileage;
    }
    return measures;
}

static double rate_of(const Problem *problem, const Vehicle *vehicle, int measure)
{
    const Costs *costs = &vehicle->costs;
    if (measure > 0)
        return costs->per_distance;
    return (costs->per_time + costs->per_travel_time) / vehicle->speed +
           (problem_has_own_mileage(problem) ? 0 : costs->per_distance);
}

/* An infinite price means that no plan has the site. */
static void prove_at(const Unlocked *fleet, const double *price, double constant)
{
    const Problem *problem = &fleet->problem;
    Keyed *rows = HOST_NEW(fleet->host, Keyed, fleet->row_count);
    for (int row = 0; row < fleet->row_count; row++)
        rows[row] = (Keyed){INFINITY, row};
    double magnitude = fleet->incumbent->prizes.total + fabs(constant) + fabs(fleet->locked_cost);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        Keyed *loss = &rows[fleet->row[site]];
        loss->key = fmin(loss->key, price[site] - problem->prize[site]);
        host_work(fleet->host, 10);
    }
    if (fleet->least_counted > 0)
        sort_keyed(fleet->host, rows, (size_t)fleet->row_count);

    double bound = fleet->locked_prize - fleet->locked_cost - constant;
    for (int i = 0, counted = 0; i < fleet->row_count; i++) {
        int row = rows[i].item;
        bool is_needed = fleet->row_is_required[row] ||
                         (fleet->row_counts[row] && counted++ < fleet->least_counted);
        double loss = is_needed ? rows[i].key : fmin(0, rows[i].key);
        bound -= loss;
        magnitude += fabs(loss);
    }
    for (int number = 0; number < problem->vehicle_count; number++) {
        bound -= fmin(0, problem->vehicles[number].costs.fixed);
        magnitude -= fmin(0, problem->vehicles[number].costs.fixed);
    }
    bound += 8.0 * (problem->node_count + 8) * DBL_EPSILON * magnitude + DBL_MIN;
    if (isfinite(bound))
        incumbent_prove_profit(fleet->incumbent, fleet->incumbent->objective.required, bound);
    host_free(fleet->host, rows);
}

static double cheapest_fixed_costs(const Unlocked *fleet)
{
    const Problem *problem = &fleet->problem;
    Keyed *fixed = HOST_NEW(fleet->host, Keyed, problem->vehicle_count);
    for (int number = 0; number < problem->vehicle_count; number++)
        fixed[number].key = fmax(0, problem->vehicles[number].costs.fixed);
    sort_keyed(fleet->host, fixed, (size_t)problem->vehicle_count);
    double total = 0;
    for (int rank = least_routes_count(fleet) - 1; rank >= 0; rank--)
        total += fixed[rank].key;
    return total;
}

/* Adds the cost of each site's half legs to its price, and returns what free ends may save. */
static double charge_half_legs(const Unlocked *fleet, const Problem *bare, double rate,
                               double *price)
{
    HalfLegs *halves = half_legs_find(fleet->host, bare);
    for (int site = problem_first_site(bare); site < bare->node_count; site++) {
        /* A site may lack a leg because it has a free end in its place. */
        for (int i = 0; i < 2; i++) {
            halves[site].of[i] = halves[site].of[i] < INFINITY ? halves[site].of[i] : 0;
            price[site] += rate * halves[site].of[i];
        }
        host_work(fleet->host, 4);
    }
    return rate *
           fleet_loosen(bare, half_legs_spared(fleet->host, &fleet->problem, halves, INFINITY));
}

static void prove_by_legs(const Unlocked *fleet, const Measures *measures)
{
    const Problem *problem = &fleet->problem;
    double per_time = INFINITY;
    double rate[2] = {INFINITY, INFINITY};
    for (int number = 0; number < problem->vehicle_count; number++) {
        per_time = fmin(per_time, problem->vehicles[number].costs.per_time);
        for (int i = 0; i < measures->count; i++)
            rate[i] = fmin(rate[i], rate_of(problem, &problem->vehicles[number], i));
    }
    double *price = HOST_NEW(fleet->host, double, problem->node_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        price[site] = per_time * problem_service(problem, site);
    double constant = cheapest_fixed_costs(fleet);
    for (int i = 0; i < measures->count; i++)
        if (rate[i] > 0)
            constant -= charge_half_legs(fleet, &measures->bare[i], rate[i], price);
    prove_at(fleet, price, constant);
}

/* A kind below 0 stands for the visits. */
static double share_of(const Problem *problem, const Vehicle *vehicle, int kind, int site)
{
    double share = kind < 0 ? 1.0 / vehicle->max_stops
                            : problem_demand(problem, site, kind) /
                                  fleet_loosen(problem, vehicle->capacity[kind]);
    return share > 0 ? fmin(share, 1) : 0;
}

static int tightest_kind(Host *host, const Problem *problem, const Vehicle *vehicle)
{
    Keyed tightest = {0, -1};
    for (int kind = -1; kind < problem->load_count; kind++) {
        Keyed own = {0, kind};
        for (int site = problem_first_site(problem); site < problem->node_count; site++)
            own.key += share_of(problem, vehicle, kind, site);
        host_work(host, 4 * (uint64_t)problem->node_count);
        tightest = own.key > tightest.key ? own : tightest;
    }
    return tightest.item;
}

static void lower_to_trips(const Unlocked *fleet, const Measures *measures, int number,
                           double *price)
{
    Host *host = fleet->host;
    const Problem *problem = &fleet->problem;
    const Vehicle *vehicle = &problem->vehicles[number];
    HostMark mark = host_mark(host);
    int kind = tightest_kind(host, problem, vehicle);
    Reach ways[2];
    for (int i = 0; i < measures->count; i++)
        ways[i] = unlocked_ways(fleet, &measures->bare[i], number);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        int own = site - problem_first_site(problem);
        if (!problem_allows(problem, number, site) || !problem_can_carry(problem, number, site) ||
            isinf(ways[0].before[own] + ways[0].after[own]))
            continue;
        double trip = fmax(0, vehicle->costs.fixed);
        for (int i = 0; i < measures->count; i++)
            trip += rate_of(problem, vehicle, i) * (ways[i].before[own] + ways[i].after[own]);
        price[site] =
            fmin(price[site], share_of(problem, vehicle, kind, site) * fmin(trip, DBL_MAX) +
                                  vehicle->costs.per_time * problem_service(problem, site));
        host_work(host, 15);
    }
    host_release(host, mark);
}

static void prove_by_trips(const Unlocked *fleet, const Measures *measures)
{
    const Problem *problem = &fleet->problem;
    int *first_alike = problem_vehicle_classes(fleet->host, problem);
    int classes = 0;
    for (int number = 0; number < problem->vehicle_count; number++)
        classes += first_alike[number] == number;
    double ticks_per_site = 60 + 2 * (double)problem_leg_ticks(problem) +
                            (problem_is_metric(problem) ? 0 : 4.0 * problem->node_count);
    if (classes > 1 && ticks_per_site * classes * problem->node_count > MAX_TRIP_TICKS)
        return;

    double *price = HOST_NEW(fleet->host, double, problem->node_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        price[site] = INFINITY;
    for (int number = 0; number < problem->vehicle_count; number++)
        if (first_alike[number] == number && problem->vehicles[number].max_stops > 0)
            lower_to_trips(fleet, measures, number, price);
    prove_at(fleet, price, 0);
}

void prices_prove(const Unlocked *fleet)
{
    if (!technique_begin(fleet->host, &technique, &fleet->problem))
        return;
    HostMark mark = host_mark(fleet->host);
    Measures measures = list_measures(fleet);
    prove_by_legs(fleet, &measures);
    prove_by_trips(fleet, &measures);
    host_release(fleet->host, mark);
}
