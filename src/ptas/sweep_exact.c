/*
 * Exact windows, solved inside the sweep. Overlapping windows would repeat each other's dynamic
 * programs over subsets, so they share one: a state remembers which sites past the line it has
 * used, and forgets them as the line passes. In one step a single piece runs through some sites
 * past the line and then comes back to the site on it. Every route has one such history, and a
 * window closes whenever a state has nothing ahead.
 */
#include "ptas/sweep_state.h"

#include "core/sort.h"

typedef struct {
    Sweep *sweep;
    int piece;
    Room onward;      /* what the piece needs from its arrival at the site on the line */
    int detour_count; /* in sweep->detours */
} Step;

/* The labels of a state that is about to move, and their room before the moving piece. */
typedef struct {
    const uint64_t *key;
    Front front;
    Room room;
    double least_toll;
} Mover;

static Mover mover_of(const Step *step, const Table *table, int state)
{
    const Sweep *sweep = step->sweep;
    Mover mover = {table_key(table, state), table_front(table, state), .least_toll = INFINITY};
    mover.room = sweep_room(sweep, mover.key, sweep->at + 1, step->piece);
    for (int i = 0; i < mover.front.count; i++) {
        double toll = sweep_toll(sweep, &mover.front.labels[i]);
        mover.least_toll = toll < mover.least_toll ? toll : mover.least_toll;
    }
    host_work(sweep->host, (uint64_t)mover.front.count);
    return mover;
}

/* Keeps the outlook's detours that the best placed state could afford if it went along the axis. */
static void choose_detours(Step *step)
{
    Sweep *sweep = step->sweep;
    const Line *line = &sweep->line;
    const Outlook *outlook = &sweep->outlook;
    double spare = -INFINITY;
    for (int state = 0; state < sweep->states.count; state++) {
        Mover mover = mover_of(step, &sweep->states, state);
        spare = fmax(spare, mover.room.toll - mover.least_toll +
                                line->x[state_head(mover.key, step->piece)]);
    }

    size_t slot = line_slot(line, step->piece, sweep->at);
    for (size_t i = outlook->first[slot]; i < outlook->first[slot + 1]; i++) {
        Detour detour = outlook->detours[i];
        if (line->x[detour.site] + detour.toll - outlook->price * line_prize(line, detour.site) <=
            spare)
            sweep->detours[step->detour_count++] = detour;
        host_work(sweep->host, 4);
    }
    if (step->detour_count == 0 &&
        line->x[sweep->at] + outlook_arrival(outlook, line, step->piece, sweep->at) > spare)
        step->detour_count = -1;
    step->onward.toll = outlook->toll[slot];
}

/* Returns whether the piece can visit the site on the line at all. */
static bool list_detours(Step *step)
{
    Sweep *sweep = step->sweep;
    step->onward = (Room){line_home(&sweep->line, step->piece, sweep->at), -INFINITY};
    if (sweep->outlook.price > 0) {
        choose_detours(step);
    } else {
        /* Sites beyond the exact windows are listed only to learn whether they would matter. */
        int ranks = sweep->complete && !sweep->plan->solver ? ANY_WINDOW : sweep->plan->exact_sites;
        step->detour_count = line_detours(&sweep->line, step->piece, sweep->at, sweep->room.length,
                                          ranks, sweep->detours);
    }
    return step->detour_count >= 0;
}

/* Moves the piece's head to a site, from which it still needs `onward`. */
static void move(const Step *step, const Mover *mover, int site, Room onward, Table *target)
{
    Sweep *sweep = step->sweep;
    const Line *line = &sweep->line;
    int head = state_head(mover->key, step->piece);
    Room room = {mover->room.length - onward.length,
                 mover->room.toll - onward.toll + sweep->outlook.price * line_prize(line, site)};
    double least = line_floor(line, head, site);
    host_work(sweep->host, 6 + (uint64_t)sweep->problem->dimensions);
    if (mover->front.labels->length + least > room.length || mover->least_toll + least > room.toll)
        return;

    double leg = line_leg(line, head, site);
    Front front = sweep_fit(sweep, mover->front, (Room){room.length - leg, room.toll - leg});
    if (front.count == 0)
        return;
    bool is_ahead = site > sweep->at;
    if (is_ahead &&
        (site - sweep->at >= sweep->plan->exact_sites || !sweep_claim_bit(sweep, site))) {
        sweep->complete &= sweep->plan->solver != NULL;
        return;
    }
    for (int word = 0; word < target->words; word++)
        sweep->key[word] = mover->key[word];
    sweep->key[AHEAD] |= sweep->bit_of_site[site];
    sweep->key[HEADS + step->piece] = (uint64_t)site;
    table_merge(target, sweep->key, front, line_prize(line, site), leg);
}

static void extend(const Step *step, const Table *source, int state, Table *deeper)
{
    Sweep *sweep = step->sweep;
    Mover mover = mover_of(step, source, state);
    move(step, &mover, sweep->at, step->onward, &sweep->arrived);
    for (int i = 0; i < step->detour_count; i++) {
        Detour detour = sweep->detours[i];
        if (!(mover.key[AHEAD] & sweep->bit_of_site[detour.site]) &&
            (sweep->complete || detour.site - sweep->at < sweep->plan->exact_sites))
            move(step, &mover, detour.site, (Room){detour.back + step->onward.length, detour.toll},
                 deeper);
    }
    host_work(sweep->host, (uint64_t)step->detour_count);
}

/* Only the labels that have survived the merging get a record of their last visit. */
static void record_visits(const Step *step, const Table *table)
{
    for (int state = 0; state < table->count; state++) {
        int site = state_head(table_key(table, state), step->piece);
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
            int used = ahead & sweep->bit_of_site[sweep->at] ? -1 : __builtin_popcountll(ahead);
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
    sweep_pass_line(sweep, &sweep->arrived, false);
}

/* The piece that the site on the line lengthens least, in the first state. */
static int nearest_piece(const Sweep *sweep)
{
    const Line *line = &sweep->line;
    Keyed nearest = {INFINITY, 0};
    for (int piece = 0; piece < line->piece_count; piece++) {
        int head = state_head(table_key(&sweep->states, 0), piece);
        double detour = line_leg(line, head, sweep->at) + line_home(line, piece, sweep->at) -
                        line_home(line, piece, head);
        if (detour < nearest.key)
            nearest = (Keyed){detour, piece};
    }
    return nearest.item;
}

static void step_piece(Sweep *sweep, int piece)
{
    Step step = {.sweep = sweep, .piece = piece};
    if (list_detours(&step))
        visit_line(&step);
}

void sweep_step_exact(Sweep *sweep)
{
    /* Where one state survives, trying every piece would take m times as long to pick the same. */
    if (sweep->plan->most_states == 1) {
        sweep->complete = false;
        step_piece(sweep, nearest_piece(sweep));
        return;
    }
    for (int piece = 0; piece < sweep->line.piece_count && !sweep_must_stop(sweep); piece++)
        step_piece(sweep, piece);
}
