/*
 * Greedy insertion for prize. The next visit is always the one that takes the least time and
 * capacity for its prize, with some noise. The filter keeps each candidate's least detour in each
 * route. An insertion makes two new legs, which are scanned at once. It also spoils some old
 * detours, which is found out when one of them is chosen.
 */
#include <assert.h>

#include "search/fleet/insertion.h"
#include "search/fleet/filter.h"

/*
 * No order of insertion is always best, so each step draws its own. A base time is added to that of
 * every visit: if it is small the ratio decides, and if it is several mean visits the prize does.
 * Most steps also square the prizes, and noise takes up to a drawn share of each.
 */
#define MIN_BASE_TIME 0.05
#define MAX_BASE_TIME 7.0
#define SQUARED_SHARE 0.7
#define MIN_NOISE 0.3

/* The filter's figures may be wrong by less than this share, and this much of a mean visit. */
#define ROUGHNESS 1e-4

/* A prize beyond this many times the mean, or below its inverse, is ranked as if it were that. */
#define PRIZE_RANGE 1e5

typedef struct {
    Step *step;
    Filter *filter;
    Lanes overhead;      /* what a visit takes beside its detour */
    Lanes inverse_prize; /* the inverse of its prize, with noise */
    Lanes service;       /* NOTHING for a candidate that is not to be inserted */
    Lanes demand;
    float least_ratio[MAX_OPEN_ROUTES]; /* with the index of its candidate */
} Greedy;

static double priority_of(const Step *step, const Site *site, bool squared)
{
    if (site->required)
        return PRIZE_RANGE * PRIZE_RANGE * PRIZE_RANGE * step->plan->weight[site->item];
    double prize = site->prize / step->mean_prize;
    prize = prize < PRIZE_RANGE ? prize : PRIZE_RANGE;
    prize = prize > 1 / PRIZE_RANGE ? prize : 1 / PRIZE_RANGE;
    return squared ? prize * prize : prize;
}

static void weigh_candidates(Greedy *greedy, bool noisy)
{
    Step *step = greedy->step;
    Random *random = step->random;
    double noise = noisy ? MIN_NOISE + (1 - MIN_NOISE) * random_unit(random) : 0;
    bool squared = noisy && random_unit(random) < SQUARED_SHARE;
    double share = noisy ? random_unit(random) : 0;
    double base_time = MIN_BASE_TIME + share * share * share * MAX_BASE_TIME;
    double demand_scale = step->mean_demand > 0 ? 1 / step->mean_demand : 0;
    double demand_time = noisy && demand_scale > 0 ? 2 * random_unit(random) : 1;

    /* If routes do not lack time, they lack capacity, or else they are limited in their stops. */
    if (demand_scale > 0)
        demand_time /= step->scarcity;
    else
        base_time += 1 / step->scarcity - 1;
    for (int lane = 0; lane < greedy->filter->lanes; lane++) {
        int node = step_candidate(step, lane);
        const Site *site = &step->fleet->sites[node];
        double priority = priority_of(step, site, squared) * (1 - noise * random_unit(random));
        bool wanted = site->required || site->prize > 0;
        float service = greedy->filter->service[lane];
        greedy->inverse_prize[lane] = 1 / (float)priority;
        greedy->demand[lane] = rough(site->demand * demand_scale);
        greedy->overhead[lane] = service + (float)(base_time + demand_time * greedy->demand[lane]);
        greedy->service[lane] = nothing_unless(
            wanted && lane < step->candidate_count && !plan_serves(step->plan, node), service);
    }
    host_work(step->fleet->host, 50 + 9 * (uint64_t)greedy->filter->lanes);
}

/* What is left of a limit, in the filter's units and with room for its errors. */
static float roughly_left(double left)
{
    left += ROUGHNESS * (1 + fabs(left));
    return rough(left < NOTHING / 4 ? left : NOTHING / 4);
}

static inline float least_ratio(const Greedy *restrict greedy,
                                const FilteredRoute *restrict filtered, float unit_time,
                                float time_left, float range_left, float load_left)
{
    float least[BLOCK];
    for (int i = 0; i < BLOCK; i++)
        least[i] = NOTHING;
    for (size_t block = 0; block < (size_t)filtered->lanes; block += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            size_t lane = block + i;
            float detour = filtered->detour[lane] + filtered->barred[lane];
            float travel = detour * unit_time;
            bool fits = (travel + greedy->service[lane] <= time_left) & (detour <= range_left) &
                        (greedy->demand[lane] <= load_left);
            float ratio = (travel + greedy->overhead[lane]) * greedy->inverse_prize[lane];
            ratio = with_index(nothing_unless(fits, ratio), lane);
            least[i] = ratio < least[i] ? ratio : least[i];
        }
    float result = least[0];
    for (int i = 1; i < BLOCK; i++)
        result = least[i] < result ? least[i] : result;
    return result;
}

static void rank(Greedy *greedy, int open)
{
    const Step *step = greedy->step;
    const Filter *filter = greedy->filter;
    const FilteredRoute *filtered = &filter->routes[open];
    const SearchRoute *route = filtered->route;
    const Vehicle *vehicle = route->vehicle;
    float unit_time = rough(step->fleet->problem->vehicles->speed * route->unit_time);
    double time_left = (route->max_duration - route_busy(route)) * filter->time_scale;
    double range_left = (route->max_distance - route->totals.distance) * filter->length_scale;
    int kind = step->fleet->tightest_load;
    double load_left =
        step->mean_demand > 0
            ? (vehicle->capacity[kind] - route->totals.load[kind]) / step->mean_demand
            : 1;
    greedy->least_ratio[open] =
        route->count - 2 >= vehicle->max_stops
            ? NOTHING
            : least_ratio(greedy, filtered, unit_time, roughly_left(time_left),
                          roughly_left(range_left), roughly_left(load_left));
    host_work(step->fleet->host, 30 + (uint64_t)filtered->lanes / 2);
}

/* The listed leg on which the site really fits with the least detour. */
static int best_leg_exactly(const Step *step, const FilteredRoute *filtered, int site, int first,
                            int end, Insertion *insertion)
{
    int best = -1;
    *insertion = (Insertion){NO_POSITION, insertion_room(step->fleet, filtered->route, site)};
    if (!insertion_is_allowed(step->fleet, filtered->route, site) ||
        !insertion_can_carry(step->fleet, filtered->route, site))
        return -1;
    for (int leg = first; leg < end; leg++) {
        int position = plan_position(step->plan, filtered->legs[leg].from);
        insertion_try(step->fleet, filtered->route, position, site, insertion);
        best = insertion->position == position ? leg : best;
    }
    host_work(step->fleet->host,
              30 + (uint64_t)(end - first) * (8 + 2 * step->fleet->distances.ticks));
    return best;
}

/* Tests in constant time allow for rounding, and know less than the evaluator does. */
static bool insert(Step *step, SearchRoute *route, int site, Insertion insertion)
{
    double before = route->totals.distance;
    bool was_valid = route_is_valid(route);
    plan_insert(step->plan, route, insertion.position, site);
    assert(route_changed_by(route, before, insertion.detour));
    (void)before;
    if (!was_valid || route_is_valid(route))
        return true;
    plan_remove(step->plan, route, insertion.position + 1, 1);
    return false;
}

static void take_offer(Greedy *greedy, int open)
{
    Step *step = greedy->step;
    FilteredRoute *filtered = &greedy->filter->routes[open];
    int lane = index_of(greedy->least_ratio[open]);
    int site = step->candidates[lane];
    if (plan_serves(step->plan, site)) {
        greedy->service[lane] = NOTHING;
        return;
    }

    Insertion insertion;
    int leg = index_of(filtered->detour[lane]);
    leg = best_leg_exactly(step, filtered, site, leg, leg + 1, &insertion);
    bool as_filtered = leg >= 0 && insertion.detour * greedy->filter->length_scale <=
                                       filtered->detour[lane] * (1 + ROUGHNESS) + ROUGHNESS;
    if (!as_filtered && !filtered->is_fresh) {
        filter_rescan(greedy->filter, filtered);
        return;
    }
    if (leg < 0)
        leg = best_leg_exactly(step, filtered, site, 0, filtered->leg_count, &insertion);
    if (leg < 0 || !insert(step, filtered->route, site, insertion)) {
        filtered->barred[lane] = NOTHING;
        return;
    }
    greedy->service[lane] = NOTHING;
    filter_note_insertion(greedy->filter, filtered, leg, site);
}

void move_insert_by_ratio(Step *step, int seed, bool noisy)
{
    if (step->candidate_count == 0 || step->open_count == 0)
        return;
    Greedy greedy;
    greedy.step = step;
    greedy.filter = step->filter;
    greedy.least_ratio[0] = NOTHING;
    filter_begin(step->filter, seed);
    weigh_candidates(&greedy, noisy);
    for (int open = 0; open < step->open_count; open++)
        rank(&greedy, open);
    for (;;) {
        int best = 0;
        for (int open = 1; open < step->open_count; open++)
            best = greedy.least_ratio[open] < greedy.least_ratio[best] ? open : best;
        if (!(greedy.least_ratio[best] < NOTHING / 2))
            return;
        take_offer(&greedy, best);
        rank(&greedy, best);
    }
}
