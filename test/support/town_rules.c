/*
 * Rules on turns for a town, and its legal costs by a search over arcs that remembers the last few.
 * A street's id is its number, and arc 2 * s + d is direction d of street s.
 */
#include <string.h>

#include "towns.h"

static int tail_of(const Town *town, int arc)
{
    return town->streets[arc / 2].ends[arc % 2];
}

static double cost_of(const Town *town, int arc)
{
    return town->streets[arc / 2].cost[arc % 2];
}

static bool follows(const Town *town, int from, int to)
{
    return tail_of(town, from ^ 1) == tail_of(town, to) && cost_of(town, to) < INFINITY;
}

static bool is_loop(const Town *town, int street)
{
    return town->streets[street].ends[0] == town->streets[street].ends[1];
}

/* Any arc that leaves where this one ends. It may be closed, or be the way back. */
static int random_next(Random *random, const Town *town, int from)
{
    int chosen = from ^ 1;
    for (int arc = 0, seen = 0; arc < 2 * town->street_count; arc++)
        if (tail_of(town, arc) == tail_of(town, from ^ 1) && random_below(random, ++seen) == 0)
            chosen = arc;
    return chosen;
}

static void add_ban(Random *random, const Town *town, int street, int length)
{
    StreetRules *rules = &town->streets[street].rules;
    int64_t *ban = rules->bans + rules->ban_size;
    int arc = 2 * street + random_below(random, 2);
    ban[0] = length;
    for (int i = 1; i <= length; i++) {
        arc = random_next(random, town, arc);
        ban[i] = arc / 2;
        if (length > 1 && is_loop(town, arc / 2))
            return;
    }
    rules->ban_size += 1 + length;
}

static bool lists(const StreetRules *rules, int street)
{
    return (rules->only_count > 0 && rules->only[0] == street) ||
           (rules->only_count > 1 && rules->only[1] == street);
}

/* The cost of a turn by only_turns and u_turn_cost. */
static double simple_turn_cost(const Town *town, int from, int to)
{
    const StreetRules *rules = &town->streets[from / 2].rules;
    bool ends_at_listed = false, lists_others = false, another_leads_on = false;
    for (int arc = 0; arc < 2 * town->street_count; arc++) {
        bool is_here = tail_of(town, arc) == tail_of(town, to);
        if (arc / 2 == from / 2)
            continue;
        lists_others |= lists(rules, arc / 2);
        ends_at_listed |= is_here && lists(rules, arc / 2);
        another_leads_on |= is_here && cost_of(town, arc) < INFINITY;
    }
    if ((ends_at_listed || (rules->only_count > 0 && !lists_others)) && !lists(rules, to / 2))
        return INFINITY;
    return to == (from ^ 1) && another_leads_on ? rules->u_turn_cost : 0;
}

/* The last arcs of a way, from the first that may yet begin a banned sequence. */
typedef struct {
    int arcs[MAX_BAN_LENGTH + 1];
    int count;
} Tail;

/* Whether the arcs from `first` on are the whole of a ban, or else only its beginning. */
static bool matches_ban(const Town *town, const Tail *tail, int first, bool whole)
{
    const StreetRules *rules = &town->streets[tail->arcs[first] / 2].rules;
    int turns = tail->count - first - 1;
    for (const int64_t *ban = rules->bans; ban < rules->bans + rules->ban_size; ban += 1 + *ban) {
        bool same = whole ? *ban == turns : *ban > turns;
        for (int i = 1; same && i <= turns; i++)
            same = ban[i] == tail->arcs[first + i] / 2 &&
                   tail->arcs[first + i] != tail->arcs[first + i - 1];
        if (same)
            return true;
    }
    return false;
}

/* Takes the turn, and returns its cost. */
static double extend(const Town *town, Tail *tail, int to)
{
    double cost = simple_turn_cost(town, tail->arcs[tail->count - 1], to);
    tail->arcs[tail->count++] = to;
    for (int first = 0; first + 1 < tail->count; first++)
        if (matches_ban(town, tail, first, true))
            return INFINITY;
    while (tail->count > 1 && !matches_ban(town, tail, 0, false))
        memmove(tail->arcs, tail->arcs + 1, sizeof(int) * (size_t)--tail->count);
    return cost;
}

typedef struct {
    Tail tail;
    double cost;
    bool is_done;
} Label;

static void offer(Label *labels, int *count, Tail tail, double cost)
{
    int i = 0;
    while (i < *count &&
           (labels[i].tail.count != tail.count ||
            memcmp(labels[i].tail.arcs, tail.arcs, sizeof(int) * (size_t)tail.count) != 0))
        i++;
    if (i == *count)
        labels[(*count)++] = (Label){tail, cost, false};
    labels[i].cost = fmin(labels[i].cost, cost);
}

/* Dijkstra's algorithm from the end of one arc. */
static void search_from(Town *town, int source, Label *labels)
{
    int arc_count = 2 * town->street_count;
    double *row = town->arc_costs + source * arc_count;
    int count = 0;
    offer(labels, &count, (Tail){{source}, 1}, 0);
    for (;;) {
        Label *next = NULL;
        for (Label *label = labels; label < labels + count; label++)
            if (!label->is_done && (!next || label->cost < next->cost))
                next = label;
        if (!next)
            return;
        next->is_done = true;
        int from = next->tail.arcs[next->tail.count - 1];
        bool *restricted = &town->is_restricted[tail_of(town, from ^ 1)];
        *restricted |= next->tail.count > 1;
        for (int to = 0; to < arc_count; to++) {
            if (!follows(town, from, to))
                continue;
            Tail tail = next->tail;
            double cost = next->cost + extend(town, &tail, to);
            *restricted |= (isinf(cost) && to != (from ^ 1)) ||
                           matches_ban(town, &(Tail){{from, to}, 2}, 0, false);
            row[to] = fmin(row[to], cost);
            if (cost < INFINITY)
                offer(labels, &count, tail, cost + cost_of(town, to));
        }
    }
}

void town_find_legal_costs(Host *host, Town *town)
{
    int arc_count = 2 * town->street_count;
    town->arc_costs = HOST_NEW(host, double, arc_count *arc_count);
    town->is_restricted = HOST_NEW(host, bool, town->corner_count);
    for (int i = 0; i < arc_count * arc_count; i++)
        town->arc_costs[i] = INFINITY;
    Label *labels = HOST_NEW(host, Label, 100 * arc_count);
    for (int arc = 0; arc < arc_count; arc++)
        if (cost_of(town, arc) < INFINITY)
            search_from(town, arc, labels);
    host_free(host, labels);
}

void town_add_rules(Host *host, Random *random, Town *town)
{
    int rarity = 3 + random_below(random, 12);
    int u_turns = random_below(random, 4); /* free, at a cost, forbidden, or mixed */
    for (int street = 0; street < town->street_count; street++) {
        StreetRules *rules = &town->streets[street].rules;
        for (int i = 0; i < MAX_BANS && random_below(random, i == 0 ? rarity : 2) == 0; i++)
            add_ban(random, town, street,
                    random_below(random, 2) ? 1 : 1 + random_below(random, MAX_BAN_LENGTH));
        while (rules->only_count < 2 &&
               random_below(random, rules->only_count ? 2 : 3 * rarity) == 0)
            rules->only[rules->only_count++] =
                random_next(random, town, 2 * street + random_below(random, 2)) / 2;
        int kind = u_turns == 3 ? random_below(random, 3) : u_turns;
        rules->u_turn_cost = kind == 0   ? 0
                             : kind == 1 ? 10 + 10 * random_below(random, 4)
                                         : INFINITY;
        rules->no_stopping = random_below(random, 4 * rarity) == 0;
    }
    town_find_legal_costs(host, town);
}

/* The corner that a stop belongs to, or -1 if it stays on its street. */
static int corner_of(const Town *town, TownPlace place)
{
    int corner = town->streets[place.street].ends[place.share == 1];
    return (place.share == 0 || place.share == 1) && !town->is_restricted[corner] ? corner : -1;
}

/* How far along an arc a leg leaves or ends there; negative if it cannot by this arc. */
static double position_on(const Town *town, TownPlace place, int arc, bool arriving)
{
    int corner = corner_of(town, place);
    if (cost_of(town, arc) == INFINITY)
        return -1;
    if (corner >= 0)
        return tail_of(town, arc ^ arriving) == corner ? arriving : -1;
    return arc / 2 != place.street ? -1 : arc % 2 ? 1 - place.share : place.share;
}

double town_legal_cost(const Town *town, TownPlace from, TownPlace to)
{
    int arc_count = 2 * town->street_count;
    double best =
        corner_of(town, from) >= 0 && corner_of(town, from) == corner_of(town, to) ? 0 : INFINITY;
    for (int first = 0; first < arc_count; first++) {
        double begin = position_on(town, from, first, false);
        for (int last = 0; begin >= 0 && last < arc_count; last++) {
            double end = position_on(town, to, last, true);
            if (end < 0)
                continue;
            if (first == last && end >= begin)
                best = fmin(best, (end - begin) * cost_of(town, first));
            best = fmin(best, (1 - begin) * cost_of(town, first) +
                                  town->arc_costs[first * arc_count + last] +
                                  end * cost_of(town, last));
        }
    }
    return best;
}

double town_turn_costs(const Town *town, const int *arcs, int count)
{
    Tail tail = {{count > 0 ? arcs[0] : 0}, 1};
    double cost = 0;
    for (int i = 1; i < count && cost < INFINITY; i++)
        cost += follows(town, arcs[i - 1], arcs[i]) ? extend(town, &tail, arcs[i]) : INFINITY;
    return cost;
}
