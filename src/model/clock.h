/*
 * Time along a route, forwards and backwards. A vehicle may always wait, so leaving a node earlier
 * is never worse, and the earliest time is all that the past hands to the future. With a break
 * there are two such times: one if the break is still due, and one if it is done or not needed.
 */
#ifndef ORIENTEERING_MODEL_CLOCK_H
#define ORIENTEERING_MODEL_CLOCK_H

#include "model/problem.h"

/* Forwards an impossible case is INFINITY, and backwards -INFINITY. */
typedef struct {
    double due, rested;
} Times;

/* The first of the node's windows that closes at `time` or later, or the end of its span. */
static inline const Window *clock_next_window(const Problem *problem, Span span, double time)
{
    const Window *window = problem->windows + span.first;
    for (int count = span.count; count > 0;) {
        bool past = window[count / 2].close < time;
        window += past ? count / 2 + 1 : 0;
        count = past ? count - count / 2 - 1 : count / 2;
    }
    return window;
}

/* When service can start after this arrival; INFINITY for never. */
static inline double clock_service_start(const Problem *problem, int node, double arrival)
{
    if (!problem->window_span || node < problem_first_site(problem))
        return arrival;
    Span span = problem->window_span[node];
    const Window *window = clock_next_window(problem, span, arrival);
    if (window == problem->windows + span.first + span.count)
        return INFINITY;
    return arrival > window->open ? arrival : window->open;
}

/* The latest start of service that is not after `limit`; -INFINITY if there is none. */
static inline double clock_latest_start(const Problem *problem, int node, double limit)
{
    if (!problem->window_span || node < problem_first_site(problem))
        return limit;
    Span span = problem->window_span[node];
    const Window *first = problem->windows + span.first;
    const Window *window = clock_next_window(problem, span, limit);
    if (window < first + span.count && window->open <= limit)
        return limit;
    return window > first ? window[-1].close : -INFINITY;
}

/* When a vehicle that leaves the node before at `now` is done here. It adds as PostGIS does. */
static inline double clock_after_visit(const Problem *problem, int node, double now, double travel)
{
    double arrival = now + travel;
    double start = clock_service_start(problem, node, arrival);
    double service = problem_service(problem, node);
    return start > arrival ? start + service : now + (travel + service);
}

/* The end of the earliest break that starts at `now` or later. */
static inline double clock_after_break(const Vehicle *vehicle, double now)
{
    Window window = vehicle->break_window;
    return now > window.close ? INFINITY
                              : (now > window.open ? now : window.open) + vehicle->break_length;
}

/* The earliest break on a leg that could begin at `now`. */
typedef struct {
    double driven; /* the travel time before the break */
    double end;    /* INFINITY if it is too late for a break */
} BreakOnLeg;

static inline BreakOnLeg clock_break_on_leg(const Vehicle *vehicle, double now, double travel)
{
    double spare = vehicle->break_anywhere ? vehicle->break_window.open - now : 0;
    return (BreakOnLeg){spare > 0 ? fmin(spare, travel) : 0, clock_after_break(vehicle, now)};
}

/* The latest start of a break that ends by `limit`. */
static inline double clock_latest_break(const Vehicle *vehicle, double limit)
{
    double start = limit - vehicle->break_length;
    start = start < vehicle->break_window.close ? start : vehicle->break_window.close;
    return start >= vehicle->break_window.open ? start : -INFINITY;
}

/* The steps below follow a route with both times at once. This is its earliest departure. */
static inline Times clock_start(const Vehicle *vehicle)
{
    double open = vehicle->shift.open, due_by = vehicle->break_window.close;
    return (Times){open, !vehicle_may_skip_break(vehicle) ? INFINITY
                         : open > due_by                  ? open
                                                          : due_by};
}

/* The earliest arrival after a leg that has the break in it. */
static inline double clock_after_leg_with_break(const Vehicle *vehicle, double now, double travel)
{
    if (!vehicle->break_anywhere || now >= vehicle->break_window.open)
        return clock_after_break(vehicle, now) + travel;
    double arrival = now + travel, open = vehicle->break_window.open;
    return (arrival > open ? arrival : open) + vehicle->break_length;
}

/* From the earliest departure to the earliest arrival, with the break on this leg if that helps. */
static inline Times clock_drive(const Vehicle *vehicle, Times now, double travel)
{
    double resting = clock_after_leg_with_break(vehicle, now.due, travel);
    double rested = now.rested + travel;
    return (Times){now.due + travel, resting < rested ? resting : rested};
}

/* From the earliest arrival to the earliest departure. */
static inline Times clock_serve(const Problem *problem, int node, Times arrival)
{
    double service = problem_service(problem, node);
    return (Times){clock_service_start(problem, node, arrival.due) + service,
                   clock_service_start(problem, node, arrival.rested) + service};
}

/* The latest arrival at the finish. */
static inline Times clock_end(const Vehicle *vehicle)
{
    double close = vehicle->shift.close, due_by = vehicle->break_window.close;
    return (Times){!vehicle_may_skip_break(vehicle) ? -INFINITY
                   : close < due_by                 ? close
                                                    : due_by,
                   close};
}

/* The latest departure on a leg that has the break in it. */
static inline double clock_before_leg_with_break(const Vehicle *vehicle, double arrival,
                                                 double travel)
{
    if (!vehicle->break_anywhere)
        return clock_latest_break(vehicle, arrival - travel);
    Window window = vehicle->break_window;
    double start = arrival - vehicle->break_length;
    return start < window.open             ? -INFINITY
           : start - travel < window.close ? start - travel
                                           : window.close;
}

/* From the latest arrival back to the latest departure from the node before. */
static inline Times clock_drive_back(const Vehicle *vehicle, Times latest, double travel)
{
    double resting = clock_before_leg_with_break(vehicle, latest.rested, travel);
    double due = latest.due - travel;
    return (Times){resting > due ? resting : due, latest.rested - travel};
}

/* From the latest departure back to the latest arrival. */
static inline Times clock_serve_back(const Problem *problem, int node, Times latest)
{
    double service = problem_service(problem, node);
    return (Times){clock_latest_start(problem, node, latest.due - service),
                   clock_latest_start(problem, node, latest.rested - service)};
}

/* Whether the earliest times at a point of a route are in time for the latest ones there. */
static inline bool clock_is_in_time(Times earliest, Times latest)
{
    return (earliest.due <= latest.due && earliest.due < INFINITY) ||
           (earliest.rested <= latest.rested && earliest.rested < INFINITY);
}

#endif
