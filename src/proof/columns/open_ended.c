#include "proof/columns/open_ended.h"

#include "base/array.h"

static bool is_unlimited(const Vehicle *vehicle)
{
    return isinf(vehicle_max_duration(vehicle)) && isinf(vehicle->max_travel) &&
           vehicle->max_stops > 0;
}

static double last_close(const Problem *problem, int site)
{
    if (!problem->window_span)
        return INFINITY;
    Span span = problem->window_span[site];
    return span.count > 0 ? problem->windows[span.first + span.count - 1].close : -INFINITY;
}

/* Marks the rows that it can serve after all others, and makes its route end before them. */
static void cut_shift(Unlocked *cut, int number, bool *is_won)
{
    const Problem *problem = &cut->problem;
    Vehicle *vehicle = &problem->vehicles[number];
    double end = vehicle->shift.open;
    bool wins_some = false;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        if (!problem_allows(problem, number, site))
            continue;
        if (last_close(problem, site) < INFINITY)
            end = fmax(end, last_close(problem, site) + problem_service(problem, site));
        else
            wins_some = is_won[cut->row[site]] = true;
    }
    host_work(cut->host, 10 * (uint64_t)problem->node_count);
    if (wins_some) {
        vehicle->free_finish = true;
        vehicle->shift.close = end;
    }
}

Unlocked open_ended_cut(const Unlocked *fleet)
{
    Host *host = fleet->host;
    Unlocked cut = *fleet;
    Problem *problem = &cut.problem;
    problem_own_vehicles(host, problem);
    problem->prize = array_copy(host, problem->prize, (size_t)problem->node_count, sizeof(double));
    cut.row_is_required =
        array_copy(host, cut.row_is_required, (size_t)cut.row_count, sizeof(bool));
    bool *is_won = HOST_NEW(host, bool, cut.row_count);
    for (int number = 0; number < problem->vehicle_count; number++)
        if (is_unlimited(&problem->vehicles[number]))
            cut_shift(&cut, number, is_won);

    cut.locked_prize = unlocked_prize_of_rows(fleet, is_won);
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        if (is_won[cut.row[site]]) {
            problem->prize[site] = 0;
            cut.row_is_required[cut.row[site]] = false;
        }
    }
    return cut;
}
