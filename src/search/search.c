/*
 * The plan of a search. The problem is coarsened until a far cluster is one stop. Routes invented
 * there in random regions, and refined level by level, found a population on the finest level that
 * the time allows. If that is not the whole problem, its best route goes on down through windows.
 */
#include "search/search.h"

#include "search/complete.h"
#include "search/kick.h"
#include "search/levels.h"
#include "search/population.h"
#include "search/price.h"
#include "search/windows.h"
#include <stdio.h>

/* Up to this size the whole problem's graph is kept between calls. */
#define MOST_KEPT_NODES 20000

/* A graph takes about this long to build, for each node. */
#define GRAPH_SECONDS 2e-6
#define MOST_GRAPH_NODES 200000

#define FEWEST_FOUNDERS TUNE(MINPOP, 10)
#define MOST_FOUNDERS TUNE(MAXPOP, 1000)

/* Kept back for each node, for completing the route and for the caller's own last steps. */
#define CLOSING_SECONDS 1.2e-6

struct Search {
    Host *host;
    Standing *standing;
    Problem problem; /* with prizes of at most 1, and costs in units of length */
    Ruler ruler;
    Random random;
    Record record;
    Walker *walker;      /* on the whole problem, if that is small */
    Objective objective; /* as last tuned on the whole problem */
    bool has_objective;
};

static double *scaled(Host *host, const double *values, int count, double factor)
{
    double *result = values ? HOST_NEW(host, double, count) : NULL;
    for (int i = 0; values && i < count; i++)
        result[i] = values[i] * factor;
    return result;
}

Search *search_new(Standing *standing, uint64_t seed)
{
    Host *host = standing->host;
    const Problem *given = standing->problem;
    Search *search = HOST_NEW(host, Search, 1);
    *search = (Search){.host = host, .standing = standing, .problem = *given, .random = {seed}};

    double richest = 0x1p-1000;
    for (int node = 0; node < given->node_count; node++)
        richest = given->prize[node] > richest ? given->prize[node] : richest;
    double prize_scale = ldexp(1, -ilogb(richest) - 1);
    Problem *problem = &search->problem;
    problem->prize = scaled(host, given->prize, given->node_count, prize_scale);
    problem->service = scaled(host, given->service, given->node_count, given->speed);
    problem->quota *= prize_scale;
    problem->budget *= given->speed;
    problem->speed = 1;

    search->ruler = ruler_new(host, problem);
    search->record.standing = standing;
    search->record.prize_scale = prize_scale;
    search->record.tolerance = given->space == SPACE_SPHEROID ? RULER_SPHEROID_ERROR : 1e-11;
    if (problem->node_count <= MOST_KEPT_NODES)
        search->walker =
            walker_new(graph_new(&search->ruler, problem, NULL), NULL, &search->random);
    return search;
}

double search_default_effort(const Problem *problem)
{
    static const struct {
        double sites, seconds;
    } curve[] = {{0, 0.001}, {50, 0.006}, {200, 0.06}, {1000, 0.35},         {3000, 0.7},
                 {1e4, 2},   {1e5, 7},    {1e6, 42},   {MAX_POINTS + 1, 200}};
    double sites = problem_site_count(problem);
    size_t i = 1;
    while (curve[i].sites < sites && i + 1 < sizeof curve / sizeof *curve)
        i++;
    double share = (sites - curve[i - 1].sites) / (curve[i].sites - curve[i - 1].sites);
    return curve[i - 1].seconds + share * (curve[i].seconds - curve[i - 1].seconds);
}

static double share_of_time(const Search *search, double deadline, double share)
{
    double now = host_now(search->host);
    return now + share * (deadline - now);
}

/* How many members can be bred to agreement in this time. */
static double affordable_members(double seconds, int stops)
{
    return seconds / (TUNE(POPA, 8e-6) * stops + TUNE(POPB, 4e-9) * stops * stops);
}

static void polish(Search *search, Walker *walker, double deadline)
{
    objective_set_width(walker->objective, TUNE(PWIDTH, 10), walker->tour.route.count);
    kick_repeatedly(walker,
                    &(Kicking){.most_kicks = (int64_t)(TUNE(PKICKS, 20) * walker->graph->count),
                               .deadline = deadline,
                               .temperature = TUNE(PTEMP, 0.2),
                               .roams = true,
                               .record = &search->record});
}

static void breed_on_level(Search *search, Levels *levels, int level, int founders, double deadline)
{
    Walker *walker = levels_walker(levels, level);
    Population *population = population_new(walker, level == 0 ? &search->record : NULL, founders);
    double founded_by = share_of_time(search, deadline, TUNE(FOUND, 0.5));
    int founder = 0;
    for (; founder < founders && (founder == 0 || host_now(search->host) < founded_by); founder++) {
        int span =
            levels->count - level < TUNE(SPAN, 99) ? levels->count - level : (int)TUNE(SPAN, 99);
        int top = levels->count - 1 - random_below(&search->random, span);
        levels_invent(levels, top, deadline);
        for (int finer = top - 1; finer >= level; finer--) {
            levels_expand(levels, finer);
            levels_refine(levels, finer, deadline);
        }
        population_add(population);
    }
    int stops = walker->tour.route.count;
    if (TUNE(V, 0))
        printf("level %d nodes %d stops %d founders %d/%d t %.3f\n", level, walker->graph->count,
               stops, founder, founders, host_now(search->host));
    objective_set_width(walker->objective, TUNE(GWIDTH, 3) * sqrt(stops), stops);
    population_evolve(population, deadline);
    if (TUNE(V, 0))
        printf("evolved t %.3f %.1f/%.1f rec %.0f\n", host_now(search->host),
               walker->tour.totals.prize / search->record.prize_scale, walker->tour.totals.length,
               search->standing->prize);
    route_copy(&levels->route, &walker->tour.route);
}

/* Carries levels->route from `level` down to the whole problem, in time shared by route size. */
static void descend_by_windows(Search *search, Levels *levels, int level, const int *stops,
                               double deadline)
{
    Objective objective = levels->level[level].objective;
    Windowing windowing = {&search->ruler, &objective, &search->random, 0, deadline};
    objective.width = objective.room * TUNE(WWIDTH, 0.25);
    while (level-- > 0) {
        levels_expand(levels, level);
        windowing.kicking_until =
            level > 0 ? share_of_time(search, deadline, TUNE(WSHARE, 0.3) * stops[level] / stops[0])
                      : 0;
        if (search->problem.space != SPACE_MATRIX)
            objective_recentre(
                &objective,
                windows_improve(&windowing, levels->level[level].problem, &levels->route), 1);
        if (TUNE(V, 0)) {
            Totals t = route_totals(&search->ruler, levels->level[level].problem, &levels->route);
            printf("level %d nodes %d stops %d t %.3f %.0f/%.1f price %.4g\n", level,
                   levels->level[level].problem->node_count, levels->route.count,
                   host_now(search->host), t.prize / search->record.prize_scale, t.length,
                   objective.price);
        }
    }
    for (int passes = (int)TUNE(PASSES, 3); passes > 0 && search->problem.space != SPACE_MATRIX;
         passes--) {
        objective.width /= TUNE(WSHRINK, 3);
        windowing.kicking_until = share_of_time(search, deadline, 1.0 / passes);
        objective_recentre(&objective,
                           windows_improve(&windowing, &search->problem, &levels->route), 1);
        if (TUNE(V, 0)) {
            Totals t = route_totals(&search->ruler, &search->problem, &levels->route);
            printf("pass t %.3f %.0f/%.1f price %.4g\n", host_now(search->host),
                   t.prize / search->record.prize_scale, t.length, objective.price);
        }
    }
    complete_route(search->standing, &levels->route, INFINITY);
}

static void run_round(Search *search, double deadline)
{
    Host *host = search->host;
    HostMark mark = host_mark(host);
    Levels *levels = levels_new(&search->ruler, &search->problem, search->walker, &search->random);

    /* A first rough route is an early answer, and shows how long routes are on each level. */
    int stops[MOST_LEVELS] = {0};
    int top = levels->count - 1;
    levels_invent(levels, top, share_of_time(search, deadline, 0.2));
    for (int level = top; level >= 0; level--) {
        if (level < top)
            levels_expand(levels, level);
        stops[level] = levels->route.count;
    }
    if (!search->has_objective && (host->timed || search->walker))
        complete_route(search->standing, &levels->route, 0);

    double seconds = deadline - host_now(host);
    int level = 0;
    for (; level < top; level++) {
        int nodes = levels->level[level].problem->node_count;
        seconds =
            (deadline - host_now(host)) * (level == 0 ? 1 - TUNE(PSHARE, 0.1) : TUNE(GSHARE, 0.25));
        if ((levels->level[level].walker ||
             nodes < fmin(MOST_GRAPH_NODES, seconds / 4 / GRAPH_SECONDS)) &&
            (affordable_members(seconds, stops[level]) >= FEWEST_FOUNDERS ||
             (levels->level[level].walker && stops[level] < 500)))
            break;
    }
    seconds =
        (deadline - host_now(host)) * (level == 0 ? 1 - TUNE(PSHARE, 0.1) : TUNE(GSHARE, 0.25));
    int founders = (int)fmin(fmax(affordable_members(seconds, stops[level]), 2), MOST_FOUNDERS);
    breed_on_level(search, levels, level, founders, host_now(host) + seconds);
    if (level > 0) {
        descend_by_windows(search, levels, level, stops, deadline);
    } else {
        polish(search, levels->level[0].walker, deadline);
        complete_route(search->standing, &levels->route, deadline);
    }
    if (TUNE(V, 0))
        printf("round t %.3f rec %.0f\n", host_now(search->host), search->standing->prize);
    search->objective = levels->level[level].objective;
    search->has_objective = true;
    host_release(host, mark);
}

void search_run(Search *search, double deadline)
{
    Host *host = search->host;
    if (problem_site_count(&search->problem) == 0)
        return;
    double began = host_now(host);
    if (host->timed)
        deadline -= fmin(CLOSING_SECONDS * search->problem.node_count, (deadline - began) / 2);
    do {
        run_round(search, deadline);
    } while (deadline - host_now(host) > 0.02 * (deadline - began) &&
             !record_is_unbeatable(&search->record));
}

void search_from(Search *search, const Route *hint, double deadline)
{
    Walker *walker = search->walker;
    if (!walker || !search->has_objective) {
        complete_route(search->standing, hint, deadline);
        return;
    }
    Objective objective = search->objective;
    walker->objective = &objective;
    tour_load(&walker->tour, hint);
    walker_take_in_pinned(walker);
    objective_set_width(&objective, TUNE(PWIDTH, 10), walker->tour.route.count);
    walker_wake_all(walker);
    walker_descend(walker, deadline);
    record_consider(&search->record, &objective, &walker->tour, &walker->fitted);
    polish(search, walker, deadline);
}
