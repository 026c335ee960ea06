#include "search/kick.h"

#include "core/sort.h"

#define MOST_HELD 3
#define FAR_SHARE 0.2
#define BRIDGE_SHARE 0.5
#define NEAR_STEPS 3
#define MOST_LET_GO 8
#define PRICE_SHOCK 1.3
#define RECENTRE_SHARE 0.02

/* Nodes kept on or off the route for one descent, which would otherwise just undo the kick. */
typedef struct {
    int nodes[MOST_HELD];
    int count;
} Held;

static void wake_place(Walker *walker, int place)
{
    walker_wake(walker, walker->tour.route.nodes[place]);
}

static int wander(const Walker *walker, int node, int steps)
{
    for (; steps > 0; steps--) {
        const Arc *arcs = graph_arcs(walker->graph, node);
        int degree = (int)(graph_arcs_end(walker->graph, node) - arcs);
        int next = degree > 0 ? arcs[random_below(walker->random, degree)].node : node;
        node = next == walker->graph->anywhere ? node : next;
    }
    return node;
}

static void take_in(Walker *walker, int node, bool far, Held *held)
{
    Tour *tour = &walker->tour;
    Opening opening = far ? (Opening){NO_NODE, 0} : tour_near_opening(tour, node);
    if (opening.after == NO_NODE)
        opening = tour_best_opening(tour, node);
    tour_insert(tour, node, opening);
    for (int place = tour->place[node] - 1; place <= tour->place[node] + 1; place++)
        wake_place(walker, place);
    held->nodes[held->count++] = node;
}

static void let_go(Walker *walker, int first, int most, Held *held)
{
    Tour *tour = &walker->tour;
    int end = first;
    while (end - first < most && !walker->locked[tour->route.nodes[end]])
        end++;
    if (end == first)
        return;
    held->nodes[held->count++] = tour->route.nodes[(first + end) / 2];
    if (end - first > 2) {
        held->nodes[held->count++] = tour->route.nodes[first];
        held->nodes[held->count++] = tour->route.nodes[end - 1];
    }
    tour_remove(tour, first, end - 1);
    wake_place(walker, first - 1);
    wake_place(walker, first);
}

/* The double bridge: three stretches between four near cuts change order. */
static void bridge(Walker *walker, int node)
{
    Tour *tour = &walker->tour;
    Keyed cuts[4];
    int count = 0;
    for (int tries = 0; tries < 12 && count < 4; tries++) {
        int place = tour->place[node];
        bool usable = place >= 0 && tour->leg[place] != TIE;
        for (int i = 0; i < count; i++)
            usable = usable && cuts[i].item != place;
        if (usable)
            count = keep_least(cuts, count, 4, (Keyed){place, place});
        node = wander(walker, node, NEAR_STEPS);
    }
    if (count < 4)
        return;

    Piece pieces[] = {{0, cuts[0].item},
                      {cuts[2].item + 1, cuts[3].item},
                      {cuts[1].item + 1, cuts[2].item},
                      {cuts[0].item + 1, cuts[1].item},
                      {cuts[3].item + 1, tour->route.count - 1}};
    if (!tour_keeps_paths(tour, pieces, 5))
        return;
    Totals change = {0};
    for (int i = 0; i < 4; i++) {
        change.length += graph_cost(walker->graph, tour_node(tour, pieces[i].last),
                                    tour_node(tour, pieces[i + 1].first)) -
                         tour->leg[cuts[i].item];
        wake_place(walker, cuts[i].item);
        wake_place(walker, cuts[i].item + 1);
    }
    tour_splice(tour, pieces, 5, change);
}

static void disturb(Walker *walker, bool roams, Held *held)
{
    Random *random = walker->random;
    const Tour *tour = &walker->tour;
    bool far = roams && random_unit(random) < FAR_SHARE;
    int node = far ? random_below(random, walker->graph->count)
                   : wander(walker, tour->route.nodes[random_below(random, tour->route.count)],
                            random_below(random, NEAR_STEPS + 1));
    if (!tour_has(tour, node))
        take_in(walker, node, far, held);
    else if (random_unit(random) < BRIDGE_SHARE)
        bridge(walker, node);
    else
        let_go(walker, tour->place[node],
               1 + random_below(random, far ? tour->route.count / 2 : MOST_LET_GO), held);
}

static void settle(Walker *walker, const Held *held, double deadline)
{
    const Tour *tour = &walker->tour;
    double price_before = objective_price(walker->objective, walker->saved.totals);
    for (int i = 0; i < held->count; i++)
        walker->locked[held->nodes[i]] = true;
    walker_descend(walker, deadline);

    /* A change this large must be paid for elsewhere on the route. */
    double price = objective_price(walker->objective, tour->totals);
    if (price > PRICE_SHOCK * price_before || price_before > PRICE_SHOCK * price) {
        walker_wake_bargains(walker);
        walker_descend(walker, deadline);
    }

    for (int i = 0; i < held->count; i++) {
        int node = held->nodes[i];
        walker->locked[node] = false;
        int near = tour_has(tour, node) ? node : tour_near_opening(tour, node).after;
        if (near != NO_NODE)
            walker_wake(walker, near);
    }
    walker_descend(walker, deadline);
}

void kick_repeatedly(Walker *walker, const Kicking *kicking)
{
    Host *host = walker->graph->host;
    Tour *tour = &walker->tour;
    double began = host_now(host);
    double mean_leg = (tour->totals.length - tour->outside.length) / tour->route.count;
    tour_copy(&walker->saved, tour);

    for (int64_t kick = 0; kick < kicking->most_kicks && host_now(host) < kicking->deadline;
         kick++) {
        Held held;
        held.count = 0;
        disturb(walker, kicking->roams, &held);
        settle(walker, &held, kicking->deadline);
        host_work(host, 100);
        if (kicking->record)
            record_consider(kicking->record, walker->objective, tour, &walker->fitted);

        double spent = fmax((double)kick / (double)kicking->most_kicks,
                            (host_now(host) - began) / (kicking->deadline - began));
        double bearable =
            2 * kicking->temperature * (1 - spent) * mean_leg * random_unit(walker->random);
        if (objective_lead(walker->objective, walker->saved.totals, tour->totals) >= -bearable)
            tour_copy(&walker->saved, tour);
        else
            tour_copy(tour, &walker->saved);
        if (kicking->roams)
            objective_recentre(walker->objective, tour->totals, RECENTRE_SHARE);
    }
}
