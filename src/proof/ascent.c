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
#define SCAN_TICKS 2e8

/* A pass shrinks its steps, which are shares of the legs near a slot, from the first to the last.
 */
#define FIRST_STEP 0.3
#define LAST_STEP 0.01
#define MOMENTUM 0.7
#define STEEPEST 3

/* Each pass is longer than the last, and runs only if a few gains like the last would settle. */
#define FIRST_PASS_ROUNDS 30
#define PASS_GROWTH 3
#define MAX_PASS_ROUNDS 1000
#define HOPED_GAINS 3
#define ROUNDS_PER_FIT 10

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
    float start_drift, withheld_drift;
} Dial;

typedef struct {
    Standing *standing;
    double deadline;
    Legs legs;
    Links links;
    Moats moats;
    Slope slope;
    Seed *seeds;
    Dial *dials;
    double price, max_price;
    double price_step; /* signed */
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
    for (; slot < legs->count && host_now(legs->host) < ascent->deadline; slot++) {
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
            is_forced(problem, node) ? INFINITY : (gain - ascent->dials[slot].withheld) / 2;
        host_work(ascent->legs.host, 5);
    }
}

static float drift(float before, double slope)
{
    slope = slope > STEEPEST ? STEEPEST : slope < -STEEPEST ? -STEEPEST : slope;
    return (float)(MOMENTUM * before + (1 - MOMENTUM) * slope);
}

static void tune_seeds(Ascent *ascent, double step)
{
    for (int slot = 0; slot < ascent->legs.count; slot++) {
        Dial *dial = &ascent->dials[slot];
        dial->start_drift = drift(dial->start_drift, ascent->slope.excess_legs[slot]);
        dial->withheld_drift = drift(dial->withheld_drift, ascent->slope.visits[slot] - 1);
        ascent->seeds[slot].head_start -= step * dial->scale * dial->start_drift;
        dial->withheld = fmax(0, dial->withheld + step / 2 * dial->scale * dial->withheld_drift);
        host_work(ascent->legs.host, 8);
    }
}

/* The price has a step of its own, which grows while it keeps its sign and halves when it turns. */
static void tune_price(Ascent *ascent, double step)
{
    const Problem *problem = ascent->legs.problem;
    bool too_high = problem->goal == GOAL_PRIZE ? ascent->slope.length > problem->budget
                                                : ascent->slope.prize > problem->quota;
    double size = fabs(ascent->price_step) * (too_high == (ascent->price_step < 0) ? 1.3 : 0.5);
    size = fmax(step / 10, fmin(size, MAX_PRICE_STEP));
    ascent->price_step = too_high ? -size : size;
    ascent->price =
        too_high ? ascent->price / (1 + size) : fmin(ascent->price * (1 + size), ascent->max_price);
}

/* Returns the bound that the moats would give if they fitted all legs. */
static double grow(Ascent *ascent)
{
    double began = host_now(ascent->legs.host);
    fund_seeds(ascent);
    moats_grow(&ascent->moats, &ascent->links, ascent->seeds);
    double profit = moats_profit(&ascent->moats, &ascent->links, ascent->price, &ascent->slope);
    ascent->round_seconds = host_now(ascent->legs.host) - began;
    return profit_to_bound(ascent->legs.problem, ascent->price, profit);
}

static void fit_and_prove(Ascent *ascent)
{
    double began = host_now(ascent->legs.host);
    if (moats_fit(&ascent->moats, &ascent->links, ascent->tolerance, ascent->deadline))
        prove_by_profit(ascent->standing, ascent->price,
                        moats_profit(&ascent->moats, &ascent->links, ascent->price, NULL) +
                            ascent->legs.count * ascent->tolerance);
    ascent->fit_seconds = host_now(ascent->legs.host) - began;
}

/* Returns whether there is both need and time for more. */
static bool run_pass(Ascent *ascent, int rounds)
{
    Standing *standing = ascent->standing;
    double began = host_now(standing->host);
    int fitted_at = -ROUNDS_PER_FIT;
    for (int round = 0; round < rounds; round++) {
        double hope = grow(ascent);
        double now = host_now(standing->host);
        double spare = ascent->deadline - now - ascent->round_seconds - 1.2 * ascent->fit_seconds;
        bool promising =
            round > fitted_at + 1 && standing_would_settle(standing, hope, standing->delta);
        if (promising || round >= fitted_at + ROUNDS_PER_FIT || round == rounds - 1 ||
            spare < ascent->round_seconds) {
            fit_and_prove(ascent);
            fitted_at = round;
            spare -= ascent->fit_seconds;
        }
        if (standing_is_settled(standing) || spare <= 0)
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
    Standing *standing = ascent->standing;
    for (int rounds = FIRST_PASS_ROUNDS; rounds <= MAX_PASS_ROUNDS; rounds *= PASS_GROWTH) {
        double before = standing->bound;
        if (!run_pass(ascent, rounds))
            return;
        double hope = standing->bound + HOPED_GAINS * (standing->bound - before);
        if (rounds > FIRST_PASS_ROUNDS && !standing_would_settle(standing, hope, standing->delta))
            return;
    }
}

void ascent_prove(Standing *standing, double deadline)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    if (standing_is_settled(standing) || host_now(host) >= deadline ||
        !legs_are_searchable(problem))
        return;

    double total_prize = 0;
    for (int node = 0; node < problem->node_count; node++)
        total_prize += problem->prize[node];
    bool for_prize = problem->goal == GOAL_PRIZE;
    double length = for_prize         ? problem->budget
                    : standing->found ? standing->length
                                      : standing->bound;
    double prize = for_prize ? fmax(standing->prize, standing->bound / 4) : problem->quota;
    Ascent ascent = {.standing = standing,
                     .deadline = deadline,
                     .price = FIRST_PRICE_PER_MEAN * length / prize,
                     .max_price = fmin(MAX_WORTH / total_prize, DBL_MAX),
                     .price_step = FIRST_STEP / 3,
                     .tolerance = TOLERANCE * length / problem->node_count};
    if (!isnormal(ascent.price) || ascent.price > ascent.max_price)
        return;

    HostMark mark = host_mark(host);
    ascent.legs = legs_new(host, problem, SCAN_TICKS);
    int slots = ascent.legs.count;
    ascent.seeds = HOST_NEW(host, Seed, slots);
    ascent.dials = HOST_NEW(host, Dial, slots);
    ascent.slope.visits = HOST_NEW(host, double, slots);
    ascent.slope.excess_legs = HOST_NEW(host, double, slots);
    ascent.moats = moats_new(&ascent.legs);
    if (slots > 1 && link_neighbours(&ascent, for_prize ? 2 * length : INFINITY))
        run_passes(&ascent);
    host_release(host, mark);
}
