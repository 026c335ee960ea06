/*
 * Greedy insertion, by what a visit takes of time and capacity for its worth, with noise. The sieve
 * keeps each candidate's least detour in each route. An insertion makes two new legs, which are
 * scanned at once. It also spoils some old detours, which is found out when one of them is chosen.
 */
#include <assert.h>

#include "search/fleet/insertion.h"
#include "search/fleet/sieve.h"

/*
 * No one order of insertion is best, so each step draws its own: a time that is added to every
 * visit's, from little (the ratio decides) to several usual visits (the prize does); whether worth
 * is squared; and the largest share of worth that noise takes.
 */
#define MIN_BASE_TIME 0.05
#define MAX_BASE_TIME 7.0
#define SQUARED_SHARE 0.7
#define MIN_NOISE 0.3

/* The sieve's figures may be wrong by less than this share, and this much of a usual visit. */
#define ROUGHNESS 1e-4

/* Worth beyond this many times the usual, or below its inverse, is ranked as if it were that. */
#define WORTH_RANGE 1e5

typedef struct {
    Step *step;
    Sieve *sieve;
    Lanes burden;  /* what a visit takes beside its detour */
    Lanes dislike; /* the inverse of its worth, with noise */
    Lanes service; /* NOTHING for a candidate that is not to be inserted */
    Lanes demand;
    float least_ratio[MAX_OPEN_ROUTES]; /* with the index of its candidate */
} Greedy;

static double appeal_of(const Step *step, const Site *site, bool squared)
{
    if (site->required)
        return WORTH_RANGE * WORTH_RANGE * WORTH_RANGE * (1 + step->urgency[site->item]);
    double worth = site->worth / step->usual_worth;
    worth = worth < WORTH_RANGE ? worth : WORTH_RANGE;
    worth = worth > 1 / WORTH_RANGE ? worth : 1 / WORTH_RANGE;
    return squared ? worth * worth : worth;
}

static void weigh_candidates(Greedy *greedy, bool noisy)
{
    Step *step = greedy->step;
    Random *random = step->random;
    double noise = noisy ? MIN_NOISE + (1 - MIN_NOISE) * random_unit(random) : 0;
    bool squared = noisy && random_unit(random) < SQUARED_SHARE;
    double share = noisy ? random_unit(random) : 0;
    double base_time = MIN_BASE_TIME + share * share * share * MAX_BASE_TIME;
    double demand_scale = step->usual_demand > 0 ? 1 / step->usual_demand : 0;
    double demand_time = noisy && demand_scale > 0 ? 2 * random_unit(random) : 1;

    /* Where time is not what lacks, the load is, or else the number of stops. */
    if (demand_scale > 0)
        demand_time /= step->scarcity;
    else
        base_time += 1 / step->scarcity - 1;
    for (int lane = 0; lane < greedy->sieve->lanes; lane++) {
        int node = step_candidate(step, lane);
        const Site *site = &step->fleet->sites[node];
        double appeal = appeal_of(step, site, squared) * (1 - noise * random_unit(random));
        bool wanted = site->required || (site->worth > 0 && !step->required_only);
        float service = greedy->sieve->service[lane];
        greedy->dislike[lane] = 1 / (float)appeal;
        greedy->demand[lane] = rough(site->demand * demand_scale);
        greedy->burden[lane] = service + (float)(base_time + demand_time * greedy->demand[lane]);
        greedy->service[lane] = nothing_unless(
            wanted && lane < step->candidate_count && !plan_serves(step->plan, node), service);
    }
    host_work(step->fleet->host, 50 + 9 * (uint64_t)greedy->sieve->lanes);
}

/* What is left of a limit, in the sieve's units and with room for its errors. */
static float roughly_left(double left)
{
    left += ROUGHNESS * (1 + fabs(left));
    return rough(left < NOTHING / 4 ? left : NOTHING / 4);
}

static inline float least_ratio(const Greedy *restrict greedy, const SievedRoute *restrict sieved,
                                float pace, float time_left, float range_left, float load_left)
{
    float least[BLOCK];
    for (int i = 0; i < BLOCK; i++)
        least[i] = NOTHING;
    for (size_t block = 0; block < (size_t)sieved->lanes; block += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            size_t lane = block + i;
            float detour = sieved->detour[lane] + sieved->barred[lane];
            float travel = detour * pace;
            bool fits = (travel + greedy->service[lane] <= time_left) & (detour <= range_left) &
                        (greedy->demand[lane] <= load_left);
            float ratio = (travel + greedy->burden[lane]) * greedy->dislike[lane];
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
    const Sieve *sieve = greedy->sieve;
    const SievedRoute *sieved = &sieve->routes[open];
    const SearchRoute *route = sieved->route;
    const Vehicle *vehicle = route->vehicle;
    float pace = rough(step->fleet->problem->vehicles->speed * route->pace);
    double time_left = (route->max_duration - route_busy(route)) * sieve->time_scale;
    double range_left = (vehicle->max_travel - route->totals.distance) * sieve->length_scale;
    double load_left = step->usual_demand > 0
                           ? (vehicle->capacity[0] - route->totals.load) / step->usual_demand
                           : 1;
    greedy->least_ratio[open] =
        route->count - 2 >= vehicle->max_stops
            ? NOTHING
            : least_ratio(greedy, sieved, pace, roughly_left(time_left), roughly_left(range_left),
                          roughly_left(load_left));
    host_work(step->fleet->host, 30 + (uint64_t)sieved->lanes / 2);
}

/* The listed leg on which the site really fits with the least detour. */
static int best_leg_exactly(const Step *step, const SievedRoute *sieved, int site, int first,
                            int end, Insertion *insertion)
{
    int best = -1;
    *insertion = (Insertion){NO_POSITION, insertion_room(step, sieved->route, site)};
    for (int leg = first; leg < end; leg++) {
        int position = plan_position(step->plan, sieved->legs[leg].from);
        insertion_try(step->fleet, sieved->route, position, site, insertion);
        best = insertion->position == position ? leg : best;
    }
    host_work(step->fleet->host,
              30 + (uint64_t)(end - first) * (8 + 2 * step->fleet->distance_ticks));
    return best;
}

/* Tests in constant time allow for rounding, and know less than the evaluator does. */
static bool insert(Step *step, SearchRoute *route, int site, Insertion insertion)
{
    Totals before = route->totals;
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
    SievedRoute *sieved = &greedy->sieve->routes[open];
    int lane = index_of(greedy->least_ratio[open]);
    int site = step->candidates[lane];
    if (plan_serves(step->plan, site)) {
        greedy->service[lane] = NOTHING;
        return;
    }

    Insertion insertion;
    int leg = index_of(sieved->detour[lane]);
    leg = best_leg_exactly(step, sieved, site, leg, leg + 1, &insertion);
    bool as_sieved = leg >= 0 && insertion.detour * greedy->sieve->length_scale <=
                                     sieved->detour[lane] * (1 + ROUGHNESS) + ROUGHNESS;
    if (!as_sieved && !sieved->is_fresh) {
        sieve_rescan(greedy->sieve, sieved);
        return;
    }
    if (leg < 0)
        leg = best_leg_exactly(step, sieved, site, 0, sieved->leg_count, &insertion);
    if (leg < 0 || !insert(step, sieved->route, site, insertion)) {
        sieved->barred[lane] = NOTHING;
        return;
    }
    greedy->service[lane] = NOTHING;
    sieve_note_insertion(greedy->sieve, sieved, leg, site);
}

void move_recreate(Step *step, int seed, bool noisy)
{
    if (step->candidate_count == 0 || step->open_count == 0)
        return;
    Greedy greedy;
    greedy.step = step;
    greedy.sieve = step->sieve;
    greedy.least_ratio[0] = NOTHING;
    sieve_begin(step->sieve, seed);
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
