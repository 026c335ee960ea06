/*
 * The sweep as an exact method. A path that goes back by w along its own direction pays 2w of
 * excess, so where the detour is small, so is every window, and all can be solved exactly.
 */
#include "ptas/ptas.h"

#include "ptas/outlook.h"
#include "ptas/sweep.h"

/* Tables that outgrow this mostly explode, so they are followed only when delta is 0. */
#define TAME_TABLE_BYTES ((size_t)16 << 20)

bool ptas_solve_small_detour(Standing *standing, double deadline)
{
    const Problem *problem = standing->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    if (!problem_is_metric(problem) || problem->path_count > 1 || problem->free_finish ||
        (!for_prize && !standing->found))
        return false;
    double limit = for_prize ? problem_loose_budget(problem) : standing->length;
    if (limit > OUTLOOK_WINDING * standing->straight)
        return false;

    HostMark mark = host_mark(standing->host);
    Pieces pieces = pieces_of_problem(standing->host, problem);
    SweepPlan plan = {.exact_sites = ANY_WINDOW,
                      .only_if_complete = true,
                      .deadline = deadline,
                      .most_bytes = standing->delta > 0 ? TAME_TABLE_BYTES : 0};
    bool proven = sweep_run(standing, pieces, &plan);
    host_release(standing->host, mark);
    return proven;
}
