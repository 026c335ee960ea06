/*
 * The times along a route in a fleet with windows or breaks. Times forwards are added exactly as
 * the evaluator adds them, because they decide whether the route is valid. Times backwards only
 * screen insertions, so they err on the side of letting one pass.
 */
#include "model/clock.h"
#include "search/fleet/route.h"

/* This is clock_after_visit, without the search among windows where a site has only one. */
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

/* Returns the earliest end. */
static double time_plainly(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    Visit *visits = route->visits;
    double speed = route->vehicle->speed;
    int end = route->count - 1;
    visits[0].departure = route->vehicle->shift.open;
    visits[end].latest = route->vehicle->shift.close;

    /* Past the change, one time that has stayed as it was means that all further ones have. */
    int steps = 0;
    int i = first > 0 ? first : 1;
    for (double now = visits[i - 1].departure; i <= end; i++, steps++) {
        now = after_visit(fleet, visits[i].node, now, visits[i - 1].leg / speed);
        if (i > last && now == visits[i].departure)
            break;
        visits[i].departure = now;
    }
    i = last < end ? last : end - 1;
    for (double latest = visits[i + 1].latest; i >= 0; i--, steps++) {
        latest = latest_arrival(fleet, visits[i].node, latest - visits[i].leg * route->unit_time,
                                route->tolerance);
        if (i < first && latest == visits[i].latest)
            break;
        visits[i].latest = latest;
    }
    double back = visits[end].departure;
    route->totals.broken |= back > route->vehicle->shift.close || back == INFINITY;
    host_work(fleet->host, 15 + 2 * (uint64_t)steps);
    return back;
}

static double latest_or_never(const Fleet *fleet, int node, double limit, double tolerance)
{
    const Site *site = &fleet->sites[node];
    return limit < site->hull.open + site->service - tolerance
               ? -INFINITY
               : latest_arrival(fleet, node, limit, tolerance);
}

/* A visit's own times are for a break that is still due, and its detail's for one that is not. */
static double time_with_break(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    const Vehicle *vehicle = route->vehicle;
    Visit *visits = route->visits;
    Detail *details = route->details;
    int end = route->count - 1;
    Times start = clock_start(vehicle);
    Times finish = clock_end(vehicle);
    visits[0].departure = start.due;
    details[0].departure = start.rested;
    visits[end].latest = finish.due;
    details[end].latest = finish.rested;
    for (int i = first > 0 ? first : 1; i <= end; i++) {
        int node = visits[i].node;
        double travel = visits[i - 1].leg / vehicle->speed;
        double due = visits[i - 1].departure;
        visits[i].departure = after_visit(fleet, node, due, travel);
        double rested = after_visit(fleet, node, details[i - 1].departure, travel);
        if (due <= vehicle->break_window.close) {
            BreakOnLeg rest = clock_break_on_leg(vehicle, due, travel);
            double done = after_visit(fleet, node, rest.end, travel - rest.driven);
            rested = done < rested ? done : rested;
        }
        details[i].departure = rested;
    }
    for (int i = last < end ? last : end - 1; i >= 0; i--) {
        Times latest = {visits[i + 1].latest, details[i + 1].latest + route->tolerance};
        latest = clock_drive_back(vehicle, latest, visits[i].leg * route->unit_time);
        visits[i].latest = latest_or_never(fleet, visits[i].node, latest.due, route->tolerance);
        details[i].latest = latest_or_never(fleet, visits[i].node, latest.rested, route->tolerance);
    }
    host_work(fleet->host, 20 + 5 * (uint64_t)(end - first + last + 2));
    route->totals.resting = !(visits[end].departure <= finish.due);
    double back = route->totals.resting ? details[end].departure : visits[end].departure;
    route->totals.broken |= back > vehicle->shift.close || back == INFINITY;
    return back;
}

static void summarise(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    const Visit *visits = route->visits;
    Detail *details = route->details;
    int end = route->count - 1;
    details[0].before = details[end].after = time_summary_of(route->vehicle->shift, 0);
    int i = first > 0 ? first : 1;
    for (TimeSummary run = details[i - 1].before; i <= end; i++) {
        const Site *site = &fleet->sites[visits[i].node];
        details[i].before = run = time_summary_join(run, visits[i - 1].leg * route->unit_time,
                                                    time_summary_of(site->hull, site->service));
    }
    i = last < end ? last : end - 1;
    for (TimeSummary run = details[i + 1].after; i > 0; i--) {
        const Site *site = &fleet->sites[visits[i].node];
        details[i].after = run = time_summary_join(time_summary_of(site->hull, site->service),
                                                   visits[i].leg * route->unit_time, run);
    }
    host_work(fleet->host, 10 + 2 * (uint64_t)(end - first + last + 2));
}

static Evaluation evaluate(const Fleet *fleet, const SearchRoute *route, bool wants_best)
{
    HostMark mark = host_mark(fleet->host);
    int *nodes = HOST_NEW(fleet->host, int, route->count);
    double *legs = HOST_NEW(fleet->host, double, route->count);
    for (int i = 0; i < route->count; i++) {
        nodes[i] = route->visits[i].node;
        legs[i] = i > 0 ? route->visits[i - 1].leg : 0;
    }
    Evaluation evaluation =
        wants_best ? route_evaluate(fleet->host, fleet->problem, (Route){nodes, route->count})
                   : route_evaluate_on_legs(fleet->host, fleet->problem,
                                            (Route){nodes, route->count}, legs);
    host_release(fleet->host, mark);
    host_work(fleet->host, 100);
    return evaluation;
}

static bool is_only_estimated(const Fleet *fleet, const SearchRoute *route)
{
    return route->has_break || fleet->has_gaps;
}

/* Also sets the duration. `back` is the earliest end. */
static bool exceeds_budget(const Fleet *fleet, SearchRoute *route, double back)
{
    const Vehicle *vehicle = route->vehicle;
    TimeSummary whole = route->details[route->count - 1].before;
    double slack = vehicle->budget - time_summary_duration(whole);
    whole.busy += route->totals.resting ? vehicle->break_length : 0;
    route->totals.duration = time_summary_duration(whole);
    if (slack < -route->tolerance)
        return true;
    if (back - vehicle->shift.open <= vehicle->budget || route->count == 2 ||
        (!is_only_estimated(fleet, route) && slack > route->tolerance))
        return false;
    Evaluation evaluation = evaluate(fleet, route, false);
    route->totals.resting = evaluation.break_after != NO_BREAK;
    return !evaluation.valid;
}

void route_update_times(const Fleet *fleet, SearchRoute *route, int first, int last)
{
    const Vehicle *vehicle = route->vehicle;
    Totals *totals = &route->totals;
    double back = route->has_break ? time_with_break(fleet, route, first, last)
                                   : time_plainly(fleet, route, first, last);
    bool too_long = route_busy(route) > vehicle->budget * (1 + BUSY_TOLERANCE);
    if (route->times_duration) {
        summarise(fleet, route, first, last);
        too_long = !totals->broken && (exceeds_budget(fleet, route, back) || too_long);
    }
    if (too_long && route->may_run_over)
        totals->overtime = route_sure_overtime(route, totals->duration);
    else
        totals->broken |= too_long;
}

void route_settle_cost(const Fleet *fleet, SearchRoute *route)
{
    if (route->rates.duration == 0 || route->count == 2 || route->totals.broken ||
        !is_only_estimated(fleet, route))
        return;
    route->totals.duration = evaluate(fleet, route, true).duration;
    route->totals.cost = route_cost(&route->rates, &route->totals);
}
