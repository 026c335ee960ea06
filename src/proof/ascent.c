/*
 * Rounds of growth and tuning on a sparse graph of links. Every so often the moats are fitted to
 * all legs, which proves a bound and finds the links that were missing.
 */
#include "proof/ascent.h"

#include "proof/profit.h"
#include "proof/tuning.h"

#define NEAR_LINKS 4
#define SCAN_SHARE 0.15 /* of the time left, for one search from every slot */

/* Each pass is longer than the last, and runs only if a few gains like the last would settle. */
#define FIRST_PASS_ROUNDS 30
#define PASS_GROWTH 3
#define MAX_PASSES 4
#define HOPED_GAINS 3
#define SECOND_PASS_GAIN 0.01 /* as a rule, and as a share of the bound */
#define ROUNDS_PER_FIT 10

/* The last sites of a route cost somewhat more than the mean. */
#define FIRST_PRICE_PER_MEAN 1.1

/* The share of the length that overlaps too small to mend may cost. */
#define TOLERANCE 1e-7

/* Keeps all sums far from overflow. */
#define MAX_WORTH 1e200

typedef struct {
    Frontier *frontier;
    Region *region;
    Legs legs;
    Links links;
    Moats moats;
    Tuning tuning;
    double tolerance;
    double round_seconds, fit_seconds; /* the last of each */
} Ascent;

static bool is_among(const int *slots, int count, int slot)
{
    for (int i = 0; i < count; i++)
        if (slots[i] == slot)
            return true;
    return false;
}

/* Links each slot to its nearest, and to the one before it so that all are connected. */
static bool link_neighbours(Ascent *ascent, double longest)
{
    const Legs *legs = &ascent->legs;
    int(*near)[NEAR_LINKS] = host_alloc(legs->host, (size_t)legs->count, sizeof *near);
    ascent->links.capacity = (NEAR_LINKS - 1) * legs->count + legs->count / 2;
    ascent->links.links = HOST_NEW(legs->host, Link, ascent->links.capacity);
    int slot = 0;
    for (; slot < legs->count && host_now(legs->host) < ascent->frontier->deadline; slot++) {
        Keyed nearest[NEAR_LINKS];
        int count = legs_nearest(legs, slot, NEAR_LINKS, nearest);
        for (int i = 0; i < count; i++) {
            int other = near[slot][i] = nearest[i].item;
            double length = fmin(nearest[i].key, longest);
            if (other > slot || !is_among(near[other], count, slot))
                links_add(legs->host, &ascent->links, slot, other, length);
            ascent->tuning.dials[slot].scale += length / count;
        }
        if (slot > 0 && !is_among(near[slot], count, slot - 1) &&
            !is_among(near[slot - 1], count, slot))
            links_add(legs->host, &ascent->links, slot, slot - 1,
                      fmin(legs_floor(legs, slot, slot - 1), longest));
    }
    host_free(legs->host, near);
    return slot == legs->count;
}

/* Returns the bound that the moats would give if they fitted all legs. */
static double grow(Ascent *ascent)
{
    double began = host_now(ascent->legs.host);
    double profit = tuning_grow(&ascent->tuning, &ascent->links);
    ascent->round_seconds = host_now(ascent->legs.host) - began;
    return signed_value(ascent->legs.problem,
                        profit_to_bound(ascent->legs.problem, ascent->tuning.price, profit));
}

static void fit_and_prove(Ascent *ascent)
{
    const Problem *problem = ascent->legs.problem;
    Region *region = ascent->region;
    double began = host_now(ascent->legs.host);
    if (moats_fit(&ascent->moats, &ascent->links, ascent->tolerance, ascent->frontier->deadline)) {
        double profit = moats_profit(&ascent->moats, &ascent->links, ascent->tuning.price, NULL) +
                        ascent->legs.count * ascent->tolerance;
        double bound = profit_to_bound(problem, ascent->tuning.price, profit);
        if (bound_is_sound(ascent->tuning.price, bound))
            region->bound = fmin(region->bound, signed_value(problem, bound));
        frontier_publish(ascent->frontier, region->bound);
    }
    ascent->fit_seconds = host_now(ascent->legs.host) - began;
}

/* Returns whether there is both need and time for more. */
static bool run_pass(Ascent *ascent, int rounds)
{
    const Frontier *frontier = ascent->frontier;
    Host *host = ascent->legs.host;
    double began = host_now(host);
    int fitted_at = -ROUNDS_PER_FIT;
    for (int round = 0; round < rounds; round++) {
        double hope = grow(ascent);
        double now = host_now(host);
        double spare = frontier->deadline - now - ascent->round_seconds - 1.2 * ascent->fit_seconds;
        bool promising = round > fitted_at + 1 && frontier_settles(frontier, hope);
        if (promising || round >= fitted_at + ROUNDS_PER_FIT || round == rounds - 1 ||
            spare < ascent->round_seconds) {
            fit_and_prove(ascent);
            fitted_at = round;
            spare -= ascent->fit_seconds;
        }
        if (frontier_settles(frontier, ascent->region->bound) || spare <= 0)
            return false;

        tuning_step(&ascent->tuning,
                    fmax((double)round / rounds, (now - began) / (now - began + spare)));
    }
    return true;
}

static void run_passes(Ascent *ascent)
{
    Region *region = ascent->region;
    bool hopeful = true;
    while (hopeful && region->passes < MAX_PASSES) {
        double before = region->bound;
        if (!run_pass(ascent, (int)(FIRST_PASS_ROUNDS * pow(PASS_GROWTH, region->passes++))))
            return;
        /* What a first pass gains says nothing of the next. A part starts well tuned. */
        double gain = region->passes > 1  ? before - region->bound
                      : region->depth > 0 ? 0
                                          : SECOND_PASS_GAIN * fabs(region->bound);
        hopeful = frontier_settles(ascent->frontier, region->bound - HOPED_GAINS * gain);
    }
}

/* Takes over the region's tuning, and the links that its parent found. */
static void load_region(Ascent *ascent, double longest)
{
    const Legs *legs = &ascent->legs;
    const Region *region = ascent->region;
    int *slot_of = HOST_NEW(legs->host, int, region->count);
    uint32_t *groups = HOST_NEW(legs->host, uint32_t, legs->count);
    for (int slot = 0; slot < legs->count; slot++) {
        const Resident *resident = &region->residents[legs->node[slot]];
        slot_of[legs->node[slot]] = slot;
        groups[slot] = resident->groups;
        ascent->tuning.seeds[slot].head_start = resident->head_start;
        ascent->tuning.dials[slot].withheld = resident->withheld;
        ascent->tuning.dials[slot].unlimited =
            resident->anchor || is_forced(legs->problem, legs->node[slot]);
        host_work(legs->host, 10);
    }
    ascent->moats.groups = groups;
    ascent->moats.all_groups = region->groups;
    for (int link = 0; link < region->link_count; link++) {
        int a = slot_of[region->links[link][0]];
        int b = slot_of[region->links[link][1]];
        links_add(legs->host, &ascent->links, a, b, fmin(legs_floor(legs, a, b), longest));
        host_work(legs->host, 20);
    }
    host_free(legs->host, slot_of);
}

/* If all prices were on one side, the visits there stand for both. */
static void save_region(const Ascent *ascent, int near_links)
{
    const Legs *legs = &ascent->legs;
    Region *region = ascent->region;
    for (int slot = 0; slot < legs->count; slot++) {
        Resident *resident = &region->residents[legs->node[slot]];
        resident->head_start = ascent->tuning.seeds[slot].head_start;
        resident->rank = ascent->moats.sets[slot].first;
        resident->withheld = ascent->tuning.dials[slot].withheld;
        for (int side = 0; side < 2; side++)
            resident->visits[side] =
                ascent->tuning.dials[slot]
                    .visits[ascent->tuning.rounds_by_side[side] > 0 ? side : !side];
        host_work(legs->host, 10);
    }
    region->price = ascent->tuning.price;
    region->link_count = 0;
    for (int set = legs->count; set < ascent->moats.count; set++) {
        int link = ascent->moats.sets[set].link;
        for (int side = 0; side < 2 && link >= near_links; side++)
            region->links[region->link_count][side] =
                legs->node[ascent->links.links[link].ends[side]];
        region->link_count += link >= near_links;
        host_work(legs->host, 5);
    }
}

static void ascend(Frontier *frontier, Region *region, const Problem *problem)
{
    const Standing *standing = frontier->standing;
    Host *host = standing->host;
    double total_prize = 0;
    for (int node = 0; node < problem->node_count; node++)
        total_prize += problem->prize[node];
    bool for_prize = problem->goal == GOAL_PRIZE;
    double length = for_prize         ? problem->budget
                    : standing->found ? standing->length
                                      : standing->bound;
    double prize = for_prize ? fmax(standing->prize, standing->bound / 4) : problem->quota;
    double price = region->price > 0 ? region->price : FIRST_PRICE_PER_MEAN * length / prize;
    double max_price = fmin(MAX_WORTH / total_prize, DBL_MAX);
    if (region->passes == MAX_PASSES || !isnormal(price) || price > max_price)
        return;

    double scan_ticks = SCAN_SHARE * (frontier->deadline - host_now(host)) * TICKS_PER_SECOND;
    Ascent ascent = {.frontier = frontier,
                     .region = region,
                     .legs = legs_new(host, problem, scan_ticks),
                     .tolerance = TOLERANCE * length / problem->node_count};
    ascent.moats = moats_new(&ascent.legs);
    ascent.tuning = tuning_new(&ascent.moats, price, max_price);
    double longest = for_prize ? 2 * length : INFINITY;
    if (ascent.legs.count < 2 || !link_neighbours(&ascent, longest))
        return;
    int near_links = ascent.links.count;
    load_region(&ascent, longest);
    run_passes(&ascent);
    save_region(&ascent, near_links);
}

bool ascent_tighten(Frontier *frontier, Region *region)
{
    Host *host = frontier->standing->host;
    int most_links = region->count > region->link_count ? region->count : region->link_count;
    region->links = host_resize(host, region->links, (size_t)most_links, sizeof *region->links);
    HostMark mark = host_mark(host);
    Problem problem = region_problem(frontier->standing, region);
    int passes = region->passes;
    ascend(frontier, region, &problem);
    host_release(host, mark);
    return region->passes > passes;
}
