#include "search/fleet/insertion.h"

#include <float.h>

#include "model/clock.h"

double insertion_room(const Step *step, const SearchRoute *route, int site)
{
    const Site *own = &step->fleet->sites[site];
    const Vehicle *vehicle = route->vehicle;
    if (route->count - 2 >= vehicle->max_stops ||
        (route->totals.load + own->demand) * (1 - DRIFT) > vehicle->capacity[0] ||
        !problem_allows(step->fleet->problem, route->number, site))
        return -INFINITY;
    double time = route->max_duration - route_busy(route) - own->service + route->tolerance;
    double room = time * vehicle->speed;
    double range = vehicle->max_travel * (1 + DRIFT) - route->totals.distance;
    room = room < range ? room : range;
    room = room < step->fleet->absent / 2 ? room : step->fleet->absent / 2;
    return room == 0 ? DBL_MIN : room;
}

bool insertion_fits_in_detail(const Fleet *fleet, const SearchRoute *route, int position, int site,
                              double there, double onward)
{
    const Problem *problem = fleet->problem;
    const Visit *visit = &route->visits[position];
    const Site *own = &fleet->sites[site];
    there *= route->pace;
    onward *= route->pace;
    host_work(fleet->host, 8);

    double early = own->service - route->tolerance;
    double due = clock_service_start(problem, site, visit->departure + there - route->tolerance);
    bool fits = due < INFINITY && due + early + onward <= visit[1].latest;
    if (!fits && route->has_break) {
        const Detail *detail = &route->details[position];
        double rested =
            clock_service_start(problem, site, detail->departure + there - route->tolerance);
        double done = fmin(rested + early, clock_after_break(route->vehicle, due + early));
        fits = done < INFINITY && done + onward <= detail[1].latest;
    }
    if (!fits || !route->times_duration)
        return fits;

    const Detail *detail = &route->details[position];
    Segment whole =
        segment_join(segment_join(detail->before, there, segment_of(own->hull, own->service)),
                     onward, detail[1].after);
    whole.busy += route->totals.resting ? route->vehicle->break_length : 0;
    return segment_duration(whole) <= route->vehicle->budget + route->tolerance;
}
