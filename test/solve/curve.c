/* A curve is what separate calls would give, and never falls. */
#include "solve/curve.h"
#include "support/test.h"
#include "support/verdict.h"

#define BUDGETS 7

static void set_budgets(double *budgets, double most)
{
    static const double shares[BUDGETS] = {0, 0.2, 0.5, 0.5, 0.51, 1, INFINITY};
    for (int row = 0; row < BUDGETS; row++)
        budgets[row] = shares[row] * most;
}

static void check_curve(Problem *problem, const double *budgets, double delta,
                        const Answer *answers, bool has_optimum)
{
    for (int row = 0; row < BUDGETS; row++) {
        problem->vehicles->budget = budgets[row];
        const char *flaw = answer_flaw(problem, delta, &answers[row],
                                       has_optimum ? brute_force(problem) : (Optimum){0});
        CHECK(!flaw, "row %d: %s", row, flaw);
        CHECK(row == 0 || (answers[row].prize >= answers[row - 1].prize &&
                           answers[row].bound >= answers[row - 1].bound),
              "row %d", row);
    }
}

static void small_curves_are_optimal(Host *host)
{
    int optimal = 0;
    for (uint64_t seed = 0; seed < 24; seed++) {
        Random random = {seed};
        Shape shape = random_shape(&random, 6);
        shape.goal = GOAL_PRIZE;
        shape.paths = 1;
        Problem *problem = random_problem(host, &random, shape);
        double budgets[BUDGETS];
        Answer answers[BUDGETS];
        set_budgets(budgets, problem_budget(problem));
        curve_solve(host, problem, &(Options){.skip_exact = seed % 2}, NO_DEADLINE, budgets,
                    BUDGETS, answers);
        check_curve(problem, budgets, 0, answers, true);
        for (int row = 0; row < BUDGETS; row++) {
            CHECK(answers[row].status == STATUS_OPTIMAL || answers[row].status == STATUS_INFEASIBLE,
                  "seed %d, row %d", (int)seed, row);
            optimal += answers[row].status == STATUS_OPTIMAL;
        }
    }
    CHECK(optimal >= 100, "%d", optimal);
}

static void a_curve_collects_as_much_as_separate_calls(Host *host)
{
    Problem *problem =
        random_problem(host, &(Random){1}, (Shape){.sites = 200, .prizes = PRIZES_FRACTIONAL});
    double budgets[BUDGETS] = {100, 150, 200, 250, 300, 350, 400};
    Answer answers[BUDGETS];
    Options options = {.delta = 0.1};
    curve_solve(host, problem, &options, NO_DEADLINE, budgets, BUDGETS, answers);
    check_curve(problem, budgets, 0.1, answers, false);
    for (int row = 0; row < BUDGETS; row += 3) {
        Answer alone;
        problem->vehicles->budget = budgets[row];
        CHECK(solve(host, problem, &options, NO_DEADLINE, &alone) == FAULT_NONE);
        CHECK(answers[row].status <= STATUS_WITHIN_DELTA && answers[row].bound >= alone.prize &&
                  answers[row].prize >= 0.985 * alone.prize,
              "row %d: %g, not %g", row, answers[row].prize, alone.prize);
    }
}

typedef struct {
    Host host;
    Problem *problem;
    double deadline;
    double budgets[BUDGETS];
    Answer answers[BUDGETS];
} TimedCurve;

static void draw(void *argument)
{
    TimedCurve *curve = argument;
    curve_solve(&curve->host, curve->problem, &(Options){.delta = 0.01}, curve->deadline,
                curve->budgets, BUDGETS, curve->answers);
}

static void any_time_limit_gives_every_budget_a_route(Host *host)
{
    static const double limits[] = {0, 0.002, 0.05};
    for (int i = 0; i < 3; i++) {
        TimedCurve curve = {.problem = random_problem(host, &(Random){2}, (Shape){.sites = 300}),
                            .deadline = limits[i]};
        set_budgets(curve.budgets, 500);
        host_open(&curve.host, NULL, SIZE_MAX);
        CHECK(host_try(&curve.host, draw, &curve) == FAULT_NONE);
        check_curve(curve.problem, curve.budgets, 0.01, curve.answers, false);
        CHECK(curve.answers[0].solution.count >= 2);
        host_close(&curve.host);
    }
}

int main(void)
{
    RUN(small_curves_are_optimal);
    RUN(a_curve_collects_as_much_as_separate_calls);
    RUN(any_time_limit_gives_every_budget_a_route);
    return test_finish();
}
