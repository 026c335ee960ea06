/*
 * The most profit that moats allow, by a dynamic program up their tree. A route either crosses a
 * set's moat or does not. If it does, it does so twice, or once for each path that has just one
 * end inside. A free finish may lie at any slot, so the program chooses that too.
 *
 * The subgradient is the exact derivative of that profit through the growth, taken in reverse
 * order. Each union fixes how much its link counts, and each spent set how much its greatest width
 * does.
 */
#include <assert.h>
#include <float.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "proof/moats/moats.h"

/* One table takes a dozen sums and comparisons. */
#define SET_TICKS 25

/* A case is a sum of these. */
enum {
    CROSSED = 1,
    HOLDS_END = 2,
    CASES = 4
};

typedef struct {
    double profit[CASES];
    double prize;           /* of all its slots */
    uint32_t parted;        /* a bit for each path with one end inside; many paths share the bits */
    uint32_t balls;         /* that have a slot inside the set */
    short starts, finishes; /* inside the set, but for a free finish */
    unsigned char part_cases[CASES]; /* the first part's, plus CASES times the second's */
} Table;

/* At least this many paths have just one end inside the set. */
static inline int parted_paths(const Table *table, int in_case)
{
    int balance = abs(table->starts - table->finishes - in_case / HOLDS_END);
    int parted = table->parted > 1 ? __builtin_popcount(table->parted) : 0;
    return parted > balance ? parted : balance;
}

static inline int crossings(const Table *table, int in_case)
{
    int parted = parted_paths(table, in_case);
    return !(in_case & CROSSED) ? 0 : parted == 0 ? 2 : parted;
}

static Table slot_table(const Problem *problem, int node, double gain, double width)
{
    Table table = {.profit = {-INFINITY, gain - width, -INFINITY, -INFINITY}};
    if (node < problem_first_site(problem)) {
        table.parted = UINT32_C(1) << node / 2 % 32;
        table.starts = (short)(node % 2 == 0);
        table.finishes = (short)(node % 2);
        table.profit[HOLDS_END] = gain;
        return table;
    }
    table.profit[0] = problem_requires(problem, node) ? -INFINITY : 0;
    table.profit[CROSSED] = gain - 2 * width;
    table.profit[CROSSED + HOLDS_END] = gain - width;
    return table;
}

static inline void consider(Table *table, int in_case, const Table *a, int a_case, const Table *b,
                            int b_case)
{
    double profit = a->profit[a_case] + b->profit[b_case];
    if (profit > table->profit[in_case]) {
        table->profit[in_case] = profit;
        table->part_cases[in_case] = (unsigned char)(a_case + CASES * b_case);
    }
}

/* Whether the part holds every terminal, so that nothing else is visited unless it is crossed. */
static bool holds_all(const Problem *problem, const Table *part, int end)
{
    return part->starts + part->finishes + end / HOLDS_END == problem_first_site(problem);
}

static inline void combine(const Problem *problem, Table *table, const Table *a, int a_end,
                           const Table *b, int b_end)
{
    int end = a_end + b_end;
    if (parted_paths(table, end) == 0) {
        consider(table, end, a, a_end, b, b_end);
        if (table->starts > 0)
            consider(table, end, a, a_end + CROSSED, b, b_end + CROSSED);
    }
    if (!holds_all(problem, b, b_end))
        consider(table, end + CROSSED, a, a_end + CROSSED, b, b_end);
    if (!holds_all(problem, a, a_end))
        consider(table, end + CROSSED, a, a_end, b, b_end + CROSSED);
    consider(table, end + CROSSED, a, a_end + CROSSED, b, b_end + CROSSED);
}

static Table union_table(const Problem *problem, const Table *a, const Table *b, double width)
{
    Table table = {.profit = {-INFINITY, -INFINITY, -INFINITY, -INFINITY},
                   .prize = a->prize + b->prize,
                   .parted = a->parted ^ b->parted,
                   .balls = a->balls | b->balls,
                   .starts = (short)(a->starts + b->starts),
                   .finishes = (short)(a->finishes + b->finishes)};
    combine(problem, &table, a, 0, b, 0);
    if (problem_has_free_finish(problem)) {
        combine(problem, &table, a, HOLDS_END, b, 0);
        combine(problem, &table, a, 0, b, HOLDS_END);
    }
    for (int in_case = CROSSED; in_case < CASES; in_case += HOLDS_END)
        table.profit[in_case] -= crossings(&table, in_case) * width;
    return table;
}

/* Marks the least set that holds each ball. */
static void mark_entered(Moats *moats)
{
    MoatSet *sets = moats->sets;
    for (uint32_t ball = 1; ball & moats->all_balls; ball <<= 1) {
        int low = INT_MAX;
        int high = 0;
        for (int slot = 0; slot < moats->legs->count; slot++) {
            if (moats->balls[slot] & ball) {
                low = sets[slot].first < low ? sets[slot].first : low;
                high = sets[slot].first > high ? sets[slot].first : high;
            }
        }
        int set = moats->count - 1;
        while (set >= moats->legs->count) {
            int middle = sets[sets[set].parts[1]].first;
            if (low < middle && high >= middle)
                break;
            set = sets[set].parts[low >= middle];
        }
        sets[set].entered = true;
        host_work(moats->legs->host, (uint64_t)moats->legs->count);
    }
}

/*
 * A route must enter a set that holds a whole ball, or without which it has too little prize. It
 * must leave a set that lacks a ball, or has too little prize. The rules on prize are cover
 * inequalities.
 */
static inline void force_crossing(const Moats *moats, const MoatSet *moat, Table *table)
{
    if (table->starts + table->finishes == 0) {
        if (moat->entered || moats->total_prize - table->prize < moats->least_prize)
            table->profit[0] = -INFINITY;
        return;
    }
    bool lacks = table->balls != moats->all_balls || table->prize < moats->least_prize;
    for (int end = 0; end < CASES && lacks; end += HOLDS_END)
        if (holds_all(moats->legs->problem, table, end))
            table->profit[end] = -INFINITY;
}

typedef struct {
    double legs;             /* the weight of the links that leave the set */
    double max_width_weight; /* how much the greatest widths of its slots count */
    int in_case;
} Adjoint;

/* Returns how fast profit rises with the set's width, before later growth makes up for it. */
static double pull(const Adjoint *adjoint, const Table *table)
{
    return adjoint->legs - crossings(table, adjoint->in_case) - 2 * adjoint->max_width_weight;
}

/* Passes a union's adjoint to its parts and returns the weight of its link. */
static double split_adjoint(const Moats *moats, const Table *tables, int set, Adjoint *adjoints,
                            const double *legs_at_rank)
{
    const MoatSet *sets = moats->sets;
    const int *parts = sets[set].parts;
    const Adjoint *whole = &adjoints[set];
    int smaller = sets[parts[1]].size < sets[parts[0]].size;
    const MoatSet *scanned = &sets[parts[smaller]];
    double legs = 0;
    for (int rank = scanned->first; rank < scanned->first + scanned->size; rank++)
        legs += legs_at_rank[rank];
    host_work(moats->legs->host, SET_TICKS + (uint64_t)scanned->size);

    int cases = tables[set].part_cases[whole->in_case];
    double weight = pull(whole, &tables[set]);
    int growing = 0;
    for (int side = 0; side < 2; side++) {
        Adjoint *part = &adjoints[parts[side]];
        *part = (Adjoint){side == smaller ? legs : whole->legs - legs, whole->max_width_weight,
                          side == 0 ? cases % CASES : cases / CASES};
        if (!sets[parts[side]].spent) {
            weight -= pull(part, &tables[parts[side]]);
            growing++;
        }
    }
    weight /= growing;
    for (int side = 0; side < 2; side++) {
        Adjoint *part = &adjoints[parts[side]];
        part->legs += weight;
        if (sets[parts[side]].spent)
            part->max_width_weight += pull(part, &tables[parts[side]]) / 2;
    }
    return weight;
}

static void find_subgradient(Moats *moats, const Links *links, const Table *tables, int top_case,
                             Subgradient *subgradient)
{
    const Legs *legs = moats->legs;
    Adjoint *adjoints = moats_buffer(moats, 1, moats->count, sizeof(Adjoint));
    double *legs_at_rank = moats_buffer(moats, 2, legs->count, sizeof(double));
    memset(legs_at_rank, 0, (size_t)legs->count * sizeof(double));
    adjoints[moats->count - 1] = (Adjoint){.in_case = top_case};
    subgradient->prize = subgradient->length = 0;
    for (int set = moats->count - 1; set >= legs->count; set--) {
        double weight = split_adjoint(moats, tables, set, adjoints, legs_at_rank);
        const Link *link = &links->links[moats->sets[set].link];
        for (int side = 0; side < 2; side++)
            legs_at_rank[moats->sets[link->ends[side]].first] += weight;
        subgradient->length += weight * link->length;
        if (subgradient->link_weights)
            subgradient->link_weights[set - legs->count] = weight;
    }
    for (int slot = 0; slot < legs->count; slot++) {
        double visits = (adjoints[slot].in_case != 0) + adjoints[slot].max_width_weight;
        subgradient->visits[slot] = visits;
        if (adjoints[slot].in_case & HOLDS_END)
            subgradient->last_slot = slot;
        subgradient->degree_surplus[slot] = pull(&adjoints[slot], &tables[slot]);
        subgradient->prize += visits * legs->problem->prize[legs->node[slot]];
        subgradient->length += visits * problem_service(legs->problem, legs->node[slot]);
        host_work(legs->host, SET_TICKS / 2);
    }
}

double moats_profit(Moats *moats, const Links *links, double multiplier, Subgradient *subgradient)
{
    const Legs *legs = moats->legs;
    const Problem *problem = legs->problem;
    Table *tables = moats_buffer(moats, 0, moats->count, sizeof(Table));
    double finish_gain = multiplier * problem->prize[FINISH] - problem_service(problem, FINISH);
    double magnitude = multiplier * problem->prize[FINISH] + problem_service(problem, FINISH);
    double terms = 0;
    mark_entered(moats);
    for (int set = 0; set < moats->count; set++) {
        const MoatSet *moat = &moats->sets[set];
        if (set < legs->count) {
            int node = legs->node[set];
            double scaled_prize = multiplier * problem->prize[node];
            double service = problem_service(problem, node);
            tables[set] = slot_table(problem, node, scaled_prize - service, moat->width);
            tables[set].balls = moats->all_balls ? moats->balls[set] : 0;
            tables[set].prize = problem->prize[node];
            tables[set].profit[CROSSED + HOLDS_END] -= legs->potentials ? legs->potentials[set] : 0;
            magnitude += scaled_prize + service;
        } else {
            /* A union's width is the multiplier of an inequality, so only this sign is valid. */
            assert(!(moat->width < 0));
            tables[set] =
                union_table(problem, &tables[moat->parts[0]], &tables[moat->parts[1]], moat->width);
        }
        force_crossing(moats, moat, &tables[set]);
        terms += crossings(&tables[set], CROSSED);
        magnitude += crossings(&tables[set], CROSSED) * fabs(moat->width);
        host_work(legs->host, SET_TICKS);
    }

    int top_case = problem_has_free_finish(problem) ? HOLDS_END : 0;
    double profit = tables[moats->count - 1].profit[top_case];
    if (subgradient)
        find_subgradient(moats, links, tables, top_case, subgradient);

    /* The margin covers the sums here and those in moats_fit, which round once for each leg. */
    double rounding = 16 * terms * DBL_EPSILON * magnitude;
    return profit + (problem_has_free_finish(problem) ? finish_gain : 0) + rounding;
}
