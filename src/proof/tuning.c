/*
 * Moats grown from plain seeds already bound a route about as a spanning tree bounds a tour. This
 * tunes the seeds and the price down the slope of that bound, as Held and Karp tune a 1-tree: a
 * slot with too many legs starts its moat later, and one that is passed twice withholds funds.
 *
 * Tuning needs no care for validity, which comes from moats_fit and moats_profit alone.
 */
#include "proof/tuning.h"

/* Steps are shares of the legs near a slot. */
#define FIRST_STEP 0.3
#define LAST_STEP 0.01
#define MOMENTUM 0.7
#define STEEPEST 3
#define CLUSTER_PACE 0.5
#define MAX_PRICE_STEP 0.5
#define REMEMBERED_ROUNDS 5

Tuning tuning_new(Moats *moats, double price, double max_price)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    Tuning tuning = {
        .moats = moats, .price = price, .max_price = max_price, .price_step = FIRST_STEP / 3};
    tuning.seeds = HOST_NEW(host, Seed, slots);
    tuning.dials = HOST_NEW(host, Dial, slots);
    tuning.slope.visits = HOST_NEW(host, double, slots);
    tuning.slope.excess_legs = HOST_NEW(host, double, slots);
    return tuning;
}

static void fund_seeds(Tuning *tuning)
{
    const Problem *problem = tuning->moats->legs->problem;
    for (int slot = 0; slot < tuning->moats->legs->count; slot++) {
        int node = tuning->moats->legs->node[slot];
        double gain = tuning->price * problem->prize[node] - problem_service(problem, node);
        tuning->seeds[slot].funds =
            tuning->dials[slot].unlimited ? INFINITY : (gain - tuning->dials[slot].withheld) / 2;
        host_work(tuning->moats->legs->host, 5);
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
static const double *delay_clusters(Tuning *tuning)
{
    Moats *moats = tuning->moats;
    int slots = tuning->moats->legs->count;
    double *excess = moats_buffer(moats, 0, moats->count, sizeof(double));
    double *delay = moats_buffer(moats, 1, moats->count, sizeof(double));
    for (int set = 0; set < moats->count; set++) {
        const int *parts = moats->sets[set].parts;
        excess[set] =
            set < slots ? tuning->slope.excess_legs[set] : excess[parts[0]] + excess[parts[1]];
        host_work(tuning->moats->legs->host, 2);
    }
    delay[moats->count - 1] = 0;
    for (int set = moats->count - 1; set >= slots; set--) {
        const MoatSet *moat = &moats->sets[set];
        delay[moat->parts[0]] = delay[moat->parts[1]] =
            delay[set] + CLUSTER_PACE * moat->width * clip(excess[set]);
        host_work(tuning->moats->legs->host, 4);
    }
    return delay;
}

static void tune_seeds(Tuning *tuning, double step)
{
    const double *delay = delay_clusters(tuning);
    for (int slot = 0; slot < tuning->moats->legs->count; slot++) {
        Dial *dial = &tuning->dials[slot];
        double excess = dial->scale * clip(tuning->slope.excess_legs[slot]);
        double repeats = dial->scale * clip(tuning->slope.visits[slot] - 1);
        dial->start_drift = drift(dial->start_drift, excess + delay[slot]);
        dial->withheld_drift = drift(dial->withheld_drift, repeats);
        tuning->seeds[slot].head_start -= step * dial->start_drift;
        dial->withheld = fmax(0, dial->withheld + step / 2 * dial->withheld_drift);
        host_work(tuning->moats->legs->host, 8);
    }
}

static bool price_is_too_high(const Tuning *tuning)
{
    const Problem *problem = tuning->moats->legs->problem;
    return problem->goal == GOAL_PRIZE ? tuning->slope.length > problem->budget
                                       : tuning->slope.prize > problem->quota;
}

/* The price has a step of its own, which grows while it keeps its sign and halves when it turns. */
static void tune_price(Tuning *tuning, double step)
{
    bool too_high = price_is_too_high(tuning);
    double size = fabs(tuning->price_step) * (too_high == (tuning->price_step < 0) ? 1.3 : 0.5);
    size = fmax(step / 10, fmin(size, MAX_PRICE_STEP));
    tuning->price_step = too_high ? -size : size;
    tuning->price =
        too_high ? tuning->price / (1 + size) : fmin(tuning->price * (1 + size), tuning->max_price);
}

/* A running mean, apart for the prices that were too low and too high. */
static void note_visits(Tuning *tuning)
{
    bool high = price_is_too_high(tuning);
    int rounds = ++tuning->rounds_by_side[high];
    float weight = 1 / (float)(rounds < REMEMBERED_ROUNDS ? rounds : REMEMBERED_ROUNDS);
    for (int slot = 0; slot < tuning->moats->legs->count; slot++) {
        float *mean = &tuning->dials[slot].visits[high];
        *mean += weight * ((float)tuning->slope.visits[slot] - *mean);
        host_work(tuning->moats->legs->host, 2);
    }
}

double tuning_grow(Tuning *tuning, const Links *links)
{
    fund_seeds(tuning);
    moats_grow(tuning->moats, links, tuning->seeds);
    double profit = moats_profit(tuning->moats, links, tuning->price, &tuning->slope);
    note_visits(tuning);
    return profit;
}

void tuning_step(Tuning *tuning, double progress)
{
    double step = FIRST_STEP * pow(LAST_STEP / FIRST_STEP, progress);
    tune_seeds(tuning, step);
    tune_price(tuning, step);
}
