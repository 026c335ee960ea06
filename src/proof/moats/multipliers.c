/*
 * Moats that all start alike bound a route about as well as a spanning tree bounds a tour. This
 * file tunes the moats' starts and the multiplier along the subgradient of that bound, as Held and
 * Karp tune a 1-tree. A slot with too many legs starts its moat later, and one that is passed twice
 * holds back some of its prize. Tuning cannot make a bound false, as that depends on moats_fit and
 * moats_profit alone.
 */
#include "proof/moats/multipliers.h"

#include <float.h>

/*
 * A step is a share of the legs near a slot. The first changes the tree, and the last hardly does.
 */
#define FIRST_STEP 0.3
#define LAST_STEP 0.01

/*
 * Momentum damps the zigzag between two trees, as Volgenant and Jonker's blend of subgradients
 * does.
 */
#define MOMENTUM 0.7

/* A hub of the tree may have dozens of legs too many, and a step that size would overshoot. */
#define STEEPEST 3

/* A cluster's delay is added to the delays of its own slots. */
#define CLUSTER_STEP_FACTOR 0.5

/* The multiplier moves by 6% at first, about as far as the first guess is off. */
#define MULTIPLIER_STEP_FACTOR 0.2

/* After so many steps in one direction the multiplier is far off, and each further step grows. */
#define STEADY_STEPS 3
#define ACCELERATION 1.5

/* Running means are over about so many rounds, which is enough to see both sides of a zigzag. */
#define REMEMBERED_ROUNDS 6

/* A remote site is short of legs in a tree, so it starts ahead by this share of its near legs. */
#define FIRST_HEAD_START 0.6

/* This limit keeps all sums far from overflow. */
#define MAX_SCALED_PRIZE 1e200

Multipliers multipliers_new(Moats *moats, double multiplier, double max_multiplier)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    Multipliers multipliers = {
        .moats = moats, .multiplier = multiplier, .max_multiplier = max_multiplier, .speedup = 1};
    multipliers.moat_starts = HOST_NEW(host, MoatStart, slots);
    multipliers.slots = HOST_NEW(host, SlotMultiplier, slots);
    multipliers.subgradient.visits = HOST_NEW(host, double, slots);
    multipliers.subgradient.degree_surplus = HOST_NEW(host, double, slots);
    if (moats->legs->potentials)
        multipliers.subgradient.link_weights = HOST_NEW(host, double, slots);
    return multipliers;
}

double multipliers_limit(double total_prize)
{
    return fmin(MAX_SCALED_PRIZE / total_prize, DBL_MAX);
}

bool multipliers_link(Multipliers *multipliers, Links *links, double longest, double deadline)
{
    const Legs *legs = multipliers->moats->legs;
    double *scales = HOST_NEW(legs->host, double, legs->count);
    bool linked = links_to_neighbours(links, legs, longest, deadline, scales);
    for (int slot = 0; slot < legs->count; slot++) {
        multipliers->slots[slot].scale = scales[slot];
        multipliers->slots[slot].unlimited = problem_is_mandatory(legs->problem, legs->node[slot]);
        multipliers->moat_starts[slot].head_start = FIRST_HEAD_START * scales[slot];
        host_work(legs->host, 5);
    }
    host_free(legs->host, scales);
    return linked;
}

static void set_max_widths(Multipliers *multipliers)
{
    const Problem *problem = multipliers->moats->legs->problem;
    for (int slot = 0; slot < multipliers->moats->legs->count; slot++) {
        int node = multipliers->moats->legs->node[slot];
        double gain =
            multipliers->multiplier * problem->prize[node] - problem_service(problem, node);
        multipliers->moat_starts[slot].max_width =
            multipliers->slots[slot].unlimited ? INFINITY
                                               : (gain - multipliers->slots[slot].withheld) / 2;
        host_work(multipliers->moats->legs->host, 5);
    }
}

static double clip(double subgradient)
{
    return subgradient > STEEPEST ? STEEPEST : subgradient < -STEEPEST ? -STEEPEST : subgradient;
}

static double drift(double before, double push)
{
    return MOMENTUM * before + (1 - MOMENTUM) * push;
}

/*
 * A cluster with too many legs must start later as a whole, and by a share of its own moat, which
 * may be far wider than any leg inside. Returns that delay for each slot, at a step of 1.
 */
static const double *delay_clusters(Multipliers *multipliers)
{
    Moats *moats = multipliers->moats;
    int slots = multipliers->moats->legs->count;
    double *surplus = moats_buffer(moats, 0, moats->count, sizeof(double));
    double *delay = moats_buffer(moats, 1, moats->count, sizeof(double));
    for (int set = 0; set < moats->count; set++) {
        const int *parts = moats->sets[set].parts;
        surplus[set] = set < slots ? multipliers->subgradient.degree_surplus[set]
                                   : surplus[parts[0]] + surplus[parts[1]];
        host_work(multipliers->moats->legs->host, 2);
    }
    delay[moats->count - 1] = 0;
    for (int set = moats->count - 1; set >= slots; set--) {
        const MoatSet *moat = &moats->sets[set];
        delay[moat->parts[0]] = delay[moat->parts[1]] =
            delay[set] + CLUSTER_STEP_FACTOR * moat->width * clip(surplus[set]);
        host_work(multipliers->moats->legs->host, 4);
    }
    return delay;
}

static void tune_starts(Multipliers *multipliers, double step)
{
    const double *delay = delay_clusters(multipliers);
    for (int slot = 0; slot < multipliers->moats->legs->count; slot++) {
        SlotMultiplier *own = &multipliers->slots[slot];
        double surplus = own->scale * clip(multipliers->subgradient.degree_surplus[slot]);
        double repeats = own->scale * clip(multipliers->subgradient.visits[slot] - 1);
        own->start_drift = drift(own->start_drift, surplus + delay[slot]);
        own->withheld_drift = drift(own->withheld_drift, repeats);
        multipliers->moat_starts[slot].head_start -= step * own->start_drift;
        own->withheld = fmax(0, own->withheld + step / 2 * own->withheld_drift);
        host_work(multipliers->moats->legs->host, 8);
    }
}

/* Returns the share by which the subgradient's route exceeds the budget or the quota. */
static double overshoot(const Multipliers *multipliers)
{
    const Problem *problem = multipliers->moats->legs->problem;
    double share = problem->goal == GOAL_PRIZE
                       ? multipliers->subgradient.length / problem_budget(problem)
                       : multipliers->subgradient.prize / problem->quota;
    return isfinite(share * share) ? share - 1 : 1;
}

/*
 * The best multiplier often lies between a short route and a far too long one. A step in proportion
 * to the overshoot makes the rounds mix the two so that they meet the budget on average, and that
 * is the mix for which the moats' starts have to be tuned.
 */
static void tune_multiplier(Multipliers *multipliers, double step)
{
    double share = overshoot(multipliers);
    int rounds = multipliers->rounds_by_side[0] + multipliers->rounds_by_side[1];
    multipliers->overshoot_square +=
        (share * share - multipliers->overshoot_square) / fmin(rounds, REMEMBERED_ROUNDS);

    bool is_steady = share * multipliers->last_overshoot > 0;
    multipliers->last_overshoot = share;
    multipliers->steady_steps = is_steady ? multipliers->steady_steps + 1 : 0;
    if (multipliers->steady_steps > STEADY_STEPS)
        multipliers->speedup =
            fmin(multipliers->speedup * ACCELERATION, 1 / (MULTIPLIER_STEP_FACTOR * step));
    else if (!is_steady)
        multipliers->speedup = fmax(1, multipliers->speedup / 2);

    double change = multipliers->speedup * MULTIPLIER_STEP_FACTOR * step * share /
                    sqrt(multipliers->overshoot_square + DBL_EPSILON);
    multipliers->multiplier =
        fmin(multipliers->multiplier * exp(-change), multipliers->max_multiplier);
}

/* Keeps two running means of the visits: for multipliers that were too low, and too high. */
static void note_visits(Multipliers *multipliers)
{
    bool high = overshoot(multipliers) > 0;
    int rounds = ++multipliers->rounds_by_side[high];
    float weight = 1 / (float)(rounds < REMEMBERED_ROUNDS ? rounds : REMEMBERED_ROUNDS);
    for (int slot = 0; slot < multipliers->moats->legs->count; slot++) {
        float *mean = &multipliers->slots[slot].visits[high];
        *mean += weight * ((float)multipliers->subgradient.visits[slot] - *mean);
        host_work(multipliers->moats->legs->host, 2);
    }
}

double multipliers_grow(Multipliers *multipliers, const Links *links)
{
    set_max_widths(multipliers);
    moats_grow(multipliers->moats, links, multipliers->moat_starts);
    double profit =
        moats_profit(multipliers->moats, links, multipliers->multiplier, &multipliers->subgradient);
    note_visits(multipliers);
    return profit;
}

double multipliers_step_size(double progress)
{
    return FIRST_STEP * pow(LAST_STEP / FIRST_STEP, progress);
}

void multipliers_step(Multipliers *multipliers, double progress)
{
    double step = multipliers_step_size(progress);
    tune_starts(multipliers, step);
    if (multipliers->ramps)
        ramps_step(multipliers->ramps, multipliers->subgradient.degree_surplus, step,
                   multipliers->moat_starts);
    tune_multiplier(multipliers, step);
}
