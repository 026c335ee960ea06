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

#define FIRST_SAMPLE 64
#define OPENING_STATES 16
#define MOST_SKELETONS 2e5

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
} Scheme;

static SweepPlan plan_for(const Scheme *scheme, double share)
{
    double now = host_now(scheme->standing->host);
    return (SweepPlan){.exact_sites = 1,
                       .seed = scheme->options->seed,
                       .deadline = now + share * (scheme->deadline - now)};
}

static bool is_open(const Scheme *scheme, double deadline)
{
    return !standing_is_settled(scheme->standing) && host_now(scheme->standing->host) < deadline;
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
static void sweep(const Scheme *scheme, const SweepPlan *plan, bool by_skeletons)
{
    Standing *standing = scheme->standing;
    if (by_skeletons) {
        skeleton_run(standing, *plan);
        return;
    }
    bool complete = sweep_run(standing, scheme->pieces, plan);
    if (complete && (!plan->solver || standing->problem->goal == GOAL_QUOTA))
        standing_prove(standing, sweep_bound(standing, plan->delta));
}

/* Forward edges alone, on ever more of the nearest sites: a first route to prune with. */
static void open_with_forward_edges(const Scheme *scheme)
{
    const Problem *problem = scheme->standing->problem;
    SweepPlan plan = plan_for(scheme, 1);
    plan.most_sites = problem->goal == GOAL_QUOTA ? (int)fmax(1, problem->quota) : FIRST_SAMPLE;
    plan.most_states = problem->path_count > 1 ? OPENING_STATES : 0;
    double deadline = plan_for(scheme, OPENING_SHARE).deadline;
    do {
        sweep_run(scheme->standing, scheme->pieces, &plan);
        plan.deadline = deadline;
        plan.most_sites *= 2;
    } while (plan.most_sites < 2 * problem_site_count(problem) && is_open(scheme, deadline));
}

static void sweep_exact_windows(const Scheme *scheme, bool by_skeletons, double share)
{
    SweepPlan plan = plan_for(scheme, share);
    for (plan.exact_sites = 2; plan.exact_sites <= SMALL_WINDOW; plan.exact_sites *= 2)
        if (is_open(scheme, plan.deadline))
            sweep(scheme, &plan, by_skeletons);

    plan.exact_sites = ANY_WINDOW;
    plan.delta = scheme->standing->delta;
    plan.only_if_complete = true;
    if (is_open(scheme, plan.deadline))
        sweep(scheme, &plan, by_skeletons);
}

static void run_with_guarantee(const Scheme *scheme)
{
    Standing *standing = scheme->standing;
    Solver certify = scheme->options->certify;
    bool by_skeletons = has_few_skeletons(standing);
    if (by_skeletons)
        sweep_exact_windows(scheme, true, EXACT_SHARE);

    /* With exact windows the sweep has no error to pay for, so one piece is skeleton enough. */
    sweep_exact_windows(scheme, false, certify ? EXACT_SHARE : 1);
    if (!certify || !is_open(scheme, scheme->deadline))
        return;

    whole_window_certify(standing, certify, plan_for(scheme, LARGE_SHARE).deadline);
    WindowSolver solver = window_certified(certify);
    SweepPlan plan = plan_for(scheme, 1);
    plan.exact_sites = SMALL_WINDOW;
    plan.solver = &solver;
    plan.solver_sites = MOST_AHEAD;
    plan.delta = standing->delta;
    plan.only_if_complete = true;
    if (is_open(scheme, plan.deadline) && (by_skeletons || standing->problem->goal == GOAL_QUOTA))
        sweep(scheme, &plan, by_skeletons);
}

static void run_with_arora(const Scheme *scheme)
{
    WindowSolver solver = window_arora(ARORA_PORTALS, scheme->options->seed);
    SweepPlan plan = plan_for(scheme, ARORA_SHARE);
    for (int shift = 0; shift < ARORA_SHIFTS && is_open(scheme, plan.deadline); shift++) {
        whole_window_solve(scheme->standing, &solver, plan.deadline);
        solver.seed++;
    }

    plan = plan_for(scheme, LARGE_SHARE);
    plan.solver = &solver;
    for (plan.solver_sites = 2; plan.solver_sites <= ARORA_WINDOW; plan.solver_sites += 2)
        if (is_open(scheme, plan.deadline))
            sweep(scheme, &plan, false);

    plan.deadline = plan_for(scheme, ARORA_SHARE).deadline;
    plan.solver_sites = ARORA_SKELETON_WINDOW;
    if (has_few_skeletons(scheme->standing) && is_open(scheme, plan.deadline))
        sweep(scheme, &plan, true);
}

void ptas_run(Standing *standing, const PtasOptions *options, double deadline)
{
    if (standing_is_settled(standing))
        return;
    HostMark mark = host_mark(standing->host);
    Scheme scheme = {standing, options, pieces_of_problem(standing->host, standing->problem),
                     deadline};
    open_with_forward_edges(&scheme);
    if (options->arora)
        run_with_arora(&scheme);
    else
        run_with_guarantee(&scheme);
    host_release(standing->host, mark);
}
