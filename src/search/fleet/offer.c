/*
 * Most of the time of a step for cost goes here. A branch that depends on a distance is hard to
 * predict, so the usual scan of a route has none: it finds the least detour that is in time, and
 * only that position is then tested in full.
 */
#include "search/fleet/offer.h"

#include <assert.h>
#include <string.h>

#include "search/fleet/insertion.h"

/* Up to so many legs, to scan a whole route is quicker than to choose among them. */
#define WHOLE_ROUTE_LEGS 32
#define WHOLE_TIMED_ROUTE_LEGS 128

/* Among more legs than this, bisection first finds those whose times can suit the site. */
#define NARROWED_LEGS 12

/* One in so many better positions is overlooked, which varies the outcome of a step. */
#define BLINK_PERIOD 50

/* The routes of so many of a site's related sites are tried, and in a long route so many legs. */
#define RELATED_ROUTES 6
#define RELATED_LEGS 12

/* The low bits of a detour hold its position, so that a minimum brings its place along. */
#define POSITION_MASK ((1 << 21) - 1)
_Static_assert(MAX_FLEET_STOPS < POSITION_MASK, "a position must fit the mask");

#define INLINED static inline __attribute__((always_inline))

/* The search for a site's place in one route. */
typedef struct {
    Step *step;
    const Fleet *fleet;
    Offer *offer;
    int site;
    SearchRoute *route;
    double base;          /* the loss that does not depend on the position */
    double distance_rate; /* the loss for each unit of detour */
} Scan;

static double exact_loss(const Scan *scan, int position)
{
    const Fleet *fleet = scan->fleet;
    const SearchRoute *route = scan->route;
    int *nodes = scan->step->buffer;
    for (int i = 0; i < route->count; i++)
        nodes[i + (i > position)] = route->visits[i].node;
    nodes[position + 1] = scan->site;
    Evaluation evaluation = (route->rates.duration > 0 ? route_evaluate : route_evaluate_quickly)(
        fleet->host, fleet->problem, (Route){nodes, route->count + 1});
    double before = route->totals.cost - route->rates.for_travel * route->totals.distance;
    double added = (fleet->has_costs ? evaluation.cost : evaluation.length) - before;
    return evaluation.valid ? added - scan->step->prize_rate * fleet->sites[scan->site].prize
                            : INFINITY;
}

/* Makes the position the offer, unless it is overlooked. Returns whether it has. */
INLINED bool improve_offer(const Scan *scan, int position, double loss)
{
    Offer *offer = scan->offer;
    if (offer->blinks && --scan->step->until_blink < 0) {
        scan->step->until_blink = random_below(scan->step->random, 2 * BLINK_PERIOD);
        return false;
    }
    offer->route = scan->route;
    offer->position = position;
    offer->site = scan->site;
    offer->loss = loss;
    return true;
}

/* Tests the legs one by one, under every limit and cost, but for the leg at `skipped`. */
static void scan_in_full(const Scan *scan, int first, int last, int skipped)
{
    const Fleet *fleet = scan->fleet;
    const SearchRoute *route = scan->route;
    const Totals *totals = &route->totals;
    int site = scan->site;
    double room = insertion_room(fleet, route, site);
    double rest = totals->resting ? route->vehicle->break_length : 0;
    double onward = 0;
    for (int position = first; position <= last; position++) {
        const Visit *visit = &route->visits[position];
        double there = position > first && fleet->distances.symmetric
                           ? onward
                           : distances_get_into(&fleet->distances, visit->node, site);
        onward = fleet_distance(fleet, site, visit[1].node);
        double detour = there + onward - visit->leg;
        double mileage = insertion_mileage(fleet, route, position, site, detour);
        double loss = scan->base + scan->distance_rate * detour + route->rates.mileage * mileage;
        if (!(loss < scan->offer->loss && detour < room) || position == skipped ||
            totals->mileage + mileage > route->vehicle->max_distance * (1 + DRIFT) ||
            (fleet->timed && !insertion_is_in_time(fleet, route, position, site, there, onward)))
            continue;
        if (scan->offer->is_exact)
            loss = exact_loss(scan, position);
        else if (route->times_duration && route->rates.duration > 0)
            loss += route->rates.duration *
                    (insertion_duration(fleet, route, position, site, there, onward, rest) -
                     totals->duration);
        if (loss < scan->offer->loss)
            improve_offer(scan, position, loss);
    }
    host_work(fleet->host, 30 + (uint64_t)(last - first + 1) * (2 + fleet->distances.ticks) *
                                    (fleet->distances.has_mileage ? 2 : 1));
}

/* The position of the least detour that is in time, or NO_POSITION. It needs the table. */
INLINED int least_detour(const Scan *scan, int first, int last, bool timed, bool times_duration)
{
    const Fleet *fleet = scan->fleet;
    const SearchRoute *route = scan->route;
    const Site *site = &fleet->sites[scan->site];
    const double *into = distances_into(&fleet->distances, scan->site);
    const double *from = distances_from(&fleet->distances, scan->site);
    double service = site->service - route->tolerance;
    double close = site->hull.close + route->tolerance;
    double budget = route->vehicle->budget + route->tolerance;
    uint64_t least = UINT64_MAX;
    for (size_t position = (size_t)first; position <= (size_t)last; position++) {
        const Visit *visit = &route->visits[position];
        double there = into[visit->column];
        double onward = from[visit[1].column];

        /* The bits of a number that is not negative rise with it. */
        double detour = there + onward - visit->leg;
        detour = detour > 0 ? detour : 0;
        uint64_t key;
        memcpy(&key, &detour, sizeof key);
        key = (key & ~(uint64_t)POSITION_MASK) | position;
        if (timed) {
            double arrival = visit->departure + there * route->unit_time;
            double start = arrival > site->hull.open ? arrival : site->hull.open;
            double latest = visit[1].latest - onward * route->unit_time - service;
            key |= -(uint64_t)(start > (latest < close ? latest : close));
        }
        if (times_duration)
            key |= -(uint64_t)(insertion_duration(fleet, route, (int)position, scan->site, there,
                                                  onward, 0) > budget);
        least = key < least ? key : least;
    }
    return least == UINT64_MAX ? NO_POSITION : (int)(least & POSITION_MASK);
}

/* Narrows the positions to those whose times can meet the site's windows. */
INLINED void narrow_by_time(const SearchRoute *route, const Site *site, int *first, int *last)
{
    const Visit *visits = route->visits;
    double closes = site->hull.close + route->tolerance;
    double done = site->hull.open + site->service - route->tolerance;
    int early = *first;
    int late = *first;
    for (int count = *last - *first + 1; count > 1; count -= count / 2) {
        early += visits[early + count / 2].latest < done ? count / 2 : 0;
        late += visits[late + count / 2].departure <= closes ? count / 2 : 0;
    }
    *first = route->has_break ? *first : early;
    *last = late;
}

INLINED void scan_legs(const Scan *scan, int first, int last)
{
    const Fleet *fleet = scan->fleet;
    const SearchRoute *route = scan->route;
    first = first > route_first_free(route) - 1 ? first : route_first_free(route) - 1;
    last = last < route->count - 2 ? last : route->count - 2;
    if (fleet->timed && last - first >= NARROWED_LEGS && !route->totals.broken)
        narrow_by_time(route, &fleet->sites[scan->site], &first, &last);
    if (last < first)
        return;
    if (!route->is_plain || !scan->offer->blinks) {
        scan_in_full(scan, first, last, NO_POSITION);
        return;
    }
    int position = !fleet->timed           ? least_detour(scan, first, last, false, false)
                   : route->times_duration ? least_detour(scan, first, last, true, true)
                                           : least_detour(scan, first, last, true, false);
    uint64_t legs = (uint64_t)(last - first) + 1;
    host_work(fleet->host, 15 + legs * (1 + fleet->timed + 2 * route->times_duration));
    if (position == NO_POSITION)
        return;
    const Visit *visit = &route->visits[position];
    double detour = distances_into(&fleet->distances, scan->site)[visit->column] +
                    distances_from(&fleet->distances, scan->site)[visit[1].column] - visit->leg;
    double loss = scan->base + scan->distance_rate * detour;
    if (loss < scan->offer->loss && detour < insertion_room(fleet, route, scan->site) &&
        !improve_offer(scan, position, loss))
        scan_in_full(scan, first, last, position);
}

/* Returns false if no position of the route can improve the offer. */
INLINED bool begin_scan(Scan *scan, SearchRoute *route)
{
    const Step *step = scan->step;
    const Fleet *fleet = scan->fleet;
    const Site *site = &fleet->sites[scan->site];
    const Rates *rates = &route->rates;

    /* Where no vehicle waits, a longer way and a service lengthen the route by just their time. */
    double time_rate = fleet->timed ? 0 : rates->duration;
    double base = (route->count == 2 ? rates->fixed : 0) + time_rate * site->service;
    if (step->allows_overload)
        base += route->overload_rate *
                (route_overload(fleet, route->vehicle, route->totals.load, scan->site) -
                 route->totals.overload);
    else if (!insertion_can_carry(fleet, route, scan->site))
        return false;
    scan->route = route;
    scan->base = base - step->prize_rate * site->prize;
    scan->distance_rate = rates->distance + time_rate * route->unit_time -
                          (scan->offer->is_exact ? rates->for_travel : 0);
    return ((base == 0) | (scan->base < scan->offer->loss)) &&
           insertion_is_allowed(fleet, route, scan->site);
}

void offer_try_route(Step *step, SearchRoute *route, int site, Offer *offer)
{
    Scan scan = {.step = step, .fleet = step->fleet, .offer = offer, .site = site};
    host_work(step->fleet->host, 8);
    if (begin_scan(&scan, route))
        scan_legs(&scan, 0, route->count - 2);
}

/* In a long route, only the legs at its gaps, at its ends and beside related sites are tried. */
static void scan_long_route(const Scan *scan)
{
    const Step *step = scan->step;
    const SearchRoute *route = scan->route;
    const Slot *slots = step->plan->slots;
    const int *related = fleet_related(scan->fleet, scan->site);
    Span runs[RELATED_LEGS + MAX_GAPS + 2];
    runs[0] = (Span){route_first_free(route) - 1, 1};
    runs[1] = (Span){route->count - 2, 1};
    int count = 2;
    for (int i = 0; i < RELATED_LEGS && i < scan->fleet->related.width; i++) {
        runs[count] = (Span){slots[related[i]].position - 1, 2};
        count += slots[related[i]].vehicle == route->number;
    }
    for (const OpenRoute *open = step->open; open < step->open + step->open_count; open++)
        for (int i = 0; open->route == route && i < open->gap_count; i++)
            if (slots[open->gaps[i]].vehicle == route->number)
                runs[count++] = (Span){slots[open->gaps[i]].position, 3};
    for (int i = 0; i < count; i++)
        scan_legs(scan, runs[i].first, runs[i].first + runs[i].count - 1);
}

void offer_try_near(Step *step, int site, Offer *offer)
{
    const Fleet *fleet = step->fleet;
    const Slot *slots = step->plan->slots;
    const int *related = fleet_related(fleet, site);
    int width = fleet->related.width < RELATED_ROUTES ? fleet->related.width : RELATED_ROUTES;
    uint64_t *scanned = step->scanned;
    uint64_t stamp = ++step->scan;
    int vehicles[MAX_OPEN_ROUTES + RELATED_ROUTES];
    int count = 0;
    for (; count < step->open_count; count++)
        scanned[vehicles[count] = step->open[count].route->number] = stamp;
    scanned[UNVISITED] = stamp;
    for (int i = 0; i < width; i++) {
        int vehicle = vehicles[count] = slots[related[i]].vehicle;
        count += scanned[vehicle] != stamp;
        scanned[vehicle] = stamp;
    }
    host_work(fleet->host, 30 + 10 * (uint64_t)count);

    Scan scan = {.step = step, .fleet = fleet, .offer = offer, .site = site};
    int longest = fleet->timed ? WHOLE_TIMED_ROUTE_LEGS : WHOLE_ROUTE_LEGS;
    for (int i = 0; i < count; i++) {
        SearchRoute *route = &step->plan->routes[vehicles[i]];
        if (!begin_scan(&scan, route))
            continue;
        if (route->count - 1 <= longest)
            scan_legs(&scan, 0, route->count - 2);
        else
            scan_long_route(&scan);
    }
}

void offer_try_used(Step *step, int site, Offer *offer)
{
    int vehicles = step->fleet->problem->vehicle_count;
    for (SearchRoute *route = step->plan->routes; route < step->plan->routes + vehicles; route++)
        if (route->count > 2)
            offer_try_route(step, route, site, offer);
    host_work(step->fleet->host, (uint64_t)vehicles);
}

void offer_try_everywhere(Step *step, int site, Offer *offer)
{
    offer_try_used(step, site, offer);
    for (int type = 0; type < step->fleet->type_count; type++) {
        SearchRoute *route = plan_unused_route(step->plan, type);
        if (route)
            offer_try_route(step, route, site, offer);
    }
    host_work(step->fleet->host, 2 * (uint64_t)step->fleet->type_count);
}

#ifndef NDEBUG
/* With a break, or when the evaluator was asked, the offer's duration is another estimate. */
static bool lost_as_predicted(const Step *step, const Offer *offer, Totals before)
{
    const SearchRoute *route = offer->route;
    double penalty = route->overload_rate * route->totals.overload;
    double prize = step->prize_rate * step->fleet->sites[offer->site].prize;
    double loss =
        route->totals.cost - before.cost + penalty - route->overload_rate * before.overload - prize;
    return before.broken || offer->is_exact || (route->has_break && route->rates.duration > 0) ||
           fabs(loss - offer->loss) <= 1e-6 * (route->totals.cost + before.cost + penalty + prize) +
                                           route->rates.duration * route->tolerance;
}
#endif

bool offer_take(Step *step, const Offer *offer)
{
    SearchRoute *route = offer->route;
    bool was_broken = route->totals.broken;
#ifndef NDEBUG
    Totals before = route->totals;
#endif
    plan_insert(step->plan, route, offer->position, offer->site);
    if (was_broken || (step->allows_overload ? !route->totals.broken : route_is_valid(route))) {
        assert(lost_as_predicted(step, offer, before));
        return true;
    }
    plan_remove(step->plan, route, offer->position + 1, 1);
    return false;
}
