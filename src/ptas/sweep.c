/*
 * Theorems 3.1 and 3.2. Cover the backward edges of the best paths with slabs across the axis, and
 * merge those that overlap into windows. Between windows the paths only go forwards, so a dynamic
 * program can build them from left to right. The windows hold a length in proportion to the excess,
 * so solving each within 1 + delta' costs only delta times the excess.
 *
 * The ends of the pieces are not ranked with the sites: a piece leaves its start, and reaches its
 * finish, by an exact edge in any direction. That only shrinks the windows, and it takes in the
 * paths that pass their start and come back, which the paper's first window leaves out.
 */
#include "ptas/sweep_state.h"

#include <float.h>
#include <limits.h>

#include "core/sort.h"

/* Tables larger than this do not get finished in any useful time. */
#define MOST_BYTES ((size_t)256 << 20)

/* A hair more accurate than asked, so that rounding cannot unsettle the standing. */
#define SPENT_SHARE_OF_DELTA 0.99
#define LENGTH_TIE 1e-10

static double rounding(const Problem *problem)
{
    return (2.0 * problem->node_count + problem->dimensions + 8) * DBL_EPSILON;
}

double sweep_bound(const Standing *standing, double delta)
{
    if (standing->problem->goal == GOAL_QUOTA) {
        if (!standing->found)
            return INFINITY;
        double excess = fmax(0, standing->length - standing->straight);
        return fmin(standing->length * (1 - LENGTH_TIE),
                    standing->straight + excess / (1 + SPENT_SHARE_OF_DELTA * delta));
    }
    if (!standing->found)
        return -INFINITY;
    if (standing->prize_step == 0)
        return standing->prize * (1 + rounding(standing->problem));
    double bound = fmax(standing->prize, floor(standing->prize / (1 - delta)));
    return standing_would_settle(standing, bound, delta) ? bound : fmax(standing->prize, bound - 1);
}

/* Both only tighten as the standing improves. */
static void update_goal(Sweep *sweep)
{
    const Standing *standing = sweep->standing;
    const Problem *problem = sweep->problem;
    double delta = sweep->plan->solver ? 0 : sweep->plan->delta;
    double bound = sweep_bound(standing, delta);
    if (problem->goal == GOAL_QUOTA) {
        sweep->need = problem->quota;
        sweep->limit = bound * (1 + rounding(problem));
    } else {
        /* At delta 0 an equal prize is still of use, on a shorter path. */
        sweep->need = delta > 0 ? bound + 1 : bound * (1 - 3 * rounding(problem));
        sweep->limit = problem_loose_budget(problem);
    }
}

double sweep_leg(const Sweep *sweep, uint64_t point, int site)
{
    int node = sweep->line.node[site];
    host_work(sweep->host, problem_leg_ticks(sweep->problem));
    return problem_leg(sweep->problem, sweep->line.node[point], node) +
           problem_service(sweep->problem, node);
}

double sweep_rest(const Sweep *sweep, const uint64_t *key)
{
    double rest = 0;
    for (int piece = 0; piece < sweep->line.piece_count; piece++)
        rest += sweep_home(sweep, piece, key[HEADS + piece]);
    host_work(sweep->host, 10 + 2 * (uint64_t)sweep->line.piece_count);
    return rest;
}

double sweep_prize_left(const Sweep *sweep, uint64_t ahead)
{
    double left = sweep->prize_from[sweep->at];
    for (; ahead; ahead &= ahead - 1)
        left -= sweep->problem->prize[sweep->line.node[sweep->at + __builtin_ctzll(ahead)]];
    return left + rounding(sweep->problem) * sweep->prize_from[sweep->at];
}

int sweep_visit(Sweep *sweep, int previous, int piece, int site)
{
    if (sweep->visit_count == sweep->visit_capacity) {
        int capacity = 2 * sweep->visit_capacity + 256;
        sweep->visits = host_resize(sweep->host, sweep->visits, (size_t)capacity, sizeof(Visit));
        sweep->visit_capacity = capacity;
    }
    host_work(sweep->host, 6);
    sweep->visits[sweep->visit_count] = (Visit){previous, piece, site};
    return sweep->visit_count++;
}

void sweep_pass_line(Sweep *sweep, const Table *table, bool only_if_visited)
{
    for (int state = 0; state < table->count; state++) {
        const uint64_t *key = table_key(table, state);
        if (only_if_visited && !(key[AHEAD] & 1))
            continue;
        Front front = front_within(table_front(table, state),
                                   sweep->need - sweep_prize_left(sweep, key[AHEAD] | 1),
                                   sweep->limit - sweep_rest(sweep, key));
        for (int word = 0; word < table->words; word++)
            sweep->key[word] = key[word];
        sweep->key[AHEAD] >>= 1;
        table_merge(&sweep->next_states, sweep->key, front, 0, 0);
    }
}

bool sweep_must_stop(Sweep *sweep)
{
    const Host *host = sweep->host;
    if (host_now(host) < sweep->plan->deadline && host->memory_used < sweep->memory_ceiling)
        return !sweep->complete && sweep->plan->only_if_complete;
    sweep->complete = false;
    return true;
}

/* Keeps the states whose richest label makes the shortest route. */
static void thin_states(Sweep *sweep)
{
    const Table *all = &sweep->next_states;
    Keyed *order = HOST_NEW(sweep->host, Keyed, all->count);
    for (int state = 0; state < all->count; state++) {
        Front front = table_front(all, state);
        double rest = sweep_rest(sweep, table_key(all, state));
        order[state] = (Keyed){front.labels[front.count - 1].length + rest, state};
    }
    sort_keyed(sweep->host, order, (size_t)all->count);
    table_clear(&sweep->states);
    for (int i = 0; i < sweep->plan->most_states; i++)
        table_merge(&sweep->states, table_key(all, order[i].item), table_front(all, order[i].item),
                    0, 0);
    host_free(sweep->host, order);
    sweep->complete = false;
}

static void advance(Sweep *sweep)
{
    table_clear(&sweep->next_states);
    sweep_step_exact(sweep);
    if (sweep->plan->solver)
        sweep_step_solver(sweep);
    if (sweep_must_stop(sweep))
        return;
    sweep_pass_line(sweep, &sweep->states,
                    problem_requires(sweep->problem, sweep->line.node[sweep->at]));
    sweep->at++;

    if (sweep->plan->most_states > 0 && sweep->next_states.count > sweep->plan->most_states) {
        thin_states(sweep);
    } else {
        Table passed = sweep->next_states;
        sweep->next_states = sweep->states;
        sweep->states = passed;
    }
}

static void measure_line(Sweep *sweep)
{
    const Problem *problem = sweep->problem;
    const Line *line = &sweep->line;
    size_t points = (size_t)line->count + 1;
    sweep->home = HOST_NEW(sweep->host, double, (size_t)line->piece_count *points);
    for (int piece = 0; piece < line->piece_count; piece++) {
        double *home = sweep->home + (size_t)piece * points;
        int finish = line->finish[piece];
        for (int site = 0; site < line->count; site++) {
            home[site] =
                problem_leg(problem, line->node[site], finish) + problem_service(problem, finish);
            host_work(sweep->host, problem_leg_ticks(problem));
        }
        home[line->count] = line->direct[piece];
    }

    sweep->prize_from = HOST_NEW(sweep->host, double, points);
    sweep->last_required = -1;
    for (int site = line->count - 1; site >= 0; site--) {
        sweep->prize_from[site] = sweep->prize_from[site + 1] + problem->prize[line->node[site]];
        if (sweep->last_required < 0 && problem_requires(problem, line->node[site]))
            sweep->last_required = site;
        host_work(sweep->host, 10);
    }
}

static void open_states(Sweep *sweep, Pieces pieces)
{
    int words = HEADS + pieces.count;
    sweep->states = sweep->next_states = table_new(sweep->host, words);
    sweep->layers[0] = sweep->layers[1] = sweep->arrived = table_new(sweep->host, words);
    sweep->detours = HOST_NEW(sweep->host, Detour, sweep->line.count);
    sweep->key = HOST_NEW(sweep->host, uint64_t, words);

    Label start = {.length = problem_service(sweep->problem, START), .origin = NO_VISIT};
    for (int i = 0; i < 2 * pieces.count; i++)
        if (i == 0 || pieces.ends[i] != pieces.ends[i - 1]) /* a shared end counts once */
            start.prize += sweep->problem->prize[pieces.ends[i]];
    for (int piece = 0; piece < pieces.count; piece++)
        sweep->key[HEADS + piece] = (uint64_t)sweep->line.count + (uint64_t)piece;
    table_merge(&sweep->states, sweep->key, (Front){&start, 1}, 0, 0);
}

typedef struct {
    Sweep sweep;
    Pieces pieces;
} Job;

static void run(void *argument)
{
    Sweep *sweep = &((Job *)argument)->sweep;
    Pieces pieces = ((Job *)argument)->pieces;
    const SweepPlan *plan = sweep->plan;
    int most_sites = plan->most_sites > 0 ? plan->most_sites : INT_MAX;
    update_goal(sweep);
    sweep->line =
        line_new(sweep->host, sweep->problem, pieces, sweep->limit, most_sites, plan->seed);
    sweep->complete = sweep->line.count < most_sites;
    sweep->route = route_new(sweep->host, sweep->problem);
    measure_line(sweep);
    open_states(sweep, pieces);

    sweep_harvest(sweep);
    while (sweep->at < sweep->line.count && sweep->states.count > 0 && !sweep_must_stop(sweep)) {
        update_goal(sweep);
        advance(sweep);
        sweep_harvest(sweep);
    }
}

bool sweep_run(Standing *standing, Pieces pieces, const SweepPlan *plan)
{
    Host *host = standing->host;
    HostMark mark = host_mark(host);
    Job job = {{.host = host,
                .standing = standing,
                .problem = standing->problem,
                .plan = plan,
                .memory_ceiling = host->memory_used + MOST_BYTES},
               pieces};
    Fault fault = host_try(host, run, &job);
    if (fault != FAULT_NONE && fault != FAULT_MEMORY_LIMIT)
        host_rethrow(host, fault);
    host_release(host, mark);
    return fault == FAULT_NONE && job.sweep.complete;
}
