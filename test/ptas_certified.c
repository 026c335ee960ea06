/* Windows too large to solve exactly: a route counts only with the bound that proves it. */
#include "ptas/ptas.h"
#include "ptas/whole_window.h"
#include "support/test.h"
#include "support/trips.h"
#include "support/verdict.h"

#define WINDOW_SITES 14
#define ACCURACY 0.05

static Answer answer_by(Host *host, const Problem *problem, Method method, double delta)
{
    Answer answer = {0};
    CHECK(solve(host, problem, &(Options){.method = method, .delta = delta}, &answer) == FAULT_NONE,
          "%s", host->message);
    return answer;
}

static void find_without_proof(Standing *window, double deadline)
{
    (void)deadline;
    Answer answer = answer_by(window->host, window->problem, METHOD_SEARCH, 0);
    if (answer.route.count > 0)
        standing_offer(window, &answer.route);
}

/* The optimum, with the weakest bound that settles the window. */
static void prove_barely(Standing *window, double deadline)
{
    (void)deadline;
    Answer answer = answer_by(window->host, window->problem, METHOD_AUTO, 0);
    CHECK(answer.status == STATUS_OPTIMAL);
    standing_offer(window, &answer.route);
    double excess = answer.length - window->straight;
    standing_prove(window, window->straight + excess / (1 + 0.999 * window->delta));
}

typedef struct {
    const Problem *problem;
    double shortest[WINDOW_SITES + 1]; /* by prize; 0 if no route was handed over */
    int count;
} Routes;

static void note_route(void *context, const Route *route)
{
    Routes *routes = context;
    double length = 0;
    for (int i = 1; i < route->count; i++)
        if (route->nodes[i] >= problem_first_site(routes->problem) || route->nodes[i] % 2 == FINISH)
            length += problem_leg(routes->problem, route->nodes[i - 1], route->nodes[i]);
    CHECK(is_well_formed(routes->problem, route));
    routes->shortest[(int)route_prize(routes->problem, route)] = length;
    routes->count++;
}

static bool solve_window(Host *host, WindowSolver solver, Routes *routes)
{
    Window window = {host,     *routes->problem, WINDOW_SITES, INFINITY,
                     ACCURACY, INFINITY,         note_route,   routes};
    return solver.solve(&solver, &window);
}

static Problem *large_window(Host *host, int paths)
{
    Shape shape = {.sites = WINDOW_SITES, .goal = GOAL_QUOTA, .paths = paths, .ends = ENDS_FIXED};
    Problem *problem = random_problem(host, &(Random){(uint64_t)paths}, shape);
    problem->quota = WINDOW_SITES - 3;
    return problem;
}

static void a_certified_window_has_a_route_for_each_quota(Host *host)
{
    for (int paths = 1; paths <= 3; paths++) {
        Problem *problem = large_window(host, paths);
        Routes routes = {.problem = problem};
        CHECK(solve_window(host, window_certified(prove_barely), &routes));
        for (int quota = WINDOW_SITES - 3; quota <= WINDOW_SITES; quota++) {
            problem->quota = quota;
            double optimum = answer_by(host, problem, METHOD_PTAS, 0).length;
            CHECK(nearly_equal(routes.shortest[quota], optimum), "%d paths, k = %d", paths, quota);
        }
    }
}

static void an_unproven_window_hands_over_nothing(Host *host)
{
    Routes routes = {.problem = large_window(host, 1)};
    CHECK(!solve_window(host, window_certified(find_without_proof), &routes));
    CHECK(!solve_window(host, window_exact(), &routes));
    CHECK(routes.count == 0);
}

static void no_heuristic_route_stands_in_for_the_answer(Host *host)
{
    for (Goal goal = GOAL_PRIZE; goal <= GOAL_QUOTA; goal++) {
        Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = 30, .goal = goal});
        problem->quota = goal == GOAL_QUOTA ? 15 : 0;
        problem->budget = goal == GOAL_PRIZE ? 150 : INFINITY;
        Standing *standing = standing_new(host, problem, 0.01);
        whole_window_certify(standing, find_without_proof, INFINITY);
        CHECK(standing->prize == 0 && !standing_is_settled(standing));
    }
}

static void the_weakest_certificates_still_prove_delta(Host *host)
{
    for (uint64_t seed = 0; seed < 30; seed++) {
        Shape shape = {.sites = 9, .ends = (Ends)(seed % 3)};
        Problem *problem = random_problem(host, &(Random){seed}, shape);
        problem->budget = 150;
        Optimum optimum = brute_force(problem);
        Standing *standing = standing_new(host, problem, seed % 2 ? 0 : 0.25);
        whole_window_certify(standing, prove_barely, INFINITY);
        CHECK(standing_is_settled(standing), "seed %d", (int)seed);
        CHECK(standing->bound >= optimum.prize, "seed %d", (int)seed);
    }
}

/* Through the real certifier, at a size where exact windows give up at once. */
static void ptas_proves_delta_beyond_exact_windows(Host *host)
{
    Problem *problem = random_problem(host, &(Random){3}, (Shape){.sites = 70});
    problem->budget = 300;
    Answer best = answer_by(host, problem, METHOD_SEARCH, 0);
    Answer answer = answer_by(host, problem, METHOD_PTAS, 0.1);
    CHECK(answer.status == STATUS_WITHIN_DELTA || answer.status == STATUS_OPTIMAL);
    const char *flaw = answer_flaw(problem, 0.1, &answer, (Optimum){true, best.prize, best.length});
    CHECK(!flaw, "%s", flaw);
}

int main(void)
{
    RUN(a_certified_window_has_a_route_for_each_quota);
    RUN(an_unproven_window_hands_over_nothing);
    RUN(no_heuristic_route_stands_in_for_the_answer);
    RUN(the_weakest_certificates_still_prove_delta);
    RUN(ptas_proves_delta_beyond_exact_windows);
    return test_finish();
}
