/*
 * A run of visits, summed up so that two runs can be joined in constant time (Vidal, Crainic,
 * Gendreau and Prins, 2013). Time has a summary and a join of its own, for loops that need no more.
 *
 * A summary holds for one choice of a window at each visit and of a place for the break. It adds in
 * another order than a timetable does, so within rounding of a limit only evaluate.h can decide.
 */
#ifndef ORIENTEERING_MODEL_SUMMARY_H
#define ORIENTEERING_MODEL_SUMMARY_H

#include "model/problem.h"

/*
 * A run that begins at t, which is at most `latest`, ends at the later of t + busy and
 * `earliest_end`. So `busy` is its travel, service and break, without waiting.
 */
typedef struct {
    double busy, earliest_end, latest;
} TimeSummary;

/* A service or a break of this length that starts within the window. */
static inline TimeSummary time_summary_of(Window window, double length)
{
    return (TimeSummary){length, window.open + length, window.close};
}

/*
 * A leg with the vehicle's break in it, to be joined with no further travel. A break that may be
 * taken anywhere lets the vehicle drive on until the break's window opens.
 */
static inline TimeSummary time_summary_of_leg_with_break(const Vehicle *vehicle, double travel_time)
{
    TimeSummary leg = time_summary_of(vehicle->break_window, vehicle->break_length);
    leg.busy += travel_time;
    leg.earliest_end += vehicle->break_anywhere ? 0 : travel_time;
    return leg;
}

/* By how much the second run is missed after the first. They can be joined if it is at most 0. */
static inline double time_summary_lateness(TimeSummary first, double travel_time,
                                           TimeSummary second)
{
    return first.earliest_end + travel_time - second.latest;
}

/* It is for the caller to ask time_summary_lateness first. */
static inline TimeSummary time_summary_join(TimeSummary first, double travel_time,
                                            TimeSummary second)
{
    double end = first.earliest_end + travel_time + second.busy;
    double latest = second.latest - travel_time - first.busy;
    return (TimeSummary){first.busy + travel_time + second.busy,
                         end > second.earliest_end ? end : second.earliest_end,
                         latest < first.latest ? latest : first.latest};
}

/* The least time from beginning to end, over all instants at which the run may begin. */
static inline double time_summary_duration(TimeSummary run)
{
    double with_waiting = run.earliest_end - run.latest;
    return with_waiting > run.busy ? with_waiting : run.busy;
}

/* The earliest beginning at which the run takes that least time. */
static inline double time_summary_departure(TimeSummary run)
{
    return run.earliest_end - time_summary_duration(run);
}

/* The way from one node to the next, for one vehicle. */
typedef struct {
    double distance, mileage, travel_time; /* see problem_distance and problem_mileage */
} LegSummary;

static inline LegSummary leg_summary_of(const Problem *problem, const Vehicle *vehicle, int from,
                                        int to)
{
    double distance = problem_distance(problem, from, to);
    double mileage =
        problem_has_own_mileage(problem) ? problem_mileage(problem, from, to) : distance;
    return (LegSummary){distance, mileage, distance / vehicle->speed};
}

/* Only the first Problem.load_count loads mean anything. */
typedef struct {
    TimeSummary time;
    double distance, mileage;
    int visits;
    Loads load;
} RouteSummary;

/* A site that is served within this window. A terminal's window is its vehicle's shift. */
static inline RouteSummary route_summary_of(const Problem *problem, int node, Window window)
{
    RouteSummary run = {.time = time_summary_of(window, problem_service(problem, node)),
                        .visits = node >= problem_first_site(problem)};
    for (int kind = 0; run.visits > 0 && kind < problem->load_count; kind++)
        run.load[kind] = problem_demand(problem, node, kind);
    return run;
}

/* Makes `first` the summary of both runs and the leg between them. */
static inline void route_summary_join(const Problem *problem, RouteSummary *first, LegSummary leg,
                                      const RouteSummary *second)
{
    first->time = time_summary_join(first->time, leg.travel_time, second->time);
    first->distance += leg.distance + second->distance;
    first->mileage += leg.mileage + second->mileage;
    first->visits += second->visits;
    for (int kind = 0; kind < problem->load_count; kind++)
        first->load[kind] += second->load[kind];
}

/* Whether the run keeps every limit of the vehicle that is not one of time. */
static inline bool route_summary_fits(const Problem *problem, const Vehicle *vehicle,
                                      const RouteSummary *run)
{
    bool fits = run->distance <= vehicle->max_travel && run->mileage <= vehicle->max_distance &&
                run->visits <= vehicle->max_stops;
    for (int kind = 0; kind < problem->load_count; kind++)
        fits &= run->load[kind] <= vehicle->capacity[kind];
    return fits;
}

/* The cost of a whole route. A vehicle with no visit costs nothing. */
static inline double route_summary_cost(const Vehicle *vehicle, const RouteSummary *route)
{
    if (route->visits == 0)
        return 0;
    return vehicle->costs.fixed + vehicle_running_cost(vehicle, route->mileage,
                                                       route->distance / vehicle->speed,
                                                       time_summary_duration(route->time));
}

#endif
