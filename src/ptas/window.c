/* The window solvers that keep the guarantee: each quota gets a standing, which must be settled. */
#include "ptas/window.h"

#include "core/exact.h"

static bool solve_each_quota(const WindowSolver *solver, const Window *window)
{
    Host *host = window->host;
    Problem problem = window->problem;
    bool certified = true;
    bool rest_too_long = false;
    while (certified && !rest_too_long && problem.quota <= window->most_quota) {
        if (host_now(host) >= window->deadline)
            return false;
        HostMark mark = host_mark(host);
        Standing *standing = standing_new(host, &problem, window->accuracy);
        if (exact_suits(&problem))
            exact_solve(standing);
        else if (solver->certify)
            solver->certify(standing, window->deadline);

        /* A bound for one quota holds for the higher ones that its route meets, and beyond. */
        rest_too_long = standing->bound > window->limit || standing_is_infeasible(standing);
        certified = standing_is_settled(standing);
        if (certified && standing->found)
            window->take(window->context, &standing->route);
        problem.quota = fmax(problem.quota, standing->prize) + 1;
        host_release(host, mark);
    }
    return certified || rest_too_long;
}

WindowSolver window_certified(Solver certify)
{
    return (WindowSolver){.solve = solve_each_quota, .certify = certify};
}

WindowSolver window_exact(void)
{
    return window_certified(NULL);
}
