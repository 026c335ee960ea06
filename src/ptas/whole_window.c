/*
 * Every route lies in the widest window, so a certificate for that window answers for all others.
 * A certificate is in terms of excess, as the theorems are. For orienteering, a lower bound above
 * the budget for some k shows that no path visits k points. Routes are held back until the
 * certificates prove them, so that none is ever returned on the word of a heuristic.
 */
#include "ptas/whole_window.h"

#include "ptas/sweep.h"

/* The accuracy with which a quota is first tried, to learn whether it fits. */
#define FIRST_ACCURACY 0.9

/* The share of the time left that one quota may take, while there are others to try. */
#define QUOTA_SHARE 0.25

static Problem with_quota(const Problem *problem, double quota)
{
    Problem window = *problem;
    window.goal = GOAL_QUOTA;
    window.quota = quota;
    window.budget = INFINITY;
    return window;
}

static void offer(void *standing, const Route *route)
{
    standing_offer(standing, route);
}

typedef struct {
    const WindowSolver *solver;
    Window window;
} Call;

static void call_solver(void *argument)
{
    const Call *call = argument;
    call->solver->solve(call->solver, &call->window);
}

void whole_window_solve(Standing *standing, const WindowSolver *solver, double deadline)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    double shortest = standing->found ? standing->length : INFINITY;
    Call call = {solver,
                 {.host = host,
                  .problem = with_quota(problem, for_prize ? standing->prize : problem->quota),
                  .most_quota = for_prize ? standing->bound : problem->quota,
                  .limit = for_prize ? problem->budget : shortest,
                  .deadline = deadline,
                  .take = offer,
                  .context = standing}};
    sweep_within_memory(host, call_solver, &call);
}

/*
 * Seeks a route with this quota within the budget, or a proof that there is none. If it insists, it
 * asks for just the accuracy that lifts the bound above the budget, for as long as that is met.
 */
static void try_quota(Standing *held, Solver certify, double quota, bool insists, double deadline)
{
    Host *host = held->host;
    HostMark mark = host_mark(host);
    double budget = problem_loose_budget(held->problem);
    Problem problem = with_quota(held->problem, quota);
    Standing *window = standing_new(host, &problem, FIRST_ACCURACY);
    certify(window, deadline);
    while (insists && window->length > budget && window->bound <= budget &&
           standing_is_settled(window) && host_now(host) < deadline) {
        window->delta =
            SPENT_SHARE_OF_DELTA * (window->length - budget) / (budget - window->straight);
        if (standing_is_settled(window))
            break;
        certify(window, deadline);
    }
    if (window->found)
        standing_offer(held, &window->route);
    if (window->bound > budget)
        standing_prove(held, quota - 1);
    host_release(host, mark);
}

static void certify_by_quotas(Standing *held, Solver certify, double deadline)
{
    /* Bisection finds about the largest k that fits. */
    Host *host = held->host;
    double too_many = held->bound + 1;
    while (held->prize + 1 < too_many && host_now(host) < deadline) {
        double quota = floor((held->prize + too_many) / 2);
        double now = host_now(host);
        try_quota(held, certify, quota, false, now + QUOTA_SHARE * (deadline - now));
        if (held->prize < quota)
            too_many = quota;
    }

    /* Then only the least k that would break the promise needs to be ruled out. */
    double quota = 0;
    while (held->prize >= quota && !standing_is_settled(held) && host_now(host) < deadline) {
        quota = sweep_bound(held, held->delta) + 1;
        try_quota(held, certify, quota, true, deadline);
    }
}

static Standing *copy_of(const Standing *standing)
{
    Standing *copy = standing_new(standing->host, standing->problem, standing->delta);
    if (standing->found)
        standing_offer(copy, &standing->route);
    standing_prove(copy, standing->bound);
    return copy;
}

void whole_window_bound(Standing *standing, Solver certify, double deadline)
{
    HostMark mark = host_mark(standing->host);
    Standing *held = copy_of(standing);
    certify(held, deadline);
    standing_prove(standing, held->bound);
    host_release(standing->host, mark);
}

void whole_window_certify(Standing *standing, Solver certify, double deadline)
{
    HostMark mark = host_mark(standing->host);
    Standing *held = copy_of(standing);
    if (standing->problem->goal == GOAL_QUOTA)
        certify(held, deadline);
    else
        certify_by_quotas(held, certify, deadline);

    if (held->found && standing_is_settled(held))
        standing_offer(standing, &held->route);
    standing_prove(standing, held->bound);
    host_release(standing->host, mark);
}
