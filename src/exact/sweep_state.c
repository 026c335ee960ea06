#include "exact/sweep_state.h"

#include <float.h>

#include "base/array.h"

double sweep_rest(const Sweep *sweep, const uint64_t *key)
{
    double rest = 0;
    for (int piece = 0; piece < sweep->line.piece_count; piece++)
        rest += line_home(&sweep->line, piece, state_head(key, piece));
    host_work(sweep->host, 10 + 2 * (uint64_t)sweep->line.piece_count);
    return rest;
}

Room sweep_room(const Sweep *sweep, const uint64_t *key, int at, int idle)
{
    const Line *line = &sweep->line;
    Room room = sweep->room;
    for (int piece = 0; piece < line->piece_count; piece++) {
        if (piece == idle)
            continue;
        room.length -= line_home(line, piece, state_head(key, piece));
        if (sweep->completion.multiplier > 0)
            room.reduced_cost -= completion_bound_reduced_cost(&sweep->completion, line, piece,
                                                               state_head(key, piece), at);
    }
    host_work(sweep->host, 10 + 4 * (uint64_t)line->piece_count);
    return room;
}

Front sweep_fit(const Sweep *sweep, Front front, Room room)
{
    front = front_within(front, -INFINITY, room.length);
    while (front.count > 0 &&
           sweep_reduced_cost(sweep, &front.labels[front.count - 1]) > room.reduced_cost)
        front.count--;
    for (; front.count > 0 && sweep_reduced_cost(sweep, front.labels) > room.reduced_cost;
         front.count--)
        front.labels++;
    return front;
}

uint64_t sweep_claim_bit(Sweep *sweep, int site)
{
    if (!sweep->bit_of_site[site] && ~sweep->bits_held) {
        int bit = __builtin_ctzll(~sweep->bits_held);
        sweep->site_of_bit[bit] = site;
        sweep->bits_held |= sweep->bit_of_site[site] = 1ULL << bit;
    }
    return sweep->bit_of_site[site];
}

void sweep_collect_bits(Sweep *sweep)
{
    uint64_t idle = sweep->bits_held;
    for (int state = 0; state < sweep->states.count && idle; state++)
        idle &= ~table_key(&sweep->states, state)[AHEAD];
    sweep->bits_held &= ~idle;
    for (; idle; idle &= idle - 1)
        sweep->bit_of_site[sweep->site_of_bit[__builtin_ctzll(idle)]] = 0;
}

int sweep_visit(Sweep *sweep, int previous, int piece, int site)
{
    ARRAY_RESERVE(sweep->host, sweep->visits, sweep->visit_capacity, sweep->visit_count + 1);
    host_work(sweep->host, 6);
    sweep->visits[sweep->visit_count] = (Visit){previous, piece, site};
    return sweep->visit_count++;
}

/* Returns the prize of the unused sites past the line, rounded up. */
static double prize_left(const Sweep *sweep, uint64_t ahead)
{
    const Line *line = &sweep->line;
    double left = line->prize_from[sweep->at + 1] * (1 + 2.0 * line->count * DBL_EPSILON);
    for (; ahead; ahead &= ahead - 1)
        left -= line_prize(line, sweep->site_of_bit[__builtin_ctzll(ahead)]);
    return left;
}

void sweep_pass_line(Sweep *sweep, const Table *table, bool only_if_used_up)
{
    uint64_t passed = sweep->bit_of_site[sweep->at];
    for (int state = 0; state < table->count; state++) {
        const uint64_t *key = table_key(table, state);
        if (only_if_used_up && !(key[AHEAD] & passed))
            continue;
        Front front = front_within(table_front(table, state),
                                   sweep->need - prize_left(sweep, key[AHEAD] & ~passed), INFINITY);
        front = sweep_fit(sweep, front, sweep_room(sweep, key, sweep->at + 1, NO_PIECE));
        for (int word = 0; word < table->words; word++)
            sweep->key[word] = key[word];
        sweep->key[AHEAD] &= ~passed;
        table_merge(&sweep->next_states, sweep->key, front, 0, 0);
    }
}

bool sweep_must_stop(Sweep *sweep)
{
    const Host *host = sweep->host;
    double now = host_now(host);
    if (now < sweep->plan->deadline && host->memory_used < sweep->memory_ceiling &&
        (now < sweep->settled_at || !incumbent_gap_is_closed(sweep->incumbent)))
        return !sweep->complete && sweep->plan->only_if_complete;
    sweep->complete = false;
    return true;
}
