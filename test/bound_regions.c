/* Regions: a route is in one half of each split, and that half's bound is not below it. */
#include "core/exact.h"
#include "proof/ascent.h"
#include "proof/split.h"
#include "support/problems.h"
#include "support/test.h"

#define TRIALS 1200
#define DEPTH 4

static double gap_between(const Problem *problem, int a, int b)
{
    return problem->space == SPACE_MATRIX ? problem_leg(problem, a, b)
                                          : problem_chord(problem, a, b);
}

static Ball random_ball(Host *host, Random *random, const Problem *problem, const Region *region)
{
    int terminals = problem_first_site(problem);
    int sites = region->count - terminals;
    Ball ball = {HOST_NEW(host, bool, region->count), terminals + random_below(random, sites), 0};
    int centre = region->residents[ball.centre].node;
    int rim = region->residents[terminals + random_below(random, sites)].node;
    double radius = gap_between(problem, centre, rim) * random_unit(random);
    for (int i = terminals; i < region->count; i++) {
        double gap = gap_between(problem, centre, region->residents[i].node);
        ball.holds[i] = gap <= radius || i == ball.centre;
        ball.radius = ball.holds[i] ? fmax(ball.radius, gap) : ball.radius;
    }
    return ball;
}

/* How many of the route's nodes are residents, of those flagged if there are flags. */
static int count_stops(const Region *region, const bool *flags, const Route *route)
{
    int count = 0;
    for (int i = 0; i < region->count; i++)
        for (int stop = 0; stop < route->count; stop++)
            count += route->nodes[stop] == region->residents[i].node && (!flags || flags[i]);
    return count;
}

/* Follows the best route down random splits. Returns whether the last bound was within 1% of it. */
static bool follow_route(Host *host, Random *random, const Standing *best, int trial)
{
    const Problem *problem = best->problem;
    double value = problem->goal == GOAL_PRIZE ? best->prize : -best->length;
    Standing *standing = standing_new(host, problem, 0);
    Frontier frontier = frontier_new(standing, NULL, INFINITY);
    Region *region = region_new(standing);
    region->bound = INFINITY;
    for (int depth = 0; depth < DEPTH; depth++) {
        Ball ball = random_ball(host, random, problem, region);
        region = count_stops(region, ball.holds, &best->route) > 0
                     ? region_entering(standing, region, &ball)
                     : region_skipping(standing, region, &ball);
        if (!region || count_stops(region, NULL, &best->route) < best->route.count)
            return CHECK(false, "trial %d: the route is in neither half", trial);
        ascent_tighten(&frontier, region);
        CHECK(region->bound >= value, "trial %d: %.17g below %.17g", trial, region->bound, value);
    }
    return region->bound <= value + 0.01 * fabs(value);
}

static void a_region_bounds_each_route_in_it(Host *host)
{
    int tight = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)trial};
        Problem *problem = random_problem(host, &random, random_shape(&random, 4 + trial % 6));
        Standing *best = standing_new(host, problem, 0);
        exact_solve(best);
        if (best->found && best->route.count > problem_first_site(problem))
            tight += follow_route(host, &random, best, trial);
        host_release(host, mark);
    }
    CHECK(tight > TRIALS / 5, "only %d bounds were near enough to show an error", tight);
}

/* Legs under a half are free, so a chain of them goes further than any one leg says. */
static void rounded_legs_may_be_short_cuts(Host *host)
{
    for (int trial = 0; trial < TRIALS / 4; trial++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)trial};
        Shape shape = {8, .dimensions = 1, .ends = (Ends)(trial % 3), .round_legs = true};
        Problem *problem = random_problem(host, &random, shape);
        for (int node = 0; node < problem->node_count; node++)
            problem->coordinates[node] /= 4;
        problem->budget = trial % 4;
        Standing *best = standing_new(host, problem, 0);
        exact_solve(best);
        if (best->found && best->route.count > problem_first_site(problem))
            follow_route(host, &random, best, trial);
        host_release(host, mark);
    }
}

/* Five towns of 30 lie around the start, too far apart for a round trip to take in two. */
static void splits_close_the_gap_between_distant_towns(Host *host)
{
    Random random = {1};
    Problem *problem = random_problem(host, &random, (Shape){150, .ends = ENDS_ROUND_TRIP});
    for (int node = 0; node < problem->node_count; node++) {
        double *point = problem->coordinates + 2 * node;
        double angle = 2 * M_PI * (node % 5) / 5;
        point[0] = node <= FINISH ? 0 : point[0] + 10000 * cos(angle);
        point[1] = node <= FINISH ? 0 : point[1] + 10000 * sin(angle);
    }
    problem->budget = 29000;

    Standing *standing = standing_new(host, problem, 0);
    Route town = route_new(host, problem);
    town.nodes[town.count++] = START;
    for (int site = 5; site < problem->node_count; site += 5)
        town.nodes[town.count++] = site;
    town.nodes[town.count++] = FINISH;
    CHECK(standing_offer(standing, &town));

    split_and_ascend(standing, NULL, INFINITY, host_now(host) + 0.2);
    CHECK(standing->bound == 30, "the bound is %g", standing->bound);
}

int main(void)
{
    RUN(a_region_bounds_each_route_in_it);
    RUN(rounded_legs_may_be_short_cuts);
    RUN(splits_close_the_gap_between_distant_towns);
    return test_finish();
}
