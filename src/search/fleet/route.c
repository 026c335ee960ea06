#include "search/fleet/route.h"

#include <float.h>

#include "base/array.h"
#include "model/clock.h"
#include "model/evaluate.h"

/* Of the largest instant or duration: above what rounding adds up to on any usual route. */
#define TOLERANCE (64 * DBL_EPSILON)

SearchRoute route_new(const Fleet *fleet, int vehicle)
{
    const Vehicle *own = &fleet->problem->vehicles[vehicle];
    SearchRoute route = {.vehicle = own,
                         .number = vehicle,
                         .pace = 1 / own->speed,
                         .max_duration = vehicle_max_duration(own),
                         .has_break = vehicle_has_break(own),
                         .times_duration =
                             fleet->timed && own->budget < own->shift.close - own->shift.open,
                         .count = 2};
    double span = isfinite(route.max_duration) ? route.max_duration : 0;
    route.tolerance = TOLERANCE * (fabs(own->shift.open) + fabs(span));
    route_reserve(fleet, &route, 2);
    route.visits[0].node = 2 * vehicle;
    route.visits[1].node = 2 * vehicle + 1;
    route_update(fleet, &route, 0, 1);
    return route;
}

void route_reserve(const Fleet *fleet, SearchRoute *route, int count)
{
    ARRAY_RESERVE(fleet->host, route->visits, route->capacity, count);
    if (route->has_break || route->times_duration)
        ARRAY_RESERVE(fleet->host, route->details, route->detail_capacity, count);
}

/* As clock_after_visit, but with no search where a site has one window. */
static inline double after_visit(const Fleet *fleet, int node, double now, double travel)
{
    const Site *site = &fleet->sites[node];
    if (site->has_gaps)
        return clock_after_visit(fleet->problem, node, now, travel);
    double arrival = now + travel;
    double done = arrival < site->hull.open ? site->hull.open + site->service
                                            : now + (travel + site->service);
    return arrival > site->hull.close ? INFINITY : done;
}

/* The latest arrival that lets the vehicle leave by `limit`. */
static inline double latest_arrival(const Fleet *fleet, int node, double limit, double tolerance)
{
    const Site *site = &fleet->sites[node];
    double start = limit - site->service;
    if (site->has_gaps)
        return fmin(start, clock_latest_start(fleet->problem, node, start + tolerance));
    return start < site->hull.close ? start : site->hull.close;
}

static void time_plainly(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    Visit *visits = route->visits;
    double speed = route->vehicle->speed;
    int end = route->count - 1;
    visits[0].departure = route->vehicle->shift.open;
    visits[end].latest = route->vehicle->shift.close;

    /* Past the change, one time that has stayed as it was means that all further ones have. */
    int steps = 0;
    for (int i = first > 0 ? first : 1; i <= end; i++, steps++) {
        double departure =
            after_visit(fleet, visits[i].node, visits[i - 1].departure, visits[i - 1].leg / speed);
        if (i > last && departure == visits[i].departure)
            break;
        visits[i].departure = departure;
    }
    for (int i = last < end ? last : end - 1; i >= 0; i--, steps++) {
        double latest =
            latest_arrival(fleet, visits[i].node,
                           visits[i + 1].latest - visits[i].leg * route->pace, route->tolerance);
        if (i < first && latest == visits[i].latest)
            break;
        visits[i].latest = latest;
    }
    double back = visits[end].departure;
    route->totals.broken |= back > route->vehicle->shift.close || back == INFINITY;
    host_work(fleet->host, 35 + 3 * (uint64_t)steps);
}

/* A visit's own times are for a break that is still due, and its detail's for one that is not. */
static void time_with_break(const Fleet *fleet, SearchRoute *route)
{
    const Vehicle *vehicle = route->vehicle;
    Visit *visits = route->visits;
    Detail *details = route->details;
    int end = route->count - 1;
    Times now = {vehicle->shift.open, fmax(vehicle->shift.open, vehicle->break_window.close)};
    for (int i = 0; i < end; i++) {
        double rested = clock_after_break(vehicle, now.due);
        visits[i].departure = now.due;
        details[i].departure = rested < now.rested ? rested : now.rested;
        double travel = visits[i].leg / vehicle->speed;
        now.due = after_visit(fleet, visits[i + 1].node, now.due, travel);
        now.rested = after_visit(fleet, visits[i + 1].node, details[i].departure, travel);
    }
    visits[end].latest = fmin(vehicle->shift.close, vehicle->break_window.close);
    details[end].latest = vehicle->shift.close;
    route->totals.resting = now.due > visits[end].latest;
    route->totals.broken |=
        route->totals.resting && (now.rested > vehicle->shift.close || now.rested == INFINITY);

    for (int i = end - 1; i >= 0; i--) {
        double travel = visits[i].leg * route->pace;
        double rested = details[i + 1].latest - travel;
        double due = clock_latest_break(vehicle, rested + route->tolerance);
        due = due > visits[i + 1].latest - travel ? due : visits[i + 1].latest - travel;
        const Site *site = &fleet->sites[visits[i].node];
        double opens = site->hull.open + site->service - route->tolerance;
        visits[i].latest =
            due < opens ? -INFINITY : latest_arrival(fleet, visits[i].node, due, route->tolerance);
        details[i].latest = rested < opens
                                ? -INFINITY
                                : latest_arrival(fleet, visits[i].node, rested, route->tolerance);
    }
    host_work(fleet->host, 14 * (uint64_t)route->count);
}

/* Segments know one window a site and no break. With more, the evaluator has the last word. */
static void time_duration(const Fleet *fleet, SearchRoute *route)
{
    const Visit *visits = route->visits;
    Detail *details = route->details;
    int end = route->count - 1;
    bool has_gaps = false;
    details[0].before = details[end].after = segment_of(route->vehicle->shift, 0);
    for (int i = 1; i <= end; i++) {
        const Site *site = &fleet->sites[visits[i].node];
        const Site *mirror = &fleet->sites[visits[end - i].node];
        has_gaps |= site->has_gaps;
        details[i].before = segment_join(details[i - 1].before, visits[i - 1].leg * route->pace,
                                         segment_of(site->hull, site->service));
        details[end - i].after =
            segment_join(segment_of(mirror->hull, mirror->service),
                         visits[end - i].leg * route->pace, details[end - i + 1].after);
    }
    host_work(fleet->host, 7 * (uint64_t)route->count);

    double slack = route->vehicle->budget - segment_duration(details[end].before);
    route->totals.broken |= slack < -route->tolerance;
    if (route->totals.broken || (!has_gaps && !route->has_break && slack > route->tolerance))
        return;
    HostMark mark = host_mark(fleet->host);
    int *nodes = HOST_NEW(fleet->host, int, route->count);
    double *legs = HOST_NEW(fleet->host, double, route->count);
    for (int i = 0; i <= end; i++) {
        nodes[i] = visits[i].node;
        legs[i] = i > 0 ? visits[i - 1].leg : 0;
    }
    Evaluation evaluation =
        route_evaluate_on_legs(fleet->host, fleet->problem, (Route){nodes, route->count}, legs);
    route->totals.broken = !evaluation.valid;
    route->totals.resting = evaluation.break_after != NO_BREAK;
    host_release(fleet->host, mark);
    host_work(fleet->host, 150);
}

/*
 * Sums that are kept up by additions drift, so near a limit they are added up as the evaluator
 * does.
 */
static void add_up(const Fleet *fleet, SearchRoute *route)
{
    const Vehicle *vehicle = route->vehicle;
    Totals totals = {0};
    double now = vehicle->shift.open;
    for (const Visit *visit = route->visits; visit < route->visits + route->count - 1; visit++) {
        const Site *next = &fleet->sites[visit[1].node];
        totals.distance += visit->leg;
        totals.service += next->service;
        totals.load += next->demand;
        now += visit->leg / vehicle->speed + next->service;
    }
    totals.late = fmax(now - vehicle->shift.close, now - vehicle->shift.open - vehicle->budget);
    route->totals = totals;
    host_work(fleet->host, 2 * (uint64_t)route->count);
}

static bool is_near(double value, double limit)
{
    return fabs(value - limit) < DRIFT * limit;
}

void route_update(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    const Vehicle *vehicle = route->vehicle;
    Totals *totals = &route->totals;
    totals->late = route_busy(route) - route->max_duration;
    if ((first == 0 && last == route->count - 1) || totals->distance >= fleet->absent / 2 ||
        totals->broken || is_near(totals->load, vehicle->capacity[0]) ||
        is_near(totals->distance, vehicle->max_travel) ||
        (!fleet->timed && (fabs(totals->late) <= route->tolerance ||
                           is_near(route_busy(route), route->max_duration))))
        add_up(fleet, route);
    totals->broken = totals->load > vehicle->capacity[0] ||
                     totals->distance > vehicle->max_travel ||
                     totals->distance >= fleet->absent / 2 || route->count - 2 > vehicle->max_stops;
    if (fleet->timed) {
        totals->late = 0;
        if (route->has_break)
            time_with_break(fleet, route);
        else
            time_plainly(fleet, route, first, last);
        if (route->times_duration)
            time_duration(fleet, route);
    }
    if (route->count == 2)
        *totals = (Totals){.late = fmin(totals->late, 0)};
}
