#include "plain_fleet.h"

Problem *plain_fleet(Host *host, int vehicles, int sites)
{
    int nodes = 2 * vehicles + sites;
    Problem *problem = HOST_NEW(host, Problem, 1);
    *problem = (Problem){.node_count = nodes,
                         .is_fleet = true,
                         .dimensions = 2,
                         .coordinates = HOST_NEW(host, double, 2 * nodes),
                         .prize = HOST_NEW(host, double, nodes),
                         .service = HOST_NEW(host, double, nodes),
                         .demand = HOST_NEW(host, double, nodes),
                         .load_count = 1};
    problem_set_vehicles(host, problem, vehicles, INFINITY);
    for (int site = 2 * vehicles; site < nodes; site++)
        problem->prize[site] = 1;
    return problem;
}

void plain_fleet_place(Problem *problem, int node, double x, double y)
{
    problem->coordinates[2 * (size_t)node] = x;
    problem->coordinates[2 * (size_t)node + 1] = y;
}

void plain_fleet_set_window(Host *host, Problem *problem, int site, Window window)
{
    Window *windows = HOST_NEW(host, Window, problem->node_count);
    problem->window_span = HOST_NEW(host, Span, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        windows[node] = problem->windows ? problem->windows[node] : (Window){-INFINITY, INFINITY};
        problem->window_span[node] = (Span){node, 1};
    }
    windows[site] = window;
    problem->windows = windows;
}

void plain_fleet_set_costs(Problem *problem, Costs costs)
{
    problem->goal = GOAL_PROFIT;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        problem->vehicles[vehicle].costs = costs;
}

void plain_fleet_require_all(Host *host, Problem *problem)
{
    problem->required = HOST_NEW(host, bool, problem->node_count);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        problem->required[site] = true;
        problem->prize[site] = 0;
    }
}
