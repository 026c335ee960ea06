/*
 * Work goes in rounds of a few bundle steps with quick pricing, whose value is no bound but costs a
 * tenth or less. The target is the highest bound that would prune the branch. After a round:
 *
 *   - If the value is below the target, exact pricing checks it. Either that proves the bound, or
 *     its routes and their arcs teach quick pricing what it missed.
 *   - If the value has stalled above the target, the relaxation is refined (refinement.h).
 *   - If refining has stopped paying and exact pricing agrees with quick, it is time to branch.
 */
#include "proof/columns/generation.h"

#include <string.h>

#include "proof/columns/first_multipliers.h"
#include "proof/columns/rounding.h"

/* Of the bundle method: its steps in a round, and the master's sweeps in a step. */
#define ROUND_STEPS 8
#define SWEEPS 15

/* The step rises when it finds a lower Lagrangian. Beyond the most, the master's error shows. */
#define MIN_STEP 0.02
#define MAX_STEP 1.5
#define STEP_RISE 1.3
#define STEP_FALL 0.85

/* This far below the target, cycles are left to the multipliers, which is cheaper. */
#define COMFORTABLE_SHARE 0.99

/* Shares of the gap to the target: the least that is worth another such step. */
#define MIN_ROUND_GAIN 0.1
#define MIN_CHECK_GAIN 0.2
#define MIN_REFINEMENT_GAIN 0.1

/* Gains are noisy, so a refinement is expected to bring at least this share of the last hope. */
#define REFINEMENT_DECAY 0.4

/* Quick pricing is to blame if it misses this share of the gap. Checks then grow, up to here. */
#define MISSED_SHARE 0.25
#define MAX_CHECK_RUNS 8

/* While the target is not in sight, checks take about a fifth of the time at most. */
#define IDLE_CHECK_INTERVAL 4

/* Until one has run, a check is taken to last so many rounds. */
#define FIRST_CHECK_ROUNDS 2

/* A check may take this much longer than the one before. */
#define LAST_CHECK_ROOM 1.3

/* A first useful bound takes about forty quick runs, and an exact one that is worth thirty. */
#define MIN_QUICK_RUNS 70

/* Prices start close to their best, and so need fewer. */
#define MIN_QUICK_RUNS_FOR_PROFIT 20

/* The state of the work on one branch. */
typedef struct {
    double bound, target;
    double value;      /* of the Lagrangian at the centre, as far as the last pricing could tell */
    double last_exact; /* the same, by the last exact pricing */
    double before_refining; /* the value then, until the gain is known; else INFINITY */
    double checked_at;
    int check_runs; /* of exact pricing, in the next check */
} Descent;

Generation generation_new(const FleetGraph *graph, OpenList *open_list)
{
    const Solution *solution = &graph->fleet->incumbent->solution;
    const Problem *problem = &graph->fleet->problem;
    double visits =
        (double)(solution->count - problem_first_site(problem)) / problem->vehicle_count;
    visits =
        2 + (visits > 0 && problem->goal == GOAL_PRIZE ? visits : graph->plan.visits_per_route);

    Generation generation = {.host = graph->fleet->host,
                             .open_list = open_list,
                             .master = master_new(graph),
                             .refinement_gain = INFINITY};
    generation.pricer = pricer_new(generation.master, open_list->deadline);
    generation.refinement = refinement_new(generation.pricer, visits);
    first_multipliers_set(generation.master, generation.pricer->near, visits);
    generation.began = host_now(generation.host);
    return generation;
}

bool generation_can_pay(Generation *generation)
{
    Pricer *pricer = generation->pricer;
    double now = host_now(generation->host);
    bool for_profit = pricer->graph->fleet->problem.goal == GOAL_PROFIT;
    pricer->deadline = now + (generation->open_list->deadline - now) /
                                 (for_profit ? MIN_QUICK_RUNS_FOR_PROFIT : MIN_QUICK_RUNS);
    pricer_run(pricer, generation->master->centre, false);
    bool pays = host_now(generation->host) < pricer->deadline;
    pricer->deadline = generation->open_list->deadline;
    return pays;
}

static bool is_done(const Generation *generation, const Descent *descent)
{
    return open_list_is_over(generation->open_list) ||
           open_list_prunes(generation->open_list, descent->bound);
}

static double price(Generation *generation, Descent *descent, const double *multipliers, bool exact)
{
    double began = host_now(generation->host);
    Lagrangian lagrangian = pricer_run(generation->pricer, multipliers, exact);
    if (exact) {
        descent->checked_at = host_now(generation->host);
        generation->exact_seconds = descent->checked_at - began;
    }
    if (lagrangian.is_bound) {
        descent->bound = fmin(descent->bound, lagrangian.value);
        open_list_publish(generation->open_list, descent->bound);
    }
    return lagrangian.value;
}

/* Prices the centre, and then makes steps from it. Returns the Lagrangian at the new centre. */
static double descend(Generation *generation, Descent *descent, int steps, bool exact)
{
    Master *master = generation->master;
    double at_centre = price(generation, descent, master->centre, exact);
    for (int i = 0; i < steps && !is_done(generation, descent); i++) {
        master_solve(master, SWEEPS);
        double value = price(generation, descent, master->multipliers, exact);
        if (!exact)
            at_centre = fmax(at_centre, master_value(master, master->centre));
        if (value < at_centre)
            memcpy(master->centre, master->multipliers,
                   (size_t)master->multiplier_count * sizeof(double));
        master->step = fmax(
            MIN_STEP, fmin(master->step * (value < at_centre ? STEP_RISE : STEP_FALL), MAX_STEP));
        at_centre = fmin(at_centre, value);
    }
    return at_centre;
}

static bool check_is_due(const Generation *generation, const Descent *descent, double round_seconds)
{
    double now = host_now(generation->host);
    double cost = generation->exact_seconds > 0 ? generation->exact_seconds
                                                : FIRST_CHECK_ROUNDS * round_seconds;
    double since = now - descent->checked_at;

    /* The last multipliers are the best, so one check should end just before the deadline. */
    double left = generation->open_list->deadline - now;
    if (left > cost && left < round_seconds + LAST_CHECK_ROOM * cost && since > round_seconds)
        return true;
    if (descent->value < descent->target)
        return since >= cost * descent->check_runs;
    return since > fmax(IDLE_CHECK_INTERVAL * cost, descent->checked_at - generation->began);
}

/* Prices exactly, and for longer the next time if that did not gain enough. */
static void check(Generation *generation, Descent *descent)
{
    double exact = descend(generation, descent, descent->check_runs - 1, true);
    bool gains = descent->last_exact - exact > MIN_CHECK_GAIN * (exact - descent->target);
    if (!gains && exact - descent->value > MISSED_SHARE * (exact - descent->target))
        descent->check_runs *= 2;
    descent->last_exact = exact;
}

/* The quick value has stalled above the target. Returns false if only branching can help. */
static bool overcome_stall(Generation *generation, Descent *descent)
{
    double gap = descent->value - descent->target;
    if (descent->before_refining < INFINITY)
        generation->refinement_gain =
            fmax(descent->before_refining - descent->value,
                 fmin(generation->refinement_gain, gap) * REFINEMENT_DECAY);
    descent->before_refining = INFINITY;
    if (generation->refinement_gain > MIN_REFINEMENT_GAIN * gap &&
        refinement_advance(&generation->refinement)) {
        descent->before_refining = descent->value;
        descent->value = descent->last_exact = INFINITY;
        return true;
    }
    check(generation, descent);
    return fmin(descent->bound, descent->last_exact) - descent->value > MISSED_SHARE * gap;
}

double generation_tighten(Generation *generation, double bound)
{
    OpenList *open_list = generation->open_list;
    Descent descent = {.bound = bound,
                       .value = INFINITY,
                       .last_exact = INFINITY,
                       .before_refining = INFINITY,
                       .checked_at = host_now(generation->host),
                       .check_runs = 1};
    while (!is_done(generation, &descent)) {
        double began = host_now(generation->host);
        double before = descent.value;
        descent.target = open_list_cutoff(open_list, descent.bound, 0);
        descent.value = descend(generation, &descent, ROUND_STEPS, false);
        double gap = descent.value - descent.target;
        if (is_done(generation, &descent))
            break;
        if (gap >= 0 && before - descent.value <= MIN_ROUND_GAIN * gap) {
            if (!overcome_stall(generation, &descent))
                break;
        } else if (check_is_due(generation, &descent, host_now(generation->host) - began)) {
            check(generation, &descent);
        }
        if (descent.check_runs > MAX_CHECK_RUNS) {
            if (!refinement_advance(&generation->refinement))
                break;
            descent.check_runs = 1;
        }
        if (gap >= 0 && open_list_wants_hint(open_list))
            rounding_hint(generation->master, open_list);
        if (descent.value > COMFORTABLE_SHARE * descent.target)
            refinement_forbid_cycles(&generation->refinement);
    }
    return descent.bound;
}
