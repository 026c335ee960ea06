#include "search/fleet/filter.h"

/* Up to this many legs, to scan them all is quicker than to choose among them. */
#define WHOLE_ROUTE_LEGS 14

/* In a longer route, the legs near a gap and beside the seed's related sites are scanned. */
#define GAP_MARGIN 3
#define LOOKED_AT_RELATED 32

/* These are enough rows for the legs of the open routes. Further legs are left unscanned. */
#define MAX_ROWS 1024

/* A time in floats is off by far less than this share of itself and of a mean visit. */
#define ROUNDING 1e-5F

/* A detour is raised to this, so that it is a normal float above 0. */
#define LEAST_DETOUR 1e-6F

Filter *filter_new(Step *step)
{
    Host *host = step->fleet->host;
    Filter *filter = HOST_NEW(host, Filter, 1);
    const Problem *problem = step->fleet->problem;
    bool straight = problem->space == SPACE_FLAT || problem->space == SPACE_SPHEROID;
    filter->step = step;
    filter->axis_count = straight && problem->dimensions <= MAX_AXES ? problem->dimensions : 0;
    filter->row_floats = (int)fmin(4.0 * step->fleet->count, MAX_ROWS) * MAX_CANDIDATES;
    filter->rows = HOST_NEW(host, float, filter->row_floats);
    filter->taken = HOST_NEW(host, uint32_t, step->fleet->count);
    return filter;
}

static int padded(int count)
{
    return (count + BLOCK - 1) / BLOCK * BLOCK;
}

static void describe_candidates(Filter *filter, int seed)
{
    const Step *step = filter->step;
    const Fleet *fleet = step->fleet;
    Window hull = fleet->sites[seed].hull;
    filter->lanes = padded(step->candidate_count);
    filter->time_scale = 1 / step->mean_time;
    filter->origin = isfinite(hull.open) ? hull.open : step->open->route->vehicle->shift.open;
    filter->length_scale = filter->time_scale / fleet->problem->vehicles->speed;
    for (int lane = 0; lane < filter->lanes; lane++) {
        const Site *site = &fleet->sites[step_candidate(step, lane)];
        filter->service[lane] = rough(site->service * filter->time_scale);
        if (fleet->timed) {
            filter->open[lane] = rough((site->hull.open - filter->origin) * filter->time_scale);
            filter->close[lane] = rough((site->hull.close - filter->origin) * filter->time_scale);
        }
    }
    host_work(fleet->host, 5 * (uint64_t)filter->lanes);
}

static inline void scan_timed(float *restrict detour, const float *restrict there,
                              const float *restrict onward, const Filter *restrict filter,
                              int lanes, int index, float length, float unit_time, float departure,
                              float latest)
{
    for (size_t block = 0; block < (size_t)lanes; block += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            size_t lane = block + i;
            float arrival = departure + there[lane] * unit_time;
            float start = arrival > filter->open[lane] ? arrival : filter->open[lane];
            float limit = latest - filter->service[lane] - onward[lane] * unit_time;
            limit = limit < filter->close[lane] ? limit : filter->close[lane];
            float own = there[lane] + onward[lane] - length;
            float floor = start <= limit ? LEAST_DETOUR : NOTHING;
            own = with_index(own > floor ? own : floor, index);
            detour[lane] = own < detour[lane] ? own : detour[lane];
        }
}

static inline void scan_plain(float *restrict detour, const float *restrict there,
                              const float *restrict onward, int lanes, int index, float length)
{
    for (size_t block = 0; block < (size_t)lanes; block += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            size_t lane = block + i;
            float own = there[lane] + onward[lane] - length;
            own = with_index(own > LEAST_DETOUR ? own : LEAST_DETOUR, index);
            detour[lane] = own < detour[lane] ? own : detour[lane];
        }
}

static inline double latest_at(const SearchRoute *route, int position)
{
    return route->has_break ? route->details[position].latest : route->visits[position].latest;
}

VECTORISED static void scan_legs(Filter *filter, FilteredRoute *filtered, int first, int end)
{
    const Step *step = filter->step;
    const SearchRoute *route = filtered->route;
    float unit_time = rough(step->fleet->problem->vehicles->speed * route->unit_time);
    for (int index = first; index < end; index++) {
        const Leg *leg = &filtered->legs[index];
        int position = plan_position(step->plan, leg->from);
        const Visit *visit = &route->visits[position];
        float length = rough(visit->leg * filter->length_scale);
        if (!step->fleet->timed) {
            scan_plain(filtered->detour, leg->there, leg->onward, filtered->lanes, index, length);
            continue;
        }
        float departure = rough((visit->departure - filter->origin) * filter->time_scale);
        float latest =
            rough((latest_at(route, position + 1) - filter->origin) * filter->time_scale);
        scan_timed(filtered->detour, leg->there, leg->onward, filter, filtered->lanes, index,
                   length, unit_time, departure - ROUNDING * (1 + fabsf(departure)),
                   latest + ROUNDING * (1 + fabsf(latest)));
    }
    host_work(step->fleet->host, 25 + (uint64_t)(end - first) *
                                          (step->fleet->timed ? 9 + (uint64_t)filtered->lanes / 2
                                                              : 5 + (uint64_t)filtered->lanes / 4));
}

void filter_rescan(Filter *filter, FilteredRoute *filtered)
{
    for (int lane = 0; lane < filter->lanes; lane++)
        filtered->detour[lane] = NOTHING;
    scan_legs(filter, filtered, 0, filtered->leg_count);
    filtered->is_fresh = true;
}

static bool has_rows_left(const Filter *filter)
{
    return (filter->row_count + 2) * filter->lanes <= filter->row_floats;
}

/* Lists the legs that leave these positions, but for those that have no time to spare. */
static void list_legs(Filter *filter, FilteredRoute *filtered, int first, int last)
{
    const Step *step = filter->step;
    const SearchRoute *route = filtered->route;
    first = first > route_first_free(route) - 1 ? first : route_first_free(route) - 1;
    last = last < route->count - 2 ? last : route->count - 2;
    for (int position = first; position <= last && filtered->leg_count < MAX_LEGS / 2; position++) {
        const Visit *visit = &route->visits[position];
        if (filter->taken[visit->node] == step->stamp || !has_rows_left(filter) ||
            (step->fleet->timed &&
             latest_at(route, position + 1) - visit->departure <
                 visit->leg * route->unit_time + step->fleet->least_service - route->tolerance))
            continue;
        filter->taken[visit->node] = step->stamp;
        Leg *leg = &filtered->legs[filtered->leg_count++];
        bool follows = step->fleet->distances.symmetric && filtered->leg_count > 1 &&
                       leg[-1].to == visit->node;
        *leg = (Leg){.from = visit->node, .to = visit[1].node};
        leg->there = follows ? leg[-1].onward
                             : filter_measure_row(filter, visit->node, filtered->lanes, true);
        leg->onward = filter_measure_row(filter, leg->to, filtered->lanes, false);
    }
    host_work(step->fleet->host, 14 + 6 * (uint64_t)(last >= first ? last - first + 1 : 0));
}

/* The last position that the route can leave by this time. */
static int position_at_time(const SearchRoute *route, double time)
{
    int position = 0;
    for (int count = route->count - 1; count > 1; count -= count / 2)
        position += route->visits[position + count / 2].departure <= time ? count / 2 : 0;
    return position;
}

static void list_likely_legs(Filter *filter, FilteredRoute *filtered, const OpenRoute *open,
                             int seed)
{
    const Step *step = filter->step;
    const Fleet *fleet = step->fleet;
    const SearchRoute *route = filtered->route;
    for (int i = 0; i < open->gap_count; i++) {
        int gap = open->gaps[i];
        if (gap < fleet->first_site || step->plan->slots[gap].vehicle == route->number)
            list_legs(filter, filtered, plan_position(step->plan, gap) - GAP_MARGIN,
                      plan_position(step->plan, gap) + GAP_MARGIN);
    }
    const int *related = fleet_related(fleet, seed);
    for (int i = 0; i < fleet->related.width && i < LOOKED_AT_RELATED; i++) {
        Slot slot = step->plan->slots[related[i]];
        if (slot.vehicle == route->number)
            list_legs(filter, filtered, slot.position - 1, slot.position);
    }
    host_work(fleet->host, 110);
    Window hull = fleet->sites[seed].hull;
    if (open->gap_count == 0 && isfinite(hull.close)) {
        int last = position_at_time(route, hull.close);
        int first = position_at_time(route, hull.open);
        int position = first + (last > first ? random_below(step->random, last - first + 1) : 0);
        list_legs(filter, filtered, position - GAP_MARGIN, position + GAP_MARGIN);
    }
    list_legs(filter, filtered, 0, route_first_free(route) - 1);
    list_legs(filter, filtered, route->count - 2, route->count - 2);
}

void filter_begin(Filter *filter, int seed)
{
    const Step *step = filter->step;
    const Problem *problem = step->fleet->problem;
    describe_candidates(filter, seed);
    filter_set_places(filter, seed);
    for (int i = 0; i < step->open_count; i++) {
        const OpenRoute *open = &step->open[i];
        FilteredRoute *filtered = &filter->routes[i];
        SearchRoute *route = filtered->route = open->route;
        filtered->lanes = open->gap_count > 0 ? filter->lanes : padded(step->roaming_count);
        filtered->leg_count = 0;
        for (int lane = 0; lane < filter->lanes; lane++)
            filtered->barred[lane] = 0;
        for (int lane = 0; problem->skill && lane < step->candidate_count; lane++)
            filtered->barred[lane] =
                problem_allows(problem, route->number, step->candidates[lane]) ? 0 : NOTHING;
        if (filtered->lanes == 0 ||
            route->max_duration - route_busy(route) + route->tolerance < step->fleet->least_service)
            filtered->lanes = 0;
        else if (route->count - 1 <= WHOLE_ROUTE_LEGS)
            list_legs(filter, filtered, 0, route->count - 2);
        else
            list_likely_legs(filter, filtered, open, seed);
        filter_rescan(filter, filtered);
    }
}

void filter_note_insertion(Filter *filter, FilteredRoute *filtered, int leg, int site)
{
    Leg *first = &filtered->legs[leg];
    filtered->is_fresh = false;
    if (filtered->leg_count == MAX_LEGS || !has_rows_left(filter)) {
        filtered->lanes = filtered->leg_count = 0;
        return;
    }
    Leg *second = &filtered->legs[filtered->leg_count++];
    *second = (Leg){site, first->to, filter_measure_row(filter, site, filtered->lanes, true),
                    first->onward};
    first->to = site;
    first->onward = filter->step->fleet->distances.symmetric
                        ? second->there
                        : filter_measure_row(filter, site, filtered->lanes, false);
    scan_legs(filter, filtered, leg, leg + 1);
    scan_legs(filter, filtered, filtered->leg_count - 1, filtered->leg_count);
}
