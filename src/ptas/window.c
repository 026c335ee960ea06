/* The window solvers that keep the guarantee: each quota gets a standing, which must be settled. */
#include "ptas/window.h"

#include "core/exact.h"

static bool solve_each_quota(const WindowSolver *solver, const Window *window)
{
    Host *host = window->host;
    Problem problem = window->problem;
    if (!exact_suits(&problem) && !solver->certify)
        return false;

    bool settled = true;
    while (problem.quota <= window->most_quota) {
        if (host_now(host) >= window->deadline)
            return false;
        HostMark mark = host_mark(host);
        Standing *standing = standing_new(host, &problem, window->accuracy);
        if (exact_suits(&problem))
            exact_solve(standing);
        else
            solver->certify(standing, window->deadline);
        if (standing->found)
            window->take(window->context, &standing->route);

        /* A bound for one quota holds for the higher ones that its route meets, and beyond. */
        bool rest_too_long = standing->bound > window->limit || standing_is_infeasible(standing);
        settled &= rest_too_long || standing_is_settled(standing);
        problem.quota = fmax(problem.quota, standing->prize) + 1;
        host_release(host, mark);
        if (rest_too_long)
            break;
    }
    return settled;
}

WindowSolver window_exact(void)
{
    return (WindowSolver){.solve = solve_each_quota};
}

WindowSolver window_certified(Solver certify)
{
    return (WindowSolver){.solve = solve_each_quota, .certify = certify};
}
