/* Reads routes out of a sweep. Every label is a route once its pieces go straight to their ends. */
#include "ptas/sweep_state.h"

/* Prizes that differ by less may be one prize, summed in two orders. */
#define PRIZE_TIE 1e-12

static void append_end(Route *route, int node)
{
    if (route->count == 0 || route->nodes[route->count - 1] != node)
        route->nodes[route->count++] = node;
}

static void reverse(int *first, int *last)
{
    for (; first < last; first++, last--) {
        int node = *first;
        *first = *last;
        *last = node;
    }
}

/* Visits are linked last to first, which is the right order for a piece that was flipped. */
static void trace(Sweep *sweep, int origin)
{
    const Line *line = &sweep->line;
    Route *route = &sweep->route;
    route->count = 0;
    for (int piece = 0; piece < line->piece_count; piece++) {
        int ends[2] = {line->node[line->count + piece], line->finish[piece]};
        bool flipped = line->flipped[piece];
        append_end(route, ends[flipped]);
        int first = route->count;
        for (int at = origin; at != NO_VISIT; at = sweep->visits[at].previous) {
            if (sweep->visits[at].piece == piece)
                route->nodes[route->count++] = line->node[sweep->visits[at].site];
            host_work(sweep->host, 5);
        }
        if (!flipped)
            reverse(route->nodes + first, route->nodes + route->count - 1);
        append_end(route, ends[!flipped]);
    }
}

static void harvest_quota(Sweep *sweep, Front front, double rest)
{
    const Standing *standing = sweep->standing;
    if (front.labels[front.count - 1].prize < sweep->problem->quota)
        return;
    front = front_within(front, sweep->problem->quota, INFINITY);
    if (standing->found && front.labels->length + rest >= standing->length)
        return;
    trace(sweep, front.labels->origin);
    standing_offer(sweep->standing, &sweep->route);
}

static void harvest_prize(Sweep *sweep, Front front, double rest)
{
    const Standing *standing = sweep->standing;
    /* One piece is summed as route_length sums it, down to the last bit of the budget. */
    bool exact_sum = sweep->line.piece_count == 1;
    double limit = exact_sum ? sweep->problem->budget : sweep->room.length;
    for (int i = front.count - 1; i >= 0; i--) {
        Label label = front.labels[i];
        double length = label.length + rest;
        double tie = standing->prize_step > 0 ? 0 : PRIZE_TIE * standing->prize;
        if (standing->found && label.prize < standing->prize - tie)
            return;
        if (length > limit ||
            (standing->found && label.prize <= standing->prize && length >= standing->length))
            continue;
        trace(sweep, label.origin);
        standing_offer(sweep->standing, &sweep->route);

        /* Over budget by a rounding, the label may have displaced one that was not. */
        if (!exact_sum && label.prize > standing->prize)
            sweep->complete = false;
    }
}

void sweep_harvest(Sweep *sweep)
{
    if (sweep->at <= sweep->last_required)
        return;
    for (int state = 0; state < sweep->states.count; state++) {
        Front front = table_front(&sweep->states, state);
        double rest = sweep_rest(sweep, table_key(&sweep->states, state));
        if (sweep->problem->goal == GOAL_QUOTA)
            harvest_quota(sweep, front, rest);
        else
            harvest_prize(sweep, front, rest);
    }
}
