/*
 * The order in which the paper's algorithms run. Complete, they would outlast any deadline on all
 * but small inputs, so they run with growing windows, and each pass leaves a valid route behind.
 */
#include "ptas/ptas.h"

#include "ptas/skeleton.h"
#include "ptas/whole_window.h"

/* The share of the time left that a stage may take while others wait. */
#define OPENING_SHARE 0.1
#define EXACT_SHARE 0.15
#define LARGE_SHARE 0.8
#define ARORA_SHARE 0.3

/* A loose delta shortens the proof, not the search: once it is met, a stage gets this long. */
#define SETTLED_SECONDS 0.05

#define FIRST_SAMPLE 64
#define OPENING_STATES 16
#define MOST_SKELETONS 2e4

/* Windows of up to this many sites are cheap enough to seek the best route, not just a proof. */
#define SMALL_WINDOW 8

/* Arora's program is run for every entry and exit of every window, so these stay small. */
#define ARORA_WINDOW 6
#define ARORA_SKELETON_WINDOW 4
#define ARORA_SHIFTS 3

typedef struct {
    Standing *standing;
    const PtasOptions *options;
    Pieces pieces;
    double deadline;
    bool finished; /* the route is the best, in prize and in length */
} Scheme;

/* The plan for a stage, to begin with forward edges alone. */
static SweepPlan plan_for(const Scheme *scheme, double share)
{
    double now = host_now(scheme->standing->host);
    return (SweepPlan){.exact_sites = 1,
                       .seed = scheme->options->seed,
                       .deadline = now + share * (scheme->deadline - now),
                       .patience = SETTLED_SECONDS};
}

/* Whether a stage has more to do. Brings its deadline forward if that is only to improve. */
static bool goes_on(const Scheme *scheme, SweepPlan *plan)
{
    const Standing *standing = scheme->standing;
    double now = host_now(standing->host);
    if (standing_is_settled(standing))
        plan->deadline = fmin(plan->deadline, now + plan->patience);
    return !scheme->finished && now < plan->deadline;
}

static bool has_few_skeletons(const Standing *standing)
{
    if (standing->problem->goal != GOAL_PRIZE || standing->delta == 0)
        return false;
    double cuts = skeleton_piece_count(standing->delta) - 1;
    int sites = problem_site_count(standing->problem);
    double skeletons = 1;
    for (int cut = 0; cut < cuts && cut < sites && skeletons <= MOST_SKELETONS; cut++)
        skeletons *= sites - cut;
    return skeletons <= MOST_SKELETONS;
}

/* Theorem 1.1 if by skeletons, or else Theorem 3.1 or 3.2 on the problem's own paths. */
static void sweep(Scheme *scheme, SweepPlan *plan, bool by_skeletons)
{
    if (!goes_on(scheme, plan))
        return;
    bool complete = by_skeletons ? skeleton_run(scheme->standing, *plan)
                                 : sweep_run(scheme->standing, scheme->pieces, plan);
    scheme->finished = complete && !plan->solver && plan->delta == 0;
}

/* Forward edges alone, on ever more of the nearest sites: a first route to prune with. */
static void open_with_forward_edges(Scheme *scheme)
{
    const Problem *problem = scheme->standing->problem;
    double total = 0;
    for (int node = 0; node < problem->node_count; node++)
        total += problem->prize[node];

    /* Nothing is worth more than a first route, so that sweep may take all the time there is. */
    SweepPlan plan = plan_for(scheme, OPENING_SHARE);
    if (problem->goal == GOAL_QUOTA)
        plan.sample_prize = fmax(1, problem->quota);
    else
        plan.sample_prize = isinf(problem->budget) ? total : FIRST_SAMPLE;
    SweepPlan first = plan;
    first.most_states = problem->goal == GOAL_QUOTA ? 1 : 0;
    first.deadline = scheme->deadline;
    first.patience = 0;
    sweep_run(scheme->standing, scheme->pieces, &first);

    plan.most_states = problem->path_count > 1 ? OPENING_STATES : 0;
    while (plan.sample_prize < 2 * total && goes_on(scheme, &plan)) {
        sweep(scheme, &plan, false);
        plan.sample_prize *= 2;
    }
}

static void sweep_exact_windows(Scheme *scheme, bool by_skeletons, double share)
{
    SweepPlan plan = plan_for(scheme, share);
    for (plan.exact_sites = 2; plan.exact_sites <= SMALL_WINDOW; plan.exact_sites *= 2)
        sweep(scheme, &plan, by_skeletons);

    plan.exact_sites = ANY_WINDOW;
    plan.delta = standing_is_settled(scheme->standing) ? 0 : scheme->standing->delta;
    plan.only_if_complete = true;
    sweep(scheme, &plan, by_skeletons);
}

static void sweep_certified_windows(Scheme *scheme, bool by_skeletons)
{
    Solver certify = scheme->options->certify;
    WindowSolver solver = certify ? window_certified(certify) : window_exact();
    SweepPlan plan = plan_for(scheme, 1);
    plan.exact_sites = SMALL_WINDOW;
    plan.solver = &solver;
    plan.solver_sites = MOST_AHEAD;
    plan.delta = scheme->standing->delta;
    plan.only_if_complete = true;
    sweep(scheme, &plan, by_skeletons);
}

static void run_with_guarantee(Scheme *scheme)
{
    Standing *standing = scheme->standing;
    Solver certify = scheme->options->certify;
    bool by_skeletons = has_few_skeletons(standing);
    if (by_skeletons)
        sweep_exact_windows(scheme, true, EXACT_SHARE);

    /* With exact windows the sweep has no error to pay for, so one piece is skeleton enough. */
    sweep_exact_windows(scheme, false, certify ? EXACT_SHARE : LARGE_SHARE);
    if (certify && !standing_is_settled(standing))
        whole_window_certify(standing, certify, plan_for(scheme, LARGE_SHARE).deadline);
    if (!standing_is_settled(standing) && (by_skeletons || standing->problem->goal == GOAL_QUOTA))
        sweep_certified_windows(scheme, by_skeletons);
}

static void run_with_arora(Scheme *scheme)
{
    WindowSolver solver = window_arora(ARORA_PORTALS, scheme->options->seed);
    SweepPlan plan = plan_for(scheme, ARORA_SHARE);
    for (int shift = 0; shift < ARORA_SHIFTS && goes_on(scheme, &plan); shift++) {
        whole_window_solve(scheme->standing, &solver, plan.deadline);
        solver.seed++;
    }

    plan = plan_for(scheme, LARGE_SHARE);
    plan.solver = &solver;
    for (int sites = 2; sites <= ARORA_WINDOW; sites += 2) {
        plan.solver_sites = sites;
        sweep(scheme, &plan, false);
    }

    plan = plan_for(scheme, ARORA_SHARE);
    plan.solver = &solver;
    plan.solver_sites = ARORA_SKELETON_WINDOW;
    if (has_few_skeletons(scheme->standing))
        sweep(scheme, &plan, true);

    if (scheme->options->certify && !standing_is_settled(scheme->standing))
        whole_window_bound(scheme->standing, scheme->options->certify, scheme->deadline);
}

void ptas_run(Standing *standing, const PtasOptions *options, double deadline)
{
    if (standing_is_infeasible(standing))
        return;
    HostMark mark = host_mark(standing->host);
    Scheme scheme = {.standing = standing,
                     .options = options,
                     .pieces = pieces_of_problem(standing->host, standing->problem),
                     .deadline = deadline};
    open_with_forward_edges(&scheme);
    if (options->arora)
        run_with_arora(&scheme);
    else
        run_with_guarantee(&scheme);
    host_release(standing->host, mark);
}
