/* Proofs hold for any finite prizes: equal fractions, decimals, and huge ones beside small ones. */
#include "support/test.h"
#include "support/verdict.h"

static Answer solve_within(Host *host, const Problem *problem, double delta)
{
    Answer answer;
    Fault fault = solve(host, problem, &(Options){.delta = delta}, NO_DEADLINE, &answer);
    if (fault != FAULT_NONE)
        host_rethrow(host, fault);
    return answer;
}

static Problem *with_prizes(Host *host, uint64_t seed, int sites, double prize)
{
    Shape shape = {sites, .ends = (Ends)(seed % 3), .layout = (Layout)(seed % 4)};
    Problem *problem = random_problem(host, &(Random){seed}, shape);
    problem->vehicles->budget = 160;
    for (int site = problem_first_site(problem); site < problem->node_count; site++)
        problem->prize[site] = prize;
    return problem;
}

/* The grid layout has points at one place, whose prizes are merged. */
static void equal_fractions_are_solved_as_unit_prizes_are(Host *host)
{
    static const double prizes[] = {0.1, 0.7, 1.0 / 3, 1e-7, 1.1e30};
    for (uint64_t seed = 0; seed < 15; seed++) {
        double prize = prizes[seed % 5];
        int sites = seed < 5 ? 7 : 30;
        Answer unit = solve_within(host, with_prizes(host, seed, sites, 1), 0);
        uint64_t unit_ticks = host->ticks;
        Answer answer = solve_within(host, with_prizes(host, seed, sites, prize), 0);
        CHECK(answer.status == STATUS_OPTIMAL && answer.prize == unit.prize * prize &&
                  answer.bound == answer.prize && answer.length == unit.length,
              "seed %d: %.17g of %.17g", (int)seed, answer.prize, answer.bound);
        CHECK(host->ticks == unit_ticks, "seed %d", (int)seed);
    }
}

static void decimals_are_solved_as_whole_prizes_are(Host *host)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        Problem *problem = with_prizes(host, 4 * seed, 30, 0);
        for (int site = problem_first_site(problem); site < problem->node_count; site++)
            problem->prize[site] = 1 + site * site % 9;
        Answer whole = solve_within(host, problem, 0);
        for (int node = 0; node < problem->node_count; node++)
            problem->prize[node] /= 100;
        Answer answer = solve_within(host, problem, 0);
        Optimum known = {true, solution_prize(problem, &whole.solution), .length = whole.length};
        CHECK(answer.status == STATUS_OPTIMAL && !answer_flaw(problem, 0, &answer, known) &&
                  answer.length == whole.length,
              "seed %d", (int)seed);
    }
}

static void a_huge_prize_is_as_good_as_a_required_site(Host *host)
{
    static const double prizes[] = {1e6, 1e10, 1e14, 3e15};
    for (uint64_t seed = 0; seed < 8; seed++) {
        Problem *problem = with_prizes(host, 12 * seed, 30, 1);
        int site = problem_first_site(problem);
        problem->prize[site] = 0;
        problem->required = HOST_NEW(host, bool, problem->node_count);
        problem->required[site] = true;
        Answer required = solve_within(host, problem, 0);
        problem->required = NULL;
        problem->prize[site] = prizes[seed % 4];
        Answer answer = solve_within(host, problem, 0);
        CHECK(required.status == STATUS_OPTIMAL && answer.status == STATUS_OPTIMAL &&
                  answer.prize - prizes[seed % 4] == required.prize && answer.bound == answer.prize,
              "seed %d: %.17g of %.17g", (int)seed, answer.prize, answer.bound);
    }
}

static void every_kind_agrees_with_brute_force(Host *host)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        HostMark mark = host_mark(host);
        Random random = {seed};
        Shape shape = random_shape(&random, 5 + (int)(seed % 3));
        shape.prizes = (Prizes)(PRIZES_FRACTIONAL + seed % (PRIZE_KINDS - PRIZES_FRACTIONAL));
        shape.goal = GOAL_PRIZE;
        shape.paths = 1;
        Problem *problem = random_problem(host, &random, shape);
        Options options = {.delta = seed % 4 ? 0 : 0.2, .skip_exact = seed % 7 > 0};
        Answer answer;
        const char *flaw = solve(host, problem, &options, NO_DEADLINE, &answer) == FAULT_NONE
                               ? answer_flaw(problem, options.delta, &answer, brute_force(problem))
                               : host->message;
        CHECK(!flaw, "seed %d: %s", (int)seed, flaw);
        host_release(host, mark);
    }
}

/* Rounding makes the way through (1, 1) one last bit shorter than the direct leg. */
static void a_point_without_a_prize_is_never_a_stop(Host *host)
{
    Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = 2});
    problem->coordinates = (double[]){0, 0, 0, 0, 1, 1, 4, 4};
    problem->prize[2] = 0;
    problem->vehicles->budget = problem_leg(problem, START, 2) + problem_leg(problem, 2, 3);
    CHECK(problem_budget(problem) < problem_leg(problem, START, 3));
    CHECK(solve_within(host, problem, 0).solution.count == 2);
}

int main(void)
{
    RUN(equal_fractions_are_solved_as_unit_prizes_are);
    RUN(decimals_are_solved_as_whole_prizes_are);
    RUN(a_huge_prize_is_as_good_as_a_required_site);
    RUN(every_kind_agrees_with_brute_force);
    RUN(a_point_without_a_prize_is_never_a_stop);
    return test_finish();
}
