/*
 * Exact windows, solved inside the sweep. Overlapping windows would repeat each other's dynamic
 * programs over subsets, so they share one: a state remembers which sites past the line it has
 * used, and forgets them as the line passes. In one step a single piece runs through some sites
 * past the line and then comes back to the site on it. Every route has one such history, and a
 * window closes whenever a state has nothing ahead.
 */
#include "ptas/sweep_state.h"

typedef struct {
    Sweep *sweep;
    int piece;
    int detour_count;
} Step;

/* On a spheroid the chord rules most legs out at a fraction of their price. */
static bool may_reach(const Sweep *sweep, uint64_t point, int site, double allowance)
{
    const Problem *problem = sweep->problem;
    if (problem->space == SPACE_FLAT)
        return allowance >= 0;
    double chord = problem_chord(problem, sweep->line.node[point], sweep->line.node[site]);
    host_work(sweep->host, 15);
    return problem_leg_floor(problem, chord) <= allowance;
}

/* Lists the detours. Returns whether the piece can visit the site on the line at all. */
static bool list_detours(Step *step)
{
    Sweep *sweep = step->sweep;
    const Line *line = &sweep->line;
    uint64_t start = (uint64_t)line->count + (uint64_t)step->piece;
    double home = sweep_home(sweep, step->piece, (uint64_t)sweep->at);
    double allowance = sweep->limit - line->straight + line->direct[step->piece] - home;
    if (sweep_leg(sweep, start, sweep->at) > allowance)
        return false;

    /* Sites beyond the exact windows are listed only to learn whether they would have mattered. */
    bool watchful = sweep->complete && !sweep->plan->solver;
    double last_x = line->x[sweep->at] + line_widest_window(line, sweep->limit);
    step->detour_count = 0;
    for (int site = sweep->at + 1; site < line->count && line->x[site] <= last_x; site++) {
        if (!watchful && site - sweep->at >= sweep->plan->exact_sites)
            break;
        double back = sweep_leg(sweep, (uint64_t)site, sweep->at);
        if (sweep_leg(sweep, start, site) + back <= allowance)
            sweep->detours[step->detour_count++] = (Detour){site, back + home};
    }
    return true;
}

/* Moves the piece's head to a site. `allowance` is what the labels and this leg may cost. */
static void move(const Step *step, const uint64_t *key, Front front, int site, double allowance,
                 Table *target)
{
    Sweep *sweep = step->sweep;
    uint64_t head = key[HEADS + step->piece];
    if (!may_reach(sweep, head, site, allowance - front.labels->length))
        return;
    double leg = sweep_leg(sweep, head, site);
    if (front.labels->length > allowance - leg)
        return;
    if (site - sweep->at >= sweep->plan->exact_sites) {
        sweep->complete = false;
        return;
    }
    for (int word = 0; word < target->words; word++)
        sweep->key[word] = key[word];
    sweep->key[AHEAD] |= 1ULL << (site - sweep->at);
    sweep->key[HEADS + step->piece] = (uint64_t)site;
    table_merge(target, sweep->key, front_within(front, -INFINITY, allowance - leg),
                sweep->problem->prize[sweep->line.node[site]], leg);
}

static void extend(const Step *step, const Table *source, int state, Table *deeper)
{
    Sweep *sweep = step->sweep;
    const uint64_t *key = table_key(source, state);
    Front front = table_front(source, state);
    double allowance = sweep->limit - sweep_rest(sweep, key) +
                       sweep_home(sweep, step->piece, key[HEADS + step->piece]);
    move(step, key, front, sweep->at,
         allowance - sweep_home(sweep, step->piece, (uint64_t)sweep->at), &sweep->arrived);

    for (int i = 0; i < step->detour_count; i++) {
        Detour detour = sweep->detours[i];
        int offset = detour.site - sweep->at;
        if (offset >= sweep->plan->exact_sites && !sweep->complete)
            break;
        if (offset >= WIDEST_WINDOW || !(key[AHEAD] >> offset & 1))
            move(step, key, front, detour.site, allowance - detour.back, deeper);
    }
}

/* Only the labels that have survived the merging get a record of their last visit. */
static void record_visits(const Step *step, const Table *table)
{
    for (int state = 0; state < table->count; state++) {
        int site = (int)table_key(table, state)[HEADS + step->piece];
        Front front = table_front(table, state);
        for (Label *label = front.labels; label < front.labels + front.count; label++)
            label->origin = sweep_visit(step->sweep, label->origin, step->piece, site);
    }
}

/* States go in order of the number of sites that they have ahead, which each move raises. */
static void visit_line(const Step *step)
{
    Sweep *sweep = step->sweep;
    table_clear(&sweep->arrived);
    table_clear(&sweep->layers[0]);
    bool more = true;
    for (int depth = 0; more; depth++) {
        const Table *layer = &sweep->layers[depth % 2];
        Table *deeper = &sweep->layers[1 - depth % 2];
        table_clear(deeper);
        more = false;
        for (int state = 0; state < sweep->states.count; state++) {
            uint64_t ahead = table_key(&sweep->states, state)[AHEAD];
            int used = ahead & 1 ? -1 : __builtin_popcountll(ahead);
            more |= used > depth;
            host_work(sweep->host, 5);
            if (used != depth)
                continue;
            if (sweep_must_stop(sweep))
                return;
            extend(step, &sweep->states, state, deeper);
        }
        for (int state = 0; state < layer->count; state++) {
            if (sweep_must_stop(sweep))
                return;
            extend(step, layer, state, deeper);
        }
        record_visits(step, deeper);
        more |= deeper->count > 0;
    }
    record_visits(step, &sweep->arrived);
    sweep_pass_line(sweep, &sweep->arrived, true);
}

void sweep_step_exact(Sweep *sweep)
{
    Step step = {.sweep = sweep};
    for (; step.piece < sweep->line.piece_count && !sweep_must_stop(sweep); step.piece++)
        if (list_detours(&step))
            visit_line(&step);
}
