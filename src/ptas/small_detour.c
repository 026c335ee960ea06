/*
 * The sweep as an exact method. A path that goes back by w along its own direction pays 2w of
 * excess, so where the detour is small, so is every window, and all can be solved exactly.
 */
#include "ptas/ptas.h"

#include "ptas/sweep.h"

/* The sweep takes the square of this, times the length of a front. */
#define MOST_SITES 4000

/* Beyond this many sites in the widest window, on average, the subsets are too many. */
#define MOST_MEAN_WINDOW 20

static bool windows_are_small(Standing *standing, Pieces pieces, double limit)
{
    Line line = line_new(standing->host, standing->problem, pieces, limit, MOST_SITES + 1, 0);
    if (line.count > MOST_SITES)
        return false;
    double width = line_widest_window(&line, limit);
    double total = 0;
    for (int first = 0, last = 0; first < line.count; first++) {
        while (last < line.count && line.x[last] <= line.x[first] + width)
            last++;
        total += last - first;
    }
    return total <= MOST_MEAN_WINDOW * line.count;
}

bool ptas_solve_small_detour(Standing *standing, double deadline)
{
    const Problem *problem = standing->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    if (!problem_is_metric(problem) || problem->path_count > 1 || problem->free_finish ||
        (!for_prize && !standing->found))
        return false;
    double limit = for_prize ? problem_loose_budget(problem) : standing->length;
    if (limit > 2 * standing->straight || (for_prize && problem_site_count(problem) > MOST_SITES))
        return false;

    HostMark mark = host_mark(standing->host);
    Pieces pieces = pieces_of_problem(standing->host, problem);
    SweepPlan plan = {.exact_sites = WIDEST_WINDOW, .only_if_complete = true, .deadline = deadline};
    bool proven = windows_are_small(standing, pieces, limit) && sweep_run(standing, pieces, &plan);
    if (proven)
        standing_prove(standing, sweep_bound(standing, 0));
    host_release(standing->host, mark);
    return proven;
}
