/* Whether a site fits into a leg of a route. Each test takes constant time. */
#ifndef ORIENTEERING_SEARCH_FLEET_INSERTION_H
#define ORIENTEERING_SEARCH_FLEET_INSERTION_H

#include <float.h>

#include "search/fleet/step.h"

#define NO_POSITION (-1)

typedef struct {
    int position; /* after which the site goes */
    double detour;
} Insertion;

/* No detour of this length or more keeps the route within its range and its time. */
static inline double insertion_room(const Fleet *fleet, const SearchRoute *route, int site)
{
    double time =
        route->max_duration - route_busy(route) - fleet->sites[site].service + route->tolerance;
    double room = time * route->vehicle->speed;
    double range = route->max_distance * (1 + DRIFT) - route->totals.distance;
    room = room < range ? room : range;
    return room == 0 ? DBL_MIN : room < ABSENT / 2 ? room : ABSENT / 2;
}

/* Whether the site's skill and the number of stops let the route take it. */
static inline bool insertion_is_allowed(const Fleet *fleet, const SearchRoute *route, int site)
{
    return route->count - 2 < route->vehicle->max_stops &&
           problem_allows(fleet->problem, route->number, site);
}

/* Whether the route has room for the site's demands, but for the drift of its sums. */
static inline bool insertion_can_carry(const Fleet *fleet, const SearchRoute *route, int site)
{
    bool fits = true;
    for (int kind = 0; kind < fleet->problem->load_count; kind++)
        fits &=
            (route->totals.load[kind] + problem_demand(fleet->problem, site, kind)) * (1 - DRIFT) <=
            route->vehicle->capacity[kind];
    return fits;
}

/* The mileage that the site would add after a position, where it adds `detour` to the distance. */
static inline double insertion_mileage(const Fleet *fleet, const SearchRoute *route, int position,
                                       int site, double detour)
{
    const Visit *visit = &route->visits[position];
    return fleet->distances.has_mileage
               ? distances_mileage(&fleet->distances, visit->node, site) +
                     distances_mileage(&fleet->distances, site, visit[1].node) - visit->mileage
               : detour;
}

/* The duration that summaries give a route that `times_duration`, with the site in it. */
static inline double insertion_duration(const Fleet *fleet, const SearchRoute *route, int position,
                                        int site, double there, double onward, double rest)
{
    const Site *own = &fleet->sites[site];
    const Detail *detail = &route->details[position];
    TimeSummary whole = time_summary_join(detail->before, there * route->unit_time,
                                          time_summary_of(own->hull, own->service));
    whole = time_summary_join(whole, onward * route->unit_time, detail[1].after);
    whole.busy += rest;
    return time_summary_duration(whole);
}

/* The part of insertion_is_in_time for breaks and for sites with several windows. */
bool insertion_is_in_time_by_clock(const Fleet *fleet, const SearchRoute *route, int position,
                                   int site, double there, double onward);

/* Whether the route can wait for the site, and the site for the route, with these two legs. */
static inline bool insertion_is_in_time(const Fleet *fleet, const SearchRoute *route, int position,
                                        int site, double there, double onward, bool runs_over)
{
    const Site *own = &fleet->sites[site];
    const Visit *visit = &route->visits[position];
    bool fits;
    if (route->has_break || own->has_gaps) {
        fits = insertion_is_in_time_by_clock(fleet, route, position, site, there, onward);
    } else {
        double arrival = visit->departure + there * route->unit_time - route->tolerance;
        double start = arrival > own->hull.open ? arrival : own->hull.open - route->tolerance;
        fits = (arrival <= own->hull.close) &
               (start + own->service + onward * route->unit_time <= visit[1].latest);
    }
    return fits && (!route->times_duration || runs_over ||
                    insertion_duration(fleet, route, position, site, there, onward, 0) <=
                        route->vehicle->budget + route->tolerance);
}

/* Keeps the leg that leaves `position` if the site fits there with a smaller detour. */
static inline void insertion_try(const Fleet *fleet, const SearchRoute *route, int position,
                                 int site, Insertion *best)
{
    const Visit *visit = &route->visits[position];
    double there = fleet_distance(fleet, visit->node, site);
    double onward = fleet_distance(fleet, site, visit[1].node);
    double detour = there + onward - visit->leg;
    if (detour < best->detour &&
        (!fleet->timed ||
         insertion_is_in_time(fleet, route, position, site, there, onward, false)) &&
        route->totals.mileage + insertion_mileage(fleet, route, position, site, detour) <=
            route->vehicle->max_distance * (1 + DRIFT))
        *best = (Insertion){position, detour};
}

#endif
