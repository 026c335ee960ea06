#include "search/fleet/insertion.h"

#include "model/clock.h"

bool insertion_is_in_time_by_clock(const Fleet *fleet, const SearchRoute *route, int position,
                                   int site, double there, double onward)
{
    const Vehicle *vehicle = route->vehicle;
    const Visit *visit = &route->visits[position];
    Times now = {visit->departure - route->tolerance, INFINITY};
    Times latest = {visit[1].latest + route->tolerance, -INFINITY};
    if (route->has_break) {
        now.rested = route->details[position].departure - route->tolerance;
        latest.rested = route->details[position + 1].latest + route->tolerance;
    }
    now = clock_serve(fleet->problem, site, clock_drive(vehicle, now, there * route->unit_time));
    now.due -= route->tolerance;
    host_work(fleet->host, 15);
    return clock_is_in_time(clock_drive(vehicle, now, onward * route->unit_time), latest);
}
