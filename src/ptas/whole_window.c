/*
 * Every route lies in the widest window, so a certificate for that window answers for all others.
 * A certificate is in terms of excess, as the theorems are. For orienteering, a lower bound above
 * the budget for some k shows that no path visits k points.
 */
#include "ptas/whole_window.h"

#include "ptas/sweep.h"

/* Each round of quotas is certified this many times more accurately than the last. */
#define SHARPENING 4
#define ROUNDS 5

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

void whole_window_solve(Standing *standing, const WindowSolver *solver, double deadline)
{
    const Problem *problem = standing->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    Window window = {.host = standing->host,
                     .problem = with_quota(problem, for_prize ? standing->prize : problem->quota),
                     .most_quota = for_prize ? standing->bound : problem->quota,
                     .limit = for_prize         ? problem->budget
                              : standing->found ? standing->length
                                                : INFINITY,
                     .deadline = deadline,
                     .take = offer,
                     .context = standing};
    HostMark mark = host_mark(standing->host);
    solver->solve(solver, &window);
    host_release(standing->host, mark);
}

static void certify_quota(Standing *standing, Solver certify, double quota, double accuracy,
                          double deadline)
{
    HostMark mark = host_mark(standing->host);
    Problem problem = with_quota(standing->problem, quota);
    Standing *window = standing_new(standing->host, &problem, accuracy);
    certify(window, deadline);
    if (window->found)
        standing_offer(standing, &window->route);
    if (window->bound > problem_loose_budget(standing->problem))
        standing_prove(standing, quota - 1);
    host_release(standing->host, mark);
}

static bool is_open(const Standing *standing, double deadline)
{
    return !standing_is_settled(standing) && host_now(standing->host) < deadline;
}

static double share_of(const Standing *standing, double deadline)
{
    double now = host_now(standing->host);
    return now + QUOTA_SHARE * (deadline - now);
}

void whole_window_certify(Standing *standing, Solver certify, double deadline)
{
    if (standing->problem->goal == GOAL_QUOTA) {
        certify(standing, deadline);
        return;
    }

    /* Bisection finds about the largest k that fits. */
    double accuracy = 1 - 1.0 / SHARPENING;
    double too_many = standing->bound + 1;
    while (standing->prize + 1 < too_many && host_now(standing->host) < deadline) {
        double quota = floor((standing->prize + too_many) / 2);
        certify_quota(standing, certify, quota, accuracy, share_of(standing, deadline));
        if (standing->prize < quota)
            too_many = quota;
    }

    /* Then only the least k that would break the promise needs to be ruled out. */
    for (int round = 1; round <= ROUNDS && is_open(standing, deadline);) {
        double quota = sweep_bound(standing, standing->delta) + 1;
        certify_quota(standing, certify, quota, round < ROUNDS ? accuracy / SHARPENING : 0,
                      deadline);
        if (standing->prize < quota) {
            accuracy /= SHARPENING;
            round++;
        }
    }
}
