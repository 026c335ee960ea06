#include "search/record.h"

#include <string.h>

#include "core/random.h"
#include "search/fit.h"

#define SUM_TOLERANCE 1e-11

Totals record_totals(const Record *record)
{
    const Standing *standing = record->standing;
    return (Totals){standing->prize * record->prize_scale,
                    standing->length * standing->problem->speed};
}

bool record_is_unbeatable(const Record *record)
{
    return standing_would_settle(record->standing, record->standing->bound, 0);
}

static bool beats_record(const Record *record, const Objective *objective, Totals totals)
{
    Totals best = record_totals(record);
    if (objective_excess(objective, totals) > record->tolerance * objective->limit)
        return false;
    if (!record->standing->found)
        return true;
    if (objective->goal == GOAL_PRIZE &&
        fabs(totals.prize - best.prize) > SUM_TOLERANCE * best.prize)
        return totals.prize > best.prize;
    return totals.length < best.length * (1 - record->tolerance);
}

static void reverse_sites(Route *route)
{
    for (int low = 1, high = route->count - 2; low < high; low++, high--) {
        int node = route->nodes[low];
        route->nodes[low] = route->nodes[high];
        route->nodes[high] = node;
    }
}

static void offer(Record *record, const Objective *objective, const Tour *tour)
{
    if (!beats_record(record, objective, tour->totals) ||
        standing_offer(record->standing, &tour->route))
        return;

    /* A round trip that misses the budget in the last bit may meet it the other way round. */
    const Problem *problem = record->standing->problem;
    if (problem->path_count == 1 && !problem->free_finish && !tour->graph->directed &&
        problem_same_place(problem, START, FINISH)) {
        Route reversed = {.nodes = tour->spare_nodes};
        route_copy(&reversed, &tour->route);
        reverse_sites(&reversed);
        standing_offer(record->standing, &reversed);
    }
}

static bool is_new_fit(Record *record, Totals totals)
{
    float rough[2] = {(float)totals.prize, (float)(totals.length / record_totals(record).length)};
    Random hash;
    memcpy(&hash.state, rough, sizeof rough);
    uint64_t key = hash.state;
    uint64_t *slot = &record->fitted[random_below(&hash, REMEMBERED_FITS)];
    bool fresh = *slot != key;
    *slot = key;
    return fresh;
}

void record_consider(Record *record, const Objective *objective, const Tour *tour, Tour *scratch)
{
    offer(record, objective, tour);

    /* What a fitted tour must reach, and whether trading at the going price could get there. */
    Totals target = record_totals(record);
    if (objective->goal == GOAL_PRIZE) {
        target.prize +=
            fmax(record->standing->prize_step * record->prize_scale, SUM_TOLERANCE * target.prize);
        target.length = objective->limit;
    } else {
        target.prize = objective->limit;
        target.length = record->standing->found ? target.length - objective->noise : INFINITY;
    }
    if (objective_lead(objective, tour->totals, target) > 0 || !is_new_fit(record, tour->totals))
        return;
    if (fit_to_target(objective, tour, target, scratch))
        offer(record, objective, scratch);
}
