#include "network/turn_rules.h"

#include <assert.h>

static bool is_listed(const TurnRules *rules, int64_t id)
{
    for (int i = 0; i < rules->only_count; i++)
        if (rules->only[i] == id)
            return true;
    return false;
}

/*
 * `only_turns` holds where the row's line ends at a listed edge. Every line ends at itself, so its
 * own id counts only if no other is listed.
 */
static bool only_turns_hold(const Network *network, int from)
{
    const TurnRules *rules = network->rules[from];
    if (rules->only_count == 0 || network->edges[from / 2].goes_on[from % 2])
        return false;
    int64_t own = arc_id(network, from);
    bool lists_others = false;
    for (int i = 0; i < rules->only_count; i++)
        lists_others |= rules->only[i] != own;

    int junction = arc_head(network, from);
    for (int slot = network->first[junction]; slot < network->first[junction + 1]; slot++) {
        for (int reverse = 0; reverse < 2; reverse++) {
            int64_t id = arc_id(network, network->incident[slot] ^ reverse);
            if (id != own && is_listed(rules, id))
                return true;
        }
        host_work(network->host, 5 + (uint64_t)rules->only_count);
    }
    return !lists_others;
}

static bool another_edge_leads_on(const Network *network, int from)
{
    int junction = arc_head(network, from);
    for (int slot = network->first[junction]; slot < network->first[junction + 1]; slot++) {
        int arc = network->incident[slot];
        if (arc / 2 != from / 2 && arc_is_open(network, arc))
            return true;
        host_work(network->host, 3);
    }
    return false;
}

double turn_cost(const Network *network, int from, int to)
{
    assert(arc_head(network, from) == arc_tail(network, to));
    const TurnRules *rules = network->rules ? network->rules[from] : NULL;
    if (!rules)
        return 0;
    host_work(network->host, 10 + (uint64_t)rules->ban_size + (uint64_t)rules->only_count);
    for (int i = 0; i < rules->ban_size; i += 1 + (int)rules->bans[i])
        if (rules->bans[i] == 1 && is_turn_onto(network, from, to, rules->bans[i + 1]))
            return INFINITY;

    bool turns_round = to == (from ^ 1);
    if (only_turns_hold(network, from) && !is_listed(rules, arc_id(network, to)) &&
        !(turns_round && is_listed(rules, arc_id(network, from))))
        return INFINITY;
    return turns_round && another_edge_leads_on(network, from) ? rules->u_turn_cost : 0;
}

/* Whether the arcs after the first begin with a banned sequence, which is a count and its ids. */
static bool follows_ban(const Network *network, const int *arcs, int count, const int64_t *ban)
{
    int matched = 0;
    for (int i = 1; i < count && matched < ban[0]; i++, host_work(network->host, 5)) {
        if (is_turn_onto(network, arcs[i - 1], arcs[i], ban[1 + matched]))
            matched++;
        else if (matched == 0 || is_turn(network, arcs[i - 1], arcs[i]))
            return false;
    }
    return matched == ban[0];
}

double turns_check(const Network *network, const int *arcs, int count)
{
    double cost = 0;
    for (int i = 0; i + 1 < count; i++, host_work(network->host, 10)) {
        if (arc_head(network, arcs[i]) != arc_tail(network, arcs[i + 1]))
            return INFINITY;
        cost += turn_cost(network, arcs[i], arcs[i + 1]);
        const TurnRules *rules = network->rules ? network->rules[arcs[i]] : NULL;
        for (int at = 0; rules && at < rules->ban_size; at += 1 + (int)rules->bans[at])
            if (follows_ban(network, arcs + i, count - i, rules->bans + at))
                return INFINITY;
    }
    return cost;
}
