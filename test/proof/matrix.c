/* Whole calls against brute force on directed, incomplete matrices that are not metric. */
#include "support/test.h"
#include "support/verdict.h"

#define TRIALS 160

static Problem *random_matrix(Host *host, int trial)
{
    Random random = {(uint64_t)trial};
    Shape shape = {.sites = 1 + trial % 9, .space = SPACE_MATRIX};
    shape.ends = (Ends)random_below(&random, 3);
    shape.prizes = (Prizes)random_below(&random, 3);
    shape.service = random_below(&random, 2);
    shape.required = random_below(&random, 2);
    return random_problem(host, &random, shape);
}

static void proofs_reach_the_optimum_or_show_there_is_no_route(Host *host)
{
    int infeasible = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        HostMark mark = host_mark(host);
        const Problem *problem = random_matrix(host, trial);
        Optimum optimum = brute_force(problem);
        Answer answer;
        if (!CHECK(solve(host, problem, &(Options){.skip_exact = true}, NO_DEADLINE, &answer) ==
                       FAULT_NONE,
                   "trial %d: %s", trial, host->message))
            return;
        const char *flaw = answer_flaw(problem, 0, &answer, optimum);
        CHECK(!flaw, "trial %d: %s", trial, flaw);
        CHECK(answer.status == (optimum.found ? STATUS_OPTIMAL : STATUS_INFEASIBLE), "trial %d",
              trial);
        infeasible += !optimum.found;
        host_release(host, mark);
    }
    CHECK(infeasible > TRIALS / 50 && infeasible < TRIALS / 2, "%d had no route", infeasible);
}

static void looser_calls_claim_only_what_is_true(Host *host)
{
    for (int trial = TRIALS; trial < 2 * TRIALS; trial++) {
        HostMark mark = host_mark(host);
        const Problem *problem = random_matrix(host, trial);
        Options options = {trial % 2 ? METHOD_SEARCH : METHOD_AUTO, .delta = 0.1 * (trial % 5),
                           .skip_exact = true};
        Answer answer;
        const char *flaw = solve(host, problem, &options, NO_DEADLINE, &answer) == FAULT_NONE
                               ? answer_flaw(problem, options.delta, &answer, brute_force(problem))
                               : host->message;
        CHECK(!flaw, "trial %d: %s", trial, flaw);
        host_release(host, mark);
    }
}

static void a_round_trip_follows_the_one_way_streets(Host *host)
{
    static const double matrix[] = {0, 10, 1, 1, 0, 10, 10, 1, 0};
    Problem problem = {.node_count = 4,
                       .prize = (double[]){1, 0, 1, 1},
                       .space = SPACE_MATRIX,
                       .vertex_count = 3,
                       .matrix = matrix,
                       .vertex = (int[]){0, 0, 1, 2}};
    problem_set_vehicles(host, &problem, 1, 3);
    for (int skip = 0; skip < 2; skip++) {
        Answer answer;
        if (CHECK(solve(host, &problem, &(Options){.skip_exact = skip}, NO_DEADLINE, &answer) ==
                  FAULT_NONE))
            CHECK(answer.status == STATUS_OPTIMAL && answer.solution.count == 4 &&
                  answer.solution.nodes[1] == 3 && answer.solution.nodes[2] == 2);
    }
}

int main(void)
{
    RUN(proofs_reach_the_optimum_or_show_there_is_no_route);
    RUN(looser_calls_claim_only_what_is_true);
    RUN(a_round_trip_follows_the_one_way_streets);
    return test_finish();
}
