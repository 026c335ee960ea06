/* The means of a plan, which set the scale of temperatures, penalties and the price of time. */
#include "search/fleet/step.h"

/*
 * In a step for prize, the time of a mean visit is worth this share of a mean prize. Time that is
 * saved can buy another visit anywhere on the route, but with windows it is mostly spent waiting.
 */
#define TIME_WEIGHT 0.25
#define TIMED_TIME_WEIGHT 0.03

/* Time that a full route saves buys nothing, but it keeps enough value to keep routes tidy. */
#define MIN_SCARCITY 0.02

/* A full route lacks time too if it has less left than this share of a mean visit. */
#define SPARE_SHARE 0.7

/* Scarcity moves only this share of the way at a time, because routes grow when time is cheap. */
#define SCARCITY_STEP 0.3

/* A good plan leaves about this share of its vehicles' capacity unused. */
#define UNUSABLE_CAPACITY 0.05

/* So many prizes are enough for a mean. */
#define SAMPLED_VISITS 200

static bool lacks_time(const Step *step, const SearchRoute *route)
{
    const Vehicle *vehicle = route->vehicle;
    const Totals *totals = &route->totals;
    int kind = step->fleet->tightest_load;
    double range = vehicle->max_travel - totals->distance;
    if (totals->mileage > 0)
        range = fmin(range, (vehicle->max_distance / totals->mileage - 1) * totals->distance);
    double spare = fmin(route->max_duration - route_busy(route), range * route->unit_time);
    bool is_full = route->count - 2 >= vehicle->max_stops ||
                   totals->load[kind] + step->mean_demand > vehicle->capacity[kind];
    return !is_full || spare < SPARE_SHARE * step->mean_time;
}

static void update_time_weight(Step *step)
{
    int used = 0;
    int lacking = 0;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        const SearchRoute *route = &step->plan->routes[vehicle];
        used += route->count > 2;
        lacking += route->count > 2 && lacks_time(step, route);
    }
    step->used_count = used;
    double share = used > 0 ? fmax((double)lacking / used, MIN_SCARCITY) : 1;
    step->scarcity *= pow(share / step->scarcity, SCARCITY_STEP);

    double looseness = step->fleet->looseness;
    double weight = looseness > LOOSE ? TIME_WEIGHT * looseness * looseness : TIMED_TIME_WEIGHT;
    step->time_weight = weight * step->scarcity * step->mean_prize / step->mean_time;
}

static void update_costs(Step *step)
{
    double running = 0;
    double inner = 0;
    double greatest = 0;
    double fixed = 0;
    double spare = 0;
    int kind = step->fleet->tightest_load;
    int legs = 0;
    int inner_legs = 0;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        const SearchRoute *route = &step->plan->routes[vehicle];
        const Totals *totals = &route->totals;
        if (route->count == 2 || totals->broken)
            continue;
        double travel = totals->distance * route->unit_time;
        double own = route->rates.distance * totals->distance +
                     route->rates.mileage * totals->mileage + route->rates.duration * travel;
        double ends = route->visits[0].leg + route->visits[route->count - 2].leg;
        running += own;
        fixed += route->rates.fixed;
        spare +=
            totals->load[kind] > 0
                ? 1 - totals->load[kind] / fmax(route->vehicle->capacity[kind], totals->load[kind])
                : 1;
        inner += totals->distance > 0 ? own * fmax(0, 1 - ends / totals->distance) : 0;
        greatest = fmax(greatest, totals->cost);
        legs += route->count - 1;
        inner_legs += route->count - 3;
    }
    step->greatest_route_cost = greatest > 0 ? greatest : step->greatest_route_cost;
    step->avoidable_cost =
        spare >= 1 + UNUSABLE_CAPACITY * step->used_count ? fixed / step->used_count : 0;
    step->mean_leg_cost = running > 0 ? running / legs : step->greatest_route_cost;
    step->inner_leg_cost = inner > 0 && inner_legs > 0 ? inner / inner_legs : step->mean_leg_cost;
}

void step_calibrate(Step *step)
{
    const Plan *plan = step->plan;
    int kind = step->fleet->tightest_load;
    double time = 0;
    double load = 0;
    double log_prize = 0;
    int legs = 0;
    int sampled = 0;
    int stride = 1 + plan->tally.visits / SAMPLED_VISITS;
    for (int vehicle = 0; vehicle < step->fleet->problem->vehicle_count; vehicle++) {
        const SearchRoute *route = &plan->routes[vehicle];
        if (route->count == 2 || route->totals.broken)
            continue;
        time += route_busy(route);
        load += route->vehicle->capacity[kind] < INFINITY ? route->totals.load[kind] : 0;
        legs += route->count - 1;
        for (int position = 1; position < route->count - 1; position += stride) {
            double prize = step->fleet->sites[route->visits[position].node].prize;
            log_prize += prize > 0 ? log(prize) : 0;
            sampled += prize > 0;
        }
    }
    host_work(step->fleet->host, 15 * (uint64_t)(sampled + step->fleet->problem->vehicle_count));

    /* A few huge prizes do not sway the geometric mean. */
    step->mean_prize = sampled > 0 ? exp(log_prize / sampled) : step->fleet->prizes.least;
    step->mean_time = time > 0 ? time / legs : step->mean_time;
    step->mean_demand = legs > 0 ? load / legs : 0;
    update_time_weight(step);
    update_costs(step);
}
