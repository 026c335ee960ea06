/*
 * A first plan for a fleet that cannot serve everything. One route after another grows from a seed:
 * each visit in turn has its related sites tried, and so do those that get in.
 */
#include "search/fleet/anneal.h"

/* The related sites of so many visits are tried at a time, which about fills the filter's lanes. */
#define BATCH 2
#define GROWN_RELATED 16

/*
 * A route that has stopped growing is offered so many random sites, until that fails a few times.
 */
#define SEEDS 16
#define MAX_FAILED_SEEDS 3

/* Tries the candidates, and queues those that get in. */
static void insert_candidates(Step *step, SearchRoute *route, bool noisy, int *queue, int *queued)
{
    step_note_gap(step, route, route_first_free(route) - 1);
    if (step->candidate_count > 0)
        move_insert_by_ratio(step, step->candidates[0], noisy);
    for (int i = 0; i < step->candidate_count; i++)
        if (step->plan->slots[step->candidates[i]].vehicle != UNVISITED)
            queue[(*queued)++] = step->candidates[i];
}

static void grow(Step *step, SearchRoute *route, bool noisy, double deadline)
{
    int *queue = step->buffer;
    int queued = 0;
    for (int position = 1; position < route->count - 1; position++)
        queue[queued++] = route->visits[position].node;
    int head = 0;
    for (int failed = 0; failed < MAX_FAILED_SEEDS;) {
        if (step->plan->tally.visits > 0 && host_now(step->fleet->host) >= deadline)
            return;
        step_begin(step);
        int before = queued;
        bool seeds = head == queued;
        for (int i = 0; i < BATCH && head < queued; i++)
            step_add_related(step, queue[head++], GROWN_RELATED);
        if (seeds && !noisy)
            step_add_related(step, 2 * route->number + (failed & 1), GROWN_RELATED);
        for (int i = 0; seeds && i < (failed > 0 ? SEEDS : noisy); i++) {
            int site = step_random_site(step);
            if (!plan_serves(step->plan, site))
                step_add_candidate(step, site, false);
        }
        insert_candidates(step, route, noisy, queue, &queued);
        failed += seeds && queued == before;
    }
}

void construct_by_ratio(Step *step, bool noisy, double deadline)
{
    int vehicles = step->fleet->problem->vehicle_count;
    for (int vehicle = 0; vehicle < vehicles; vehicle++) {
        grow(step, &step->plan->routes[vehicle], noisy, deadline);
        if (vehicle == 0)
            step_calibrate(step);
    }
}
