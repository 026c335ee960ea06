/*
 * Theorems 3.1 and 3.2 against enumeration. With exact windows of any size, one window could hold
 * the whole input and hide every fault, so most tests cap the windows or solve them badly.
 */
#include "ptas/sweep.h"
#include "support/test.h"
#include "support/trips.h"
#include "support/worst_window.h"

typedef struct {
    Standing *standing;
    bool complete;
} Swept;

static Swept sweep(Host *host, const Problem *problem, SweepPlan plan)
{
    Standing *standing = standing_new(host, problem, plan.delta);
    plan.deadline = INFINITY;
    bool complete = sweep_run(standing, pieces_of_problem(host, problem), &plan);
    CHECK(!standing->found || is_well_formed(problem, &standing->route));
    return (Swept){standing, complete};
}

static bool matches(const Standing *standing, Optimum optimum)
{
    return standing->found && nearly_equal(standing->length, optimum.length) &&
           (standing->problem->goal == GOAL_QUOTA || standing->prize == optimum.prize);
}

static bool has_true_bound(const Standing *standing, Optimum optimum)
{
    return standing->problem->goal == GOAL_PRIZE ? standing->bound >= optimum.prize
                                                 : standing->bound <= optimum.length * (1 + 1e-12);
}

static bool keeps_excess_bound(double length, double optimum, double straight, double delta)
{
    return length <= (optimum + delta * (optimum - straight)) * (1 + 1e-12);
}

static Goal goal_of(uint64_t seed)
{
    return seed % 4 ? GOAL_QUOTA : GOAL_PRIZE;
}

static void exact_windows_give_the_optimum(Host *host)
{
    for (uint64_t seed = 0; seed < 1000; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = random_trip(host, seed, goal_of(seed), 1 + (int)(seed % 13 / 2));
        Optimum optimum = brute_force(problem);
        Swept swept = sweep(host, problem, (SweepPlan){.exact_sites = ANY_WINDOW, .seed = seed});
        CHECK(swept.complete && matches(swept.standing, optimum), "seed %d", (int)seed);
        CHECK(standing_is_settled(swept.standing), "seed %d", (int)seed);
        CHECK(has_true_bound(swept.standing, optimum), "seed %d", (int)seed);
        host_release(host, mark);
    }
}

static void pruning_by_delta_keeps_the_promise(Host *host)
{
    int suboptimal = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = random_trip(host, seed, goal_of(seed), 6);
        Optimum optimum = brute_force(problem);
        SweepPlan plan = {.exact_sites = ANY_WINDOW, .delta = 0.1 + 0.2 * (int)(seed % 5)};
        const Standing *standing = sweep(host, problem, plan).standing;
        CHECK(standing_is_settled(standing) && has_true_bound(standing, optimum), "seed %d",
              (int)seed);
        suboptimal += !matches(standing, optimum);
        host_release(host, mark);
    }
    CHECK(suboptimal > 30, "delta mattered only %d times", suboptimal);
}

/* The routes that a capped sweep must find, in terms of the order that it gives the sites. */
typedef struct {
    Line line;
    int rank[MOST_TRIP_NODES];
    int cap;
} Cap;

static Cap cap_for(Host *host, const Problem *problem, int sites)
{
    Cap cap = {.line = line_new(host, problem, pieces_of_problem(host, problem),
                                problem_loose_budget(problem), INFINITY, 0),
               .cap = sites};
    for (int rank = 0; rank < cap.line.count; rank++)
        cap.rank[cap.line.node[rank]] = rank;
    return cap;
}

/* Sets back[r] to the highest rank from which some path, turned along the axis, returns to r. */
static void find_returns(const Cap *cap, const Route *route, int *back)
{
    int terminals = problem_first_site(cap->line.problem);
    for (int i = 0, path = 0; i < route->count; i++) {
        if (route->nodes[i] < terminals)
            path = route->nodes[i] / 2;
        for (int j = i + 1; route->nodes[i] >= terminals && route->nodes[j] >= terminals; j++) {
            int from = cap->rank[route->nodes[cap->line.flipped[path] ? j : i]];
            int to = cap->rank[route->nodes[cap->line.flipped[path] ? i : j]];
            back[to] = from > back[to] ? from : back[to];
        }
    }
}

static bool returns_fit(const void *context, const Route *route)
{
    const Cap *cap = context;
    int back[MOST_TRIP_NODES] = {0};
    find_returns(cap, route, back);
    for (int rank = 0; rank < cap->line.count; rank++)
        if (back[rank] - rank >= cap->cap)
            return false;
    return true;
}

static bool merged_windows_fit(const void *context, const Route *route)
{
    const Cap *cap = context;
    int back[MOST_TRIP_NODES] = {0};
    find_returns(cap, route, back);
    for (int rank = 0, first = 0, last = 0; rank < cap->line.count; rank++) {
        first = rank > last ? rank : first;
        last = back[rank] > last ? back[rank] : last;
        if (last - first >= cap->cap)
            return false;
    }
    return true;
}

static void check_capped_windows(Host *host, bool by_solver)
{
    WindowSolver solver = window_exact();
    int cap_mattered = 0;
    for (uint64_t seed = 0; seed < 630; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = random_trip(host, seed, goal_of(seed), 6);
        Cap cap = cap_for(host, problem, 1 + (int)(seed % 5 * 3 / 4));
        SweepPlan plan = {.exact_sites = by_solver ? 1 : cap.cap,
                          .solver = by_solver ? &solver : NULL,
                          .solver_sites = cap.cap};
        Swept swept = sweep(host, problem, plan);
        Optimum capped = best_route(problem, by_solver ? merged_windows_fit : returns_fit, &cap);
        Optimum optimum = best_route(problem, NULL, NULL);
        CHECK(matches(swept.standing, capped), "seed %d", (int)seed);
        CHECK(has_true_bound(swept.standing, optimum), "seed %d", (int)seed);
        CHECK(!swept.complete || matches(swept.standing, optimum), "seed %d", (int)seed);
        cap_mattered += !matches(swept.standing, optimum);
        host_release(host, mark);
    }
    CHECK(cap_mattered > 100, "the cap mattered only %d times", cap_mattered);
}

static void capped_exact_windows_give_the_best_route_that_fits(Host *host)
{
    check_capped_windows(host, false);
}

static void capped_solver_windows_give_the_best_route_that_fits(Host *host)
{
    check_capped_windows(host, true);
}

static void offer(void *standing, const Route *route)
{
    standing_offer(standing, route);
}

static void worst_allowed_windows_keep_the_excess_bound(Host *host)
{
    WindowSolver solver = window_worst_allowed();
    int suboptimal = 0;
    int broken_by_one_call = 0;
    for (uint64_t seed = 0; seed < 252; seed++) {
        HostMark mark = host_mark(host);
        Problem *problem = random_trip(host, seed, GOAL_QUOTA, 6);
        Optimum optimum = brute_force(problem);
        double delta = seed % 2 ? 0.9 : 0.3;
        SweepPlan plan = {
            .exact_sites = 1, .solver = &solver, .solver_sites = 6, .delta = delta, .seed = seed};
        Swept swept = sweep(host, problem, plan);
        const Standing *standing = swept.standing;
        CHECK(swept.complete && standing_is_settled(standing), "seed %d", (int)seed);
        CHECK(keeps_excess_bound(standing->length, optimum.length, standing->straight, delta),
              "seed %d", (int)seed);
        CHECK(has_true_bound(standing, optimum), "seed %d", (int)seed);
        suboptimal += !matches(standing, optimum);

        Standing *alone = standing_new(host, problem, delta);
        solver.solve(&solver, &(Window){host, *problem, problem->quota, INFINITY, delta / 4,
                                        INFINITY, offer, alone});
        broken_by_one_call +=
            !keeps_excess_bound(alone->length, optimum.length, alone->straight, delta);
        host_release(host, mark);
    }
    CHECK(suboptimal > 10, "the bad windows mattered only %d times", suboptimal);
    CHECK(broken_by_one_call > 30, "one call broke the bound only %d times", broken_by_one_call);
}

/* The recurrence as printed gives 29.0119 here, since its first window must end at the start. */
static void a_path_may_pass_its_start_and_come_back(Host *host)
{
    static const double points[] = {0, 0, 10, 0, -1, -6, 1, 0, 4, -8};
    Problem *problem = problem_on_points(host, points, 5, 2, 1);
    problem->goal = GOAL_QUOTA;
    problem->quota = 3;
    WindowSolver solver = window_exact();
    SweepPlan plans[] = {{.exact_sites = 2},
                         {.exact_sites = 1, .solver = &solver, .solver_sites = 2}};
    for (int i = 0; i < 2; i++)
        CHECK(fabs(sweep(host, problem, plans[i]).standing->length - 22.7097) < 1e-4);
    CHECK(sweep(host, problem, (SweepPlan){.exact_sites = 1}).standing->length > 23);
}

static void a_flipped_path_comes_back_in_its_own_direction(Host *host)
{
    static const double points[] = {0, 0, 9, 0, 9, 5, 0, 5, 3, 0, 6, 0, 3, 5, 6, 5};
    static const int expected[] = {0, 4, 5, 1, 2, 7, 6, 3};
    Problem *problem = problem_on_points(host, points, 8, 2, 2);
    problem->goal = GOAL_QUOTA;
    problem->quota = 4;
    Route route = sweep(host, problem, (SweepPlan){.exact_sites = 1}).standing->route;
    for (int i = 0; i < 8; i++)
        CHECK(route.count == 8 && route.nodes[i] == expected[i]);
}

static void too_few_sites_are_proven_infeasible(Host *host)
{
    Problem *problem = random_trip(host, 3, GOAL_QUOTA, 4);
    problem->quota = 100;
    CHECK(standing_is_infeasible(sweep(host, problem, (SweepPlan){.exact_sites = 4}).standing));
}

int main(void)
{
    RUN(exact_windows_give_the_optimum);
    RUN(pruning_by_delta_keeps_the_promise);
    RUN(capped_exact_windows_give_the_best_route_that_fits);
    RUN(capped_solver_windows_give_the_best_route_that_fits);
    RUN(worst_allowed_windows_keep_the_excess_bound);
    RUN(a_path_may_pass_its_start_and_come_back);
    RUN(a_flipped_path_comes_back_in_its_own_direction);
    RUN(too_few_sites_are_proven_infeasible);
    return test_finish();
}
