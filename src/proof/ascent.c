/*
 * Moats grown from plain seeds already bound a route about as a spanning tree bounds a tour. This
 * tunes the seeds and the price down the slope of that bound, as Held and Karp tune a 1-tree: a
 * slot with too many legs starts its moat later, and one that is passed twice withholds funds.
 *
 * Tuning needs no care for validity, which comes from moats_fit and moats_profit alone.
 */
#include "proof/ascent.h"

#include "proof/moats.h"
#include "proof/profit.h"

#define NEAR_LINKS 4
#define SCAN_SHARE 0.15 /* of the time left, for one search from every slot */

/* The steps of a pass shrink from the first to the last. They are shares of the nearby legs. */
#define FIRST_STEP 0.3
#define LAST_STEP 0.01
#define MOMENTUM 0.7
#define STEEPEST 3
#define CLUSTER_PACE 0.5

/* Each pass is longer than the last, and runs only if a few gains like the last would settle. */
#define FIRST_PASS_ROUNDS 30
#define PASS_GROWTH 3
#define MAX_PASSES 4
#define HOPED_GAINS 3
#define SECOND_PASS_GAIN 0.01 /* as a rule, and as a share of the bound */
#define ROUNDS_PER_FIT 10
#define REMEMBERED_ROUNDS 5

/* The last sites of a route cost somewhat more than the mean. */
#define FIRST_PRICE_PER_MEAN 1.1
#define MAX_PRICE_STEP 0.5

/* The share of the length that overlaps too small to mend may cost. */
#define TOLERANCE 1e-7

/* Keeps all sums far from overflow. */
#define MAX_WORTH 1e200

typedef struct {
    double scale;
    double withheld;
    double start_drift, withheld_drift;
    float visits[2];
} Dial;

typedef struct {
    Frontier *frontier;
    Region *region;
    Legs legs;
    Links links;
    Moats moats;
    Slope slope;
    Seed *seeds;
    Dial *dials;
    double price, max_price;
    double price_step; /* signed */
    double tolerance;
    int rounds_by_side[2];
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
            ascent->dials[slot].scale += length / count;
        }
        if (slot > 0 && !is_among(near[slot], count, slot - 1) &&
            !is_among(near[slot - 1], count, slot))
            links_add(legs->host, &ascent->links, slot, slot - 1,
                      fmin(legs_floor(legs, slot, slot - 1), longest));
    }
    host_free(legs->host, near);
    return slot == legs->count;
}

static void fund_seeds(Ascent *ascent)
{
    const Problem *problem = ascent->legs.problem;
    for (int slot = 0; slot < ascent->legs.count; slot++) {
        int node = ascent->legs.node[slot];
        double gain = ascent->price * problem->prize[node] - problem_service(problem, node);
        ascent->seeds[slot].funds =
            is_forced(problem, node) || ascent->region->residents[node].anchor
                ? INFINITY
                : (gain - ascent->dials[slot].withheld) / 2;
        host_work(ascent->legs.host, 5);
    }
}

static double clip(double slope)
{
    return slope > STEEPEST ? STEEPEST : slope < -STEEPEST ? -STEEPEST : slope;
}

static double drift(double before, double push)
{
    return MOMENTUM * before + (1 - MOMENTUM) * push;
}

/*
 * A cluster with too many legs must start later as a whole, and by a share of its own moat, which
 * may be far wider than any leg inside. Returns that delay for each slot, at a step of 1.
 */
static const double *delay_clusters(Ascent *ascent)
{
    Moats *moats = &ascent->moats;
    int slots = ascent->legs.count;
    double *excess = moats_buffer(moats, 0, moats->count, sizeof(double));
    double *delay = moats_buffer(moats, 1, moats->count, sizeof(double));
    for (int set = 0; set < moats->count; set++) {
        const int *parts = moats->sets[set].parts;
        excess[set] =
            set < slots ? ascent->slope.excess_legs[set] : excess[parts[0]] + excess[parts[1]];
        host_work(ascent->legs.host, 2);
    }
    delay[moats->count - 1] = 0;
    for (int set = moats->count - 1; set >= slots; set--) {
        const MoatSet *moat = &moats->sets[set];
        delay[moat->parts[0]] = delay[moat->parts[1]] =
            delay[set] + CLUSTER_PACE * moat->width * clip(excess[set]);
        host_work(ascent->legs.host, 4);
    }
    return delay;
}

static void tune_seeds(Ascent *ascent, double step)
{
    const double *delay = delay_clusters(ascent);
    for (int slot = 0; slot < ascent->legs.count; slot++) {
        Dial *dial = &ascent->dials[slot];
        double excess = dial->scale * clip(ascent->slope.excess_legs[slot]);
        double repeats = dial->scale * clip(ascent->slope.visits[slot] - 1);
        dial->start_drift = drift(dial->start_drift, excess + delay[slot]);
        dial->withheld_drift = drift(dial->withheld_drift, repeats);
        ascent->seeds[slot].head_start -= step * dial->start_drift;
        dial->withheld = fmax(0, dial->withheld + step / 2 * dial->withheld_drift);
        host_work(ascent->legs.host, 8);
    }
}

static bool price_is_too_high(const Ascent *ascent)
{
    const Problem *problem = ascent->legs.problem;
    return problem->goal == GOAL_PRIZE ? ascent->slope.length > problem->budget
                                       : ascent->slope.prize > problem->quota;
}

/* The price has a step of its own, which grows while it keeps its sign and halves when it turns. */
static void tune_price(Ascent *ascent, double step)
{
    bool too_high = price_is_too_high(ascent);
    double size = fabs(ascent->price_step) * (too_high == (ascent->price_step < 0) ? 1.3 : 0.5);
    size = fmax(step / 10, fmin(size, MAX_PRICE_STEP));
    ascent->price_step = too_high ? -size : size;
    ascent->price =
        too_high ? ascent->price / (1 + size) : fmin(ascent->price * (1 + size), ascent->max_price);
}

/* A running mean, apart for the prices that were too low and too high. */
static void note_visits(Ascent *ascent)
{
    bool high = price_is_too_high(ascent);
    int rounds = ++ascent->rounds_by_side[high];
    float weight = 1 / (float)(rounds < REMEMBERED_ROUNDS ? rounds : REMEMBERED_ROUNDS);
    for (int slot = 0; slot < ascent->legs.count; slot++) {
        float *mean = &ascent->dials[slot].visits[high];
        *mean += weight * ((float)ascent->slope.visits[slot] - *mean);
        host_work(ascent->legs.host, 2);
    }
}

/* Returns the bound that the moats would give if they fitted all legs. */
static double grow(Ascent *ascent)
{
    double began = host_now(ascent->legs.host);
    fund_seeds(ascent);
    moats_grow(&ascent->moats, &ascent->links, ascent->seeds);
    double profit = moats_profit(&ascent->moats, &ascent->links, ascent->price, &ascent->slope);
    note_visits(ascent);
    ascent->round_seconds = host_now(ascent->legs.host) - began;
    return signed_value(ascent->legs.problem,
                        profit_to_bound(ascent->legs.problem, ascent->price, profit));
}

static void fit_and_prove(Ascent *ascent)
{
    const Problem *problem = ascent->legs.problem;
    Region *region = ascent->region;
    double began = host_now(ascent->legs.host);
    if (moats_fit(&ascent->moats, &ascent->links, ascent->tolerance, ascent->frontier->deadline)) {
        double profit = moats_profit(&ascent->moats, &ascent->links, ascent->price, NULL) +
                        ascent->legs.count * ascent->tolerance;
        double bound = profit_to_bound(problem, ascent->price, profit);
        if (bound_is_sound(ascent->price, bound))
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

        double progress = fmax((double)round / rounds, (now - began) / (now - began + spare));
        double step = FIRST_STEP * pow(LAST_STEP / FIRST_STEP, progress);
        tune_seeds(ascent, step);
        tune_price(ascent, step);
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
        ascent->seeds[slot].head_start = resident->head_start;
        ascent->dials[slot].withheld = resident->withheld;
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
        resident->head_start = ascent->seeds[slot].head_start;
        resident->rank = ascent->moats.sets[slot].first;
        resident->withheld = ascent->dials[slot].withheld;
        for (int side = 0; side < 2; side++)
            resident->visits[side] =
                ascent->dials[slot].visits[ascent->rounds_by_side[side] > 0 ? side : !side];
        host_work(legs->host, 10);
    }
    region->price = ascent->price;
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
    Ascent ascent = {.frontier = frontier,
                     .region = region,
                     .price =
                         region->price > 0 ? region->price : FIRST_PRICE_PER_MEAN * length / prize,
                     .max_price = fmin(MAX_WORTH / total_prize, DBL_MAX),
                     .price_step = FIRST_STEP / 3,
                     .tolerance = TOLERANCE * length / problem->node_count};
    if (region->passes == MAX_PASSES || !isnormal(ascent.price) || ascent.price > ascent.max_price)
        return;

    ascent.legs = legs_new(host, problem,
                           SCAN_SHARE * (frontier->deadline - host_now(host)) * TICKS_PER_SECOND);
    int slots = ascent.legs.count;
    ascent.seeds = HOST_NEW(host, Seed, slots);
    ascent.dials = HOST_NEW(host, Dial, slots);
    ascent.slope.visits = HOST_NEW(host, double, slots);
    ascent.slope.excess_legs = HOST_NEW(host, double, slots);
    ascent.moats = moats_new(&ascent.legs);
    double longest = for_prize ? 2 * length : INFINITY;
    if (slots < 2 || !link_neighbours(&ascent, longest))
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
