#include "trips.h"

#include <string.h>

static double *place_of(Problem *problem, int node)
{
    return problem->coordinates + node * problem->dimensions;
}

static void move_to(Problem *problem, int node, int other)
{
    memmove(place_of(problem, node), place_of(problem, other),
            (size_t)problem->dimensions * sizeof(double));
}

/* Puts the sites in a few knots around the straight lines, some just beyond the ends. */
static void draw_towards_paths(Problem *problem, Random *random)
{
    double spread = random_below(random, 2) ? 0.03 : 0.15;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        int start = 2 * random_below(random, problem->vehicle_count);
        double along = random_below(random, 3) / 2.0;
        for (int axis = 0; axis < problem->dimensions; axis++)
            place_of(problem, site)[axis] = (1 - along) * place_of(problem, start)[axis] +
                                            along * place_of(problem, start + 1)[axis] +
                                            spread * (place_of(problem, site)[axis] - 50);
    }
}

/* Every path runs along the first axis, on which the sites take only three values. */
static void tie_on_axis(Problem *problem, Random *random)
{
    for (int start = 0; start < problem_first_site(problem); start += 2) {
        move_to(problem, start + 1, start);
        place_of(problem, start + 1)[0] += random_below(random, 2) ? 100 : -100;
    }
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        place_of(problem, site)[0] = place_of(problem, START)[0] + 25 * random_below(random, 3);
}

Problem *random_trip(Host *host, uint64_t seed, Goal goal, int sites)
{
    enum {
        KNOTS,
        TIES,
        SHARED_ENDS,
        ONE_LOOP,
        ALL_LOOPS,
        FREE_FINISH,
        ANY_LAYOUT,
        KINDS
    };
    static const int dimensions[] = {2, 3, 5};
    Random random = {seed};
    int kind = (int)(seed / 9 % KINDS);
    Shape shape = {.sites = sites, .goal = goal, .dimensions = dimensions[seed % 3]};
    shape.paths = goal == GOAL_PRIZE || kind == FREE_FINISH ? 1 : 1 + (int)(seed / 3 % 3);
    shape.ends = kind == FREE_FINISH ? ENDS_FREE : kind == ALL_LOOPS ? ENDS_ROUND_TRIP : ENDS_FIXED;
    shape.layout = kind == ANY_LAYOUT ? (Layout)random_below(&random, 4) : LAYOUT_UNIFORM;
    Problem *problem = random_problem(host, &random, shape);

    for (int start = 2; start < problem_first_site(problem) && kind == SHARED_ENDS; start += 2)
        move_to(problem, start, random_below(&random, start));
    if (kind == ONE_LOOP)
        move_to(problem, FINISH, START);
    if (kind == TIES)
        tie_on_axis(problem, &random);
    if (kind == KNOTS || kind == SHARED_ENDS || (kind == ONE_LOOP && shape.paths > 1))
        draw_towards_paths(problem, &random);

    /* A site stands for all the points at its place. */
    if (random_below(&random, 4) == 0)
        for (int site = problem_first_site(problem); site < problem->node_count; site++)
            problem->prize[site] += random_below(&random, 3);

    if (goal == GOAL_QUOTA) {
        problem->quota = sites - random_below(&random, (sites + 1) / 2);
    } else {
        /* Between no detour and the detour that all sites take. */
        Problem all = *problem;
        all.goal = GOAL_QUOTA;
        problem_own_vehicles(host, &all)->budget = INFINITY;
        for (int site = problem_first_site(problem); site < problem->node_count; site++)
            all.quota += problem->prize[site];
        double straight = problem_leg(problem, START, FINISH);
        double excess = best_route(&all, NULL, NULL).length - straight;
        problem->vehicles->budget = straight + excess * (0.3 + 0.8 * random_unit(&random));
    }
    return problem;
}

Problem *problem_on_points(Host *host, const double *points, int count, int dimensions, int paths)
{
    Shape shape = {
        .sites = count - 2 * paths, .dimensions = dimensions, .paths = paths, .ends = ENDS_FIXED};
    Problem *problem = random_problem(host, &(Random){0}, shape);
    memcpy(problem->coordinates, points, (size_t)(count * dimensions) * sizeof(double));
    problem->vehicles->budget = INFINITY;
    return problem;
}

Problem *ellipse_trip(Host *host, Random *random, Shape shape, double detour)
{
    shape.ends = ENDS_FIXED;
    Problem *problem = random_problem(host, random, shape);
    double width = sqrt((1 + detour) * (1 + detour) - 1);
    for (int node = 0; node < problem->node_count; node++) {
        double *place = place_of(problem, node);
        for (int axis = 0; axis < problem->dimensions; axis++)
            place[axis] = node <= FINISH ? 0 : (place[axis] - 50) * (axis ? width : 1 + detour);
    }
    place_of(problem, START)[0] = -50;
    place_of(problem, FINISH)[0] = 50;
    if (shape.goal == GOAL_PRIZE)
        problem->vehicles->budget = 100 * (1 + detour) / problem_speed(problem);
    return problem;
}

bool is_well_formed(const Problem *problem, const Solution *solution)
{
    int terminals = 0;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        if (node < problem_first_site(problem) ? node != terminals++ : terminals % 2 == 0)
            return false;
        for (int earlier = 0; earlier < i; earlier++)
            if (solution->nodes[earlier] == node)
                return false;
    }
    return terminals == problem_first_site(problem);
}

typedef struct {
    const Problem *problem;
    const double *limit;
    void (*take)(void *context, const Tried *tried);
    void *context;
    double step[MAX_TRIP_NODES][MAX_TRIP_NODES];
    unsigned required;
} Walk;

/* NOLINTNEXTLINE(misc-no-recursion): at most MAX_TRIP_NODES deep */
static void visit(const Walk *walk, Tried tried, int node, int finish, unsigned visited)
{
    const Problem *problem = walk->problem;
    int terminals = problem_first_site(problem);
    if (node >= terminals || node % 2 == FINISH)
        tried.length += walk->step[tried.solution.nodes[tried.solution.count - 1]][node];
    tried.prize += problem->prize[node];
    tried.solution.nodes[tried.solution.count++] = node;
    visited |= 1U << node;

    double rest = node == finish ? 0 : walk->step[node][finish];
    for (int start = finish + 1; start < terminals; start += 2)
        rest += walk->step[start][start + 1];
    if (tried.length + rest > *walk->limit * (1 + 1e-9))
        return;

    if (node != finish) {
        visit(walk, tried, finish, finish, visited);
        for (int site = terminals; site < problem->node_count; site++)
            if (!(visited >> site & 1))
                visit(walk, tried, site, finish, visited);
    } else if (finish + 1 < terminals) {
        visit(walk, tried, finish + 1, finish + 2, visited);
    } else if (tried.length <= *walk->limit && (visited & walk->required) == walk->required) {
        walk->take(walk->context, &tried);
    }
}

void each_route(const Problem *problem, const double *limit,
                void (*take)(void *context, const Tried *tried), void *context)
{
    Walk walk = {.problem = problem, .limit = limit, .take = take, .context = context};
    for (int to = 0; to < problem->node_count; to++) {
        walk.required |= (unsigned)problem_requires(problem, to) << to;
        for (int from = 0; from < problem->node_count; from++)
            walk.step[from][to] = problem_leg(problem, from, to) + problem_service(problem, to);
    }
    int nodes[MAX_TRIP_NODES] = {0};
    visit(&walk, (Tried){{nodes, 0}, 0, problem_service(problem, START)}, START, FINISH, 0);
}

typedef struct {
    const Problem *problem;
    bool (*admits)(const void *context, const Solution *solution);
    const void *context;
    double limit;
    Optimum best;
} Contest;

static void compete(void *context, const Tried *tried)
{
    Contest *contest = context;
    const Optimum *best = &contest->best;
    bool for_quota = contest->problem->goal == GOAL_QUOTA;
    double prize = solution_prize(contest->problem, &tried->solution);
    double gain = for_quota ? 0 : prize - best->prize;
    bool better = !best->found || (gain != 0 ? gain > 0 : tried->length < best->length);
    if (!better || (for_quota && tried->prize < contest->problem->quota) ||
        (contest->admits && !contest->admits(contest->context, &tried->solution)))
        return;
    contest->best = (Optimum){true, prize, .length = tried->length};
    if (for_quota)
        contest->limit = tried->length;
}

Optimum best_route(const Problem *problem,
                   bool (*admits)(const void *context, const Solution *solution),
                   const void *context)
{
    Contest contest = {problem, admits, context, problem_budget(problem), {0}};
    each_route(problem, &contest.limit, compete, &contest);
    return contest.best;
}
