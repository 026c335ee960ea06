#include "search/levels.h"

#include "search/kick.h"
#include "search/price.h"
#include "search/thread.h"

#define FEWEST_SITES 40
#define LEAST_SHRINKAGE 0.85

#define NEAR_LIMIT 0.15
#define PRICING_TRIES 6
#define REFINING_WIDTH 0.5

#define MOST_ANCHORS 3
#define FIRST_KICKS 100

Levels *levels_new(const Ruler *ruler, const Problem *problem, const Graph *whole, Random *random)
{
    Host *host = ruler->host;
    Levels *levels = HOST_NEW(host, Levels, 1);
    *levels = (Levels){.ruler = ruler, .random = random, .count = 1};
    levels->route = route_new(host, problem);
    levels->spare = route_new(host, problem);

    Level *level = levels->level;
    Neighbours nearest = neighbours_find(host, problem, COARSEN_NEIGHBOURS, false);
    Objective objective = first_objective(ruler, problem, &nearest, random);
    levels->price = objective.price;
    *level = (Level){.problem = problem, .objective = objective};
    if (whole)
        level->walker = walker_new(whole, &level->objective, random);

    while (levels->count < MOST_LEVELS && problem_site_count(level->problem) > FEWEST_SITES) {
        if (levels->count > 1)
            nearest = neighbours_find(host, level->problem, COARSEN_NEIGHBOURS, false);
        Level *above = level + 1;
        above->coarsening = coarsen(ruler, level->problem, &nearest, &objective, random);
        host_free(host, nearest.nodes);
        above->problem = &above->coarsening.problem;
        above->objective = objective;
        if (above->problem->node_count > LEAST_SHRINKAGE * level->problem->node_count)
            break;
        level = above;
        levels->count++;
    }
    return levels;
}

Walker *levels_walker(Levels *levels, int level)
{
    Level *own = &levels->level[level];
    if (!own->walker)
        own->walker = walker_new(graph_new(levels->ruler, own->problem, NULL), &own->objective,
                                 levels->random);
    return own->walker;
}

static bool is_near_limit(const Objective *objective, Totals totals)
{
    return fabs(objective_excess(objective, totals)) < NEAR_LIMIT * objective->room;
}

/* Where the direct legs to a random node break the budget, a way by other nodes may keep it. */
static void thread_if_needed(Levels *levels, Walker *walker)
{
    Tour *tour = &walker->tour;
    double limit = walker->objective->limit;
    int node = random_below(levels->random, walker->graph->count);
    double detour = tour_has(tour, node) ? 0 : tour_best_opening(tour, node).length;
    if (tour->totals.length + fmax(detour, 0) <= limit)
        return;

    /* With a tight budget, only the plainest way may fit. */
    if (tour->totals.length > limit && random_below(levels->random, 2))
        node = START;
    thread_route(walker->graph->host, walker->graph->problem, node, &levels->route);
    tour_load(&walker->saved, &levels->route);
    if (walker->saved.totals.length <= fmax(tour->totals.length, limit))
        tour_copy(tour, &walker->saved);
}

/* Anchors pull the route to a region, and hold it there while it grows. */
static void grow_around_anchors(Walker *walker, double deadline)
{
    Tour *tour = &walker->tour;
    int anchors[MOST_ANCHORS];
    int count = 0;
    for (int tries = 1 + random_below(walker->random, MOST_ANCHORS); tries > 0; tries--) {
        int node = random_below(walker->random, walker->graph->count);
        if (tour_has(tour, node))
            continue;
        Opening opening = tour_best_opening(tour, node);
        Totals anchored = {INFINITY, tour->totals.length + opening.length};
        if (opening.after == NO_NODE || objective_excess(walker->objective, anchored) > 0)
            continue;
        tour_insert(tour, node, opening);
        walker->locked[anchors[count++] = node] = true;
    }
    walker_wake_all(walker);
    walker_descend(walker, deadline);
    while (count > 0)
        walker->locked[anchors[--count]] = false;
}

void levels_invent(Levels *levels, int level, double deadline)
{
    Level *own = &levels->level[level];
    Walker *walker = levels_walker(levels, level);
    Tour *tour = &walker->tour;
    route_set_direct(&levels->route, own->problem);
    tour_load(tour, &levels->route);
    walker_take_in_pinned(walker);
    if (own->problem->space == SPACE_MATRIX)
        thread_if_needed(levels, walker);
    own->objective.width = own->objective.room * REFINING_WIDTH;
    grow_around_anchors(walker, deadline);

    if (!own->priced) {
        kick_repeatedly(walker,
                        &(Kicking){.most_kicks = FIRST_KICKS, .deadline = deadline, .roams = true});
        if (is_near_limit(&own->objective, tour->totals))
            levels->price = own->objective.price;
        own->priced = true;
    }
    route_copy(&levels->route, &tour->route);
}

int levels_expected_stops(const Levels *levels, int level)
{
    const Coarsening *above = &levels->level[level + 1].coarsening;
    int members = 0;
    for (int place = 0; place < levels->route.count; place++)
        for (int member = above->leader[levels->route.nodes[place]]; member != NO_NODE;
             member = above->next_member[member])
            members++;
    double in_proportion =
        (double)levels->route.count * above->finer->node_count / above->problem.node_count;
    return (int)fmax(members, in_proportion);
}

void levels_expand(Levels *levels, int level)
{
    Route coarse = levels->route;
    levels->route = levels->spare;
    levels->spare = coarse;
    coarsening_expand(levels->ruler, &levels->level[level + 1].coarsening, &coarse, &levels->route);
}

/* The first route on a level descends at new prices until one holds it near the limit. */
static void find_price(Levels *levels, int level, double deadline)
{
    Level *own = &levels->level[level];
    Walker *walker = own->walker;
    own->objective.price = levels->price;
    for (int tries = 0; tries < PRICING_TRIES && !own->priced; tries++) {
        if (tries == 0)
            walker_wake_all(walker);
        else
            walker_wake_bargains(walker);
        walker_descend(walker, deadline);
        objective_recentre(&own->objective, walker->tour.totals, 1);
        own->priced = is_near_limit(&own->objective, walker->tour.totals);
    }
    if (own->priced)
        levels->price = own->objective.price;
    own->priced = true;
}

void levels_refine(Levels *levels, int level, double deadline)
{
    Level *own = &levels->level[level];
    Walker *walker = levels_walker(levels, level);
    own->objective.width = own->objective.room * REFINING_WIDTH;
    tour_load(&walker->tour, &levels->route);
    if (own->priced) {
        walker_wake_all(walker);
        walker_descend(walker, deadline);
        objective_recentre(&own->objective, walker->tour.totals, 0.2);
    } else {
        find_price(levels, level, deadline);
    }
    route_copy(&levels->route, &walker->tour.route);
}
