#include "worst_window.h"

#include "trips.h"

typedef struct {
    double quota, length;
    Route route;
} Worst;

static void keep_longest(void *context, const Tried *tried)
{
    Worst *worst = context;
    if (tried->prize >= worst->quota && tried->length > worst->length) {
        worst->length = tried->length;
        route_copy(&worst->route, &tried->route);
    }
}

static bool solve(const WindowSolver *solver, const Window *window)
{
    (void)solver;
    Problem problem = window->problem;
    while (problem.quota <= window->most_quota) {
        int nodes[MOST_TRIP_NODES];
        Worst worst = {problem.quota, -1, {nodes, 0}};
        double allowed = (1 + window->accuracy) * best_route(&problem, NULL, NULL).length;
        each_route(&problem, &allowed, keep_longest, &worst);
        window->take(window->context, &worst.route);
        problem.quota++;
    }
    return true;
}

WindowSolver window_worst_allowed(void)
{
    return (WindowSolver){.solve = solve};
}
