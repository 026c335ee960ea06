/*
 * The evaluator decides what an insertion costs and whether it is valid. It takes a pass over the
 * route, so each position is first tested in constant time, against limits that any valid route
 * keeps: its loads, its range, and the earliest and latest times of a route without its break.
 */
#include "solve/insertions.h"

#include <assert.h>
#include <string.h>

#include "model/clock.h"
#include "model/evaluate.h"
#include "model/restate.h"

/* Covers the rounding of sums that are added in another order than the evaluator's. */
#define MARGIN 1e-9

typedef struct {
    Route route;
    int first; /* its position in the solution */
    double cost, distance, service;
    Loads load;
} PlannedRoute;

struct Insertions {
    Host *host;
    const Problem *problem;
    PlannedRoute *routes;
    int route_count;

    /* For each position in the solution. */
    double *leg;      /* the distance from the node before */
    double *earliest; /* departure from the node */
    double *latest;   /* arrival at it */
    int *trial;
};

static void time_route(Insertions *insertions, PlannedRoute *planned)
{
    const Problem *problem = insertions->problem;
    const int *nodes = planned->route.nodes;
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(planned->route)];
    double *leg = insertions->leg + planned->first,
           *earliest = insertions->earliest + planned->first;
    double *latest = insertions->latest + planned->first;
    int last = planned->route.count - 1;
    earliest[0] = vehicle->shift.open;
    for (int i = 1; i <= last; i++) {
        leg[i] = last > 1 ? problem_distance(problem, nodes[i - 1], nodes[i]) : 0;
        earliest[i] =
            clock_after_visit(problem, nodes[i], earliest[i - 1], leg[i] / vehicle->speed);
        planned->distance += leg[i];
        planned->service += problem_service(problem, nodes[i]);
        for (int kind = 0; i < last && kind < problem->load_count; kind++)
            planned->load[kind] += problem_demand(problem, nodes[i], kind);
        host_work(insertions->host, problem_leg_ticks(problem));
    }
    latest[last] = vehicle->shift.close;
    for (int i = last - 1; i > 0; i--) {
        double start =
            latest[i + 1] - leg[i + 1] / vehicle->speed - problem_service(problem, nodes[i]);
        latest[i] = clock_latest_start(problem, nodes[i], start + MARGIN * fabs(earliest[i + 1]));
    }
}

Insertions *insertions_new(Host *host, const Problem *given, const Solution *solution)
{
    const Problem *problem = &restate(host, given, 0)->problem;
    Insertions *insertions = HOST_NEW(host, Insertions, 1);
    *insertions = (Insertions){host,
                               problem,
                               HOST_NEW(host, PlannedRoute, problem->vehicle_count),
                               .leg = HOST_NEW(host, double, solution->count),
                               .earliest = HOST_NEW(host, double, solution->count),
                               .latest = HOST_NEW(host, double, solution->count),
                               .trial = HOST_NEW(host, int, solution->count + 1)};
    for (int position = 0; position < solution->count;) {
        PlannedRoute *planned = &insertions->routes[insertions->route_count++];
        planned->route = solution_route_at(problem, solution, position);
        planned->first = position;
        Evaluation evaluation = route_evaluate(host, problem, planned->route);
        assert(evaluation.valid || problem->planned);
        planned->cost = evaluation.cost;
        time_route(insertions, planned);
        position += planned->route.count;
    }
    return insertions;
}

static bool is_plainly_above(double amount, double limit)
{
    return amount - MARGIN * fabs(amount) > limit;
}

static bool has_room(const Problem *problem, const PlannedRoute *planned, int site)
{
    int number = route_vehicle(planned->route);
    const Vehicle *vehicle = &problem->vehicles[number];
    bool room =
        planned->route.count - 2 < vehicle->max_stops && problem_allows(problem, number, site);
    for (int kind = 0; room && kind < problem->load_count; kind++)
        room = !is_plainly_above(planned->load[kind] + problem_demand(problem, site, kind),
                                 vehicle->capacity[kind]);
    return room;
}

/* The site would come before this position of the route. */
static bool may_fit(const Insertions *insertions, const PlannedRoute *planned, int position,
                    int site)
{
    const Problem *problem = insertions->problem;
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(planned->route)];
    int at = planned->first + position;
    double there = problem_distance(problem, planned->route.nodes[position - 1], site);
    double onward = problem_distance(problem, site, planned->route.nodes[position]);
    double distance = planned->distance - insertions->leg[at] + there + onward;
    double busy = distance / vehicle->speed + planned->service + problem_service(problem, site);
    double arrival = insertions->earliest[at - 1] + there / vehicle->speed;
    double done = clock_after_visit(problem, site, arrival - MARGIN * fabs(arrival), 0);
    host_work(insertions->host, 20 + 2 * problem_leg_ticks(problem));
    return isfinite(done + onward) && !is_plainly_above(distance, vehicle->max_travel) &&
           !is_plainly_above(busy, vehicle_max_duration(vehicle)) &&
           !is_plainly_above(done + onward / vehicle->speed, insertions->latest[at]);
}

/*
 * There is no bound if a visit can make a route quicker, as a short cut or a place for the break.
 */
static double least_added_cost(const Problem *problem, Route route, int position, int site)
{
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(route)];
    if (!problem_is_metric(problem) || (vehicle_has_break(vehicle) && vehicle->costs.per_time > 0))
        return -INFINITY;
    int before = route.nodes[position - 1], after = route.nodes[position];
    double mileage = problem_mileage(problem, before, site) + problem_mileage(problem, site, after);
    double distance =
        problem_distance(problem, before, site) + problem_distance(problem, site, after);
    if (route.count == 2)
        return vehicle->costs.fixed + vehicle_running_cost(vehicle, mileage,
                                                           distance / vehicle->speed,
                                                           distance / vehicle->speed);
    mileage -= problem_mileage(problem, before, after);
    distance -= problem_distance(problem, before, after);
    return vehicle_running_cost(vehicle, mileage, distance / vehicle->speed, 0);
}

static Evaluation evaluate_with(const Insertions *insertions, Route route, int position, int site)
{
    int *trial = insertions->trial;
    memcpy(trial, route.nodes, (size_t)position * sizeof(int));
    trial[position] = site;
    memcpy(trial + position + 1, route.nodes + position,
           (size_t)(route.count - position) * sizeof(int));
    return route_evaluate(insertions->host, insertions->problem, (Route){trial, route.count + 1});
}

bool insertions_cost_too_much(Insertions *insertions, int site)
{
    const Problem *problem = insertions->problem;
    double prize = problem->prize[site];
    bool fits = false;
    for (int i = 0; i < insertions->route_count; i++) {
        const PlannedRoute *planned = &insertions->routes[i];
        host_work(insertions->host, 10);
        if (!has_room(problem, planned, site))
            continue;
        for (int position = 1; position < planned->route.count; position++) {
            if (!may_fit(insertions, planned, position, site) ||
                (fits && is_plainly_above(least_added_cost(problem, planned->route, position, site),
                                          prize)))
                continue;
            Evaluation with = evaluate_with(insertions, planned->route, position, site);
            if (with.valid && with.cost - planned->cost <= prize + TIE_TOLERANCE * with.cost)
                return false;
            fits |= with.valid;
        }
    }
    return fits;
}
