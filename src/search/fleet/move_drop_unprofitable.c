/*
 * Takes out the optional visits that cost more than their prize, and empties a route that as a
 * whole does. A step may insert sites on credit, as the first visit to a far cluster never pays by
 * itself.
 */
#include <assert.h>

#include "search/fleet/step.h"

/* What the route would save without the visit. It is exact unless there is a break. */
static double saving_without(const Fleet *fleet, const SearchRoute *route, int position)
{
    const Visit *visit = &route->visits[position];
    const Totals *totals = &route->totals;
    double leg = fleet_distance(fleet, visit[-1].node, visit[1].node);
    double distance = visit[-1].leg + visit->leg - leg;
    double saving = route->rates.distance * distance;
    if (fleet->distances.has_mileage)
        saving += route->rates.mileage *
                  (visit[-1].mileage + visit->mileage -
                   distances_mileage(&fleet->distances, visit[-1].node, visit[1].node));
    if (route->rates.duration == 0)
        return saving;
    double time = distance * route->unit_time + fleet->sites[visit->node].service;
    if (route->times_duration) {
        const Detail *detail = &route->details[position];
        TimeSummary rest =
            time_summary_join(detail[-1].before, leg * route->unit_time, detail[1].after);
        rest.busy += totals->resting ? route->vehicle->break_length : 0;
        time = totals->duration - time_summary_duration(rest);
    }
    return saving + route->rates.duration * time;
}

void move_drop_unprofitable(Step *step, SearchRoute *route)
{
    const Fleet *fleet = step->fleet;
    double prize = 0;
    bool is_needed = route_first_free(route) > 1;
    host_work(fleet->host, 10 + (uint64_t)route->count * (3 + fleet->distances.ticks));
    for (int position = route->count - 2; position >= route_first_free(route); position--) {
        int node = route->visits[position].node;
        const Site *site = &fleet->sites[node];
        is_needed |= site->required;
        if (!site->required && route->count > 3 && !route->totals.broken) {
            double saving = saving_without(fleet, route, position);
            double before = route->totals.cost;
            double violation = totals_violation(&route->totals);
            if (saving > step->prize_rate * site->prize) {
                plan_remove(step->plan, route, position, 1);
                assert(route->totals.broken || route->has_break || fleet->has_gaps ||
                       fabs(before - route->totals.cost - saving) <=
                           1e-6 * before + route->rates.duration * route->tolerance);
                if (!route->totals.broken && totals_violation(&route->totals) <= violation)
                    continue;
                plan_insert(step->plan, route, position - 1, node);
            }
            (void)before;
        }
        prize += site->prize;
    }
    if (!is_needed && route->totals.cost > step->prize_rate * prize && route->count > 2 &&
        !step->keeps_routes)
        plan_set_tail(step->plan, route, 0, NULL, 0);
}
