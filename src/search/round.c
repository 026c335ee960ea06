/*
 * The problem is coarsened until a far cluster is one stop. Routes invented on the coarse levels in
 * random regions, and refined level by level, found a population on the finest level that the time
 * allows. If that is not the whole problem, its best route goes on down through windows.
 */
#include "search/round.h"

#include "search/complete.h"
#include "search/kick.h"
#include "search/levels.h"
#include "search/population.h"
#include "search/windows.h"

/* A graph takes about this long to build, for each node. */
#define GRAPH_SECONDS 2e-6
#define MOST_GRAPH_NODES 200000

/* A member of a population takes a * stops + b * stops^2 seconds to found and breed. */
#define MEMBER_SECONDS_A 8e-6
#define MEMBER_SECONDS_B 4e-9
#define FEWEST_FOUNDERS 10
#define MOST_FOUNDERS 1000

/* A route this short is always bred on the whole problem. */
#define SHORT_ROUTE_STOPS 500

/* One this short has few pieces to trade, and gains more from kicks. */
#define TINY_ROUTE_STOPS 100
#define TINY_BREEDING_SHARE 0.6
#define TINY_TEMPERATURE 0.7

/* A route with this share of a level's nodes has run out of choices. */
#define EXHAUSTED_SHARE 0.95

/* Shares of the time that is left. */
#define FIRST_ROUTE_SHARE 0.2
#define GRAPH_SHARE 0.15
#define BREEDING_SHARE 0.9
#define COARSE_BREEDING_SHARE 0.25
#define FOUNDING_SHARE 0.5
#define SHORTENING_SHARE 0.25
#define LEVEL_KICKING_SHARE 0.3

/* Widths of the objective: in stops, or for windows as a share of its room. */
#define POLISHING_WIDTH 10
#define BREEDING_WIDTH 3 /* times the root of the stops */
#define WINDOW_WIDTH 0.25
#define WINDOW_NARROWING 3
#define WINDOW_PASSES 3

#define POLISHING_KICKS_PER_NODE 20
#define POLISHING_TEMPERATURE 0.2

typedef struct {
    struct Search *search;
    Levels *levels;
    int stops[MOST_LEVELS]; /* of a first route, on each level */
    double deadline;
} Round;

static double seconds_left(const Round *round)
{
    return round->deadline - host_now(round->search->host);
}

static double after_share(const Round *round, double share)
{
    return host_now(round->search->host) + share * seconds_left(round);
}

static double breeding_share(const Round *round, int level)
{
    if (level > 0)
        return COARSE_BREEDING_SHARE;
    return round->stops[0] < TINY_ROUTE_STOPS ? TINY_BREEDING_SHARE : BREEDING_SHARE;
}

static double affordable_members(const Round *round, int level)
{
    double stops = round->stops[level];
    double by_time = breeding_share(round, level) * seconds_left(round) /
                     (stops * (MEMBER_SECONDS_A + MEMBER_SECONDS_B * stops));
    double by_memory = (double)host_memory_left(round->search->host) / (4 * sizeof(int) * stops);
    return fmin(by_time, by_memory);
}

static bool can_breed_on(const Round *round, int level)
{
    const Level *own = &round->levels->level[level];
    int nodes = own->problem->node_count;
    if (!own->walker &&
        (nodes > MOST_GRAPH_NODES || GRAPH_SECONDS * nodes > GRAPH_SHARE * seconds_left(round)))
        return false;
    return round->stops[level] < SHORT_ROUTE_STOPS ||
           affordable_members(round, level) >= FEWEST_FOUNDERS;
}

/* Refines a first route for as long as it is short enough to breed. Returns the level reached. */
static int survey(Round *round)
{
    Levels *levels = round->levels;
    int level = levels->count - 1;
    levels_invent(levels, level, after_share(round, FIRST_ROUTE_SHARE));
    for (;; level--) {
        round->stops[level] = levels->route.count;
        if (level == 0)
            return level;
        round->stops[level - 1] = levels_expected_stops(levels, level - 1);
        if (!can_breed_on(round, level - 1))
            return level;
        levels_expand(levels, level - 1);
        levels_refine(levels, level - 1, round->deadline);
    }
}

/* A founder begins on a random level: the coarser, the likelier its region is a good one. */
static void make_founder(Round *round, int level, double deadline)
{
    Levels *levels = round->levels;
    int origin = levels->count - 1 - random_below(&round->search->random, levels->count - level);
    levels_invent(levels, origin, deadline);
    for (int finer = origin - 1; finer >= level; finer--) {
        levels_expand(levels, finer);
        levels_refine(levels, finer, deadline);
    }
}

static void breed(Round *round, int level)
{
    struct Search *search = round->search;
    int founders = (int)fmin(fmax(affordable_members(round, level), 2), MOST_FOUNDERS);
    double deadline = after_share(round, breeding_share(round, level));
    double founded_by = after_share(round, FOUNDING_SHARE * breeding_share(round, level));

    Walker *walker = levels_walker(round->levels, level);
    Population *population =
        population_new(walker, level == 0 ? &search->record : NULL, founders + 1);
    population_add(population);
    int founded = 1;
    for (; founded < founders && host_now(search->host) < founded_by; founded++) {
        make_founder(round, level, deadline);
        population_add(population);
    }
    int stops = walker->tour.route.count;
    if (level == 0 && search->rounds > 0 && search->standing->found) {
        tour_load(&walker->tour, &search->standing->route);
        population_add(population);
    }

    objective_set_width(walker->objective, BREEDING_WIDTH * sqrt(stops), stops);
    population_evolve(population, deadline);
    route_copy(&round->levels->route, &walker->tour.route);
    search->objective = *walker->objective;
}

/* A level with too little to fill the limit says nothing about the price. */
static bool is_exhausted(const Levels *levels, int level)
{
    return levels->route.count >= EXHAUSTED_SHARE * levels->level[level].problem->node_count;
}

/* A matrix has no map to cut windows from. */
static Totals improve_at_once(Round *round, int level, double kicking_until)
{
    Walker *walker = levels_walker(round->levels, level);
    walker->objective = &round->search->objective;
    tour_load(&walker->tour, &round->levels->route);
    walker_wake_all(walker);
    walker_descend(walker, round->deadline);
    kick_repeatedly(walker, &(Kicking){.most_kicks = INT64_MAX, .deadline = kicking_until});
    route_copy(&round->levels->route, &walker->tour.route);
    return walker->tour.totals;
}

static void improve_level(Round *round, int level, double kicking_until)
{
    struct Search *search = round->search;
    const Problem *problem = round->levels->level[level].problem;
    bool matrix = problem->space == SPACE_MATRIX;
    if (matrix && problem->node_count > MOST_GRAPH_NODES)
        return;
    Windowing windowing = {&search->ruler, &search->objective, &search->random, kicking_until,
                           round->deadline};
    Totals totals = matrix ? improve_at_once(round, level, kicking_until)
                           : windows_improve(&windowing, problem, &round->levels->route);
    if (level == 0 || objective_excess(&search->objective, totals) > 0 ||
        !is_exhausted(round->levels, level))
        objective_recentre(&search->objective, totals, 1);
}

/* Carries the route from `level` down to the whole problem, in time shared by route size. */
static void descend(Round *round, int level)
{
    Objective *objective = &round->search->objective;
    if (is_exhausted(round->levels, level))
        objective->price = round->levels->price;
    objective->width = objective->room * WINDOW_WIDTH;
    while (level-- > 0) {
        double size = (double)round->levels->level[level].problem->node_count /
                      round->search->problem.node_count;
        double share = level > 0 ? LEVEL_KICKING_SHARE * size : 0;
        levels_expand(round->levels, level);
        improve_level(round, level, after_share(round, share));
    }
    for (int passes = WINDOW_PASSES; passes > 0; passes--) {
        objective->width /= WINDOW_NARROWING;
        improve_level(round, 0, after_share(round, 1.0 / passes));
    }
}

void round_polish(struct Search *search, Walker *walker, double deadline)
{
    int stops = walker->tour.route.count;
    objective_set_width(walker->objective, POLISHING_WIDTH, stops);
    kick_repeatedly(
        walker, &(Kicking){.most_kicks = (int64_t)(POLISHING_KICKS_PER_NODE * walker->graph->count),
                           .deadline = deadline,
                           .temperature =
                               stops < TINY_ROUTE_STOPS ? TINY_TEMPERATURE : POLISHING_TEMPERATURE,
                           .roams = true,
                           .record = &search->record});
}

/* Where a last stop no longer fits, the budget has slack, and other routes with as much may be
 * shorter. */
static void shorten(struct Search *search, Walker *walker, double deadline)
{
    Objective *own = walker->objective;
    Objective quota = *own;
    quota.goal = GOAL_QUOTA;
    quota.limit = quota.room = record_totals(&search->record).prize;
    if (quota.room == 0)
        return;
    walker->objective = &quota;
    tour_load(&walker->tour, &search->standing->route);
    round_polish(search, walker, deadline);
    walker->objective = own;
}

static void finish_on_whole_problem(Round *round)
{
    struct Search *search = round->search;
    Walker *walker = levels_walker(round->levels, 0);
    bool shortens = search->problem.goal == GOAL_PRIZE && round->stops[0] < TINY_ROUTE_STOPS;
    round_polish(search, walker, after_share(round, shortens ? 1 - SHORTENING_SHARE : 1));
    search->objective = *walker->objective;
    if (shortens && search->standing->found)
        shorten(search, walker, round->deadline);
}

void round_run(struct Search *search, double deadline)
{
    HostMark mark = host_mark(search->host);
    Round round = {.search = search, .deadline = deadline};
    round.levels = levels_new(&search->ruler, &search->problem, search->graph, &search->random);
    int level = survey(&round);
    breed(&round, level);
    if (level > 0)
        descend(&round, level);
    else
        finish_on_whole_problem(&round);
    complete_route(search->standing, &round.levels->route, INFINITY);
    search->rounds++;
    host_release(search->host, mark);
}
