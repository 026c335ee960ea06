/* Numbers of any size give a right answer or a refusal that says which is out of range. */
#include "support/awkward.h"
#include "support/test.h"
#include "support/verdict.h"

#define AWKWARD_CALLS 700

static void awkward_calls_agree_with_brute_force(Host *host)
{
    for (int seed = 0; seed < AWKWARD_CALLS; seed++) {
        HostMark mark = host_mark(host);
        AwkwardCall call = awkward_call(host, NULL, 0, (uint64_t)seed);
        const char *flaw = awkward_call_flaw(&call);
        CHECK(!flaw, "seed %d: %s", seed, flaw);
        host_release(host, mark);
    }
}

/* Powers of two change no digit, and a whole offset changes none of a whole coordinate. */
typedef struct {
    int length_exponent, prize_exponent;
    double offset;
    bool refused;
} Units;

static Problem *problem_in(Host *host, Shape shape, Units units)
{
    Random random = {3};
    Problem *problem = random_problem(host, &random, shape);
    for (int i = 0; i < problem->node_count * problem->dimensions; i++)
        problem->coordinates[i] =
            ldexp(floor(problem->coordinates[i]) + units.offset, units.length_exponent);
    for (int node = 0; node < problem->node_count; node++)
        problem->prize[node] = ldexp(problem->prize[node], units.prize_exponent);
    problem->vehicles->budget = ldexp(250, units.length_exponent);
    problem->quota = shape.goal == GOAL_QUOTA ? 20 : 0;
    return problem;
}

static void check_in_units(Host *host, Shape shape, Units units)
{
    Options options = {.delta = 0.05};
    Answer plain;
    Answer answer;
    const Problem *problem = problem_in(host, shape, units);
    CHECK(solve(host, problem_in(host, shape, (Units){0}), &options, NO_DEADLINE, &plain) ==
          FAULT_NONE);
    Fault fault = solve(host, problem, &options, NO_DEADLINE, &answer);
    if (!CHECK(fault == (units.refused ? FAULT_RANGE : FAULT_NONE), "2^%d, 2^%d: %s",
               units.length_exponent, units.prize_exponent, host->message) ||
        units.refused)
        return;
    Optimum known = {true, ldexp(plain.prize, units.prize_exponent),
                     .length = ldexp(plain.length, units.length_exponent)};
    const char *flaw = answer_flaw(problem, options.delta, &answer, known);
    CHECK(!flaw && answer.status != STATUS_UNPROVEN, "2^%d, 2^%d, offset %g: %s",
          units.length_exponent, units.prize_exponent, units.offset, flaw ? flaw : "unproven");
}

static void delta_is_proven_in_any_units(Host *host)
{
    static const Units all[] = {{-450, 996, 0, false}, {480, -996, 0, false},
                                {480, 996, 0, false},  {-450, -996, 0, false},
                                {0, 0, 0x1p52, false}, {-400, 0, -0x1p52, false},
                                {-996, 0, 0, true},    {989, 0, 0, true}};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        check_in_units(host, (Shape){.sites = 40, .prizes = PRIZES_INTEGER}, all[i]);
        if (all[i].prize_exponent <= 0)
            check_in_units(host, (Shape){.sites = 40, .goal = GOAL_QUOTA, .ends = ENDS_FIXED},
                           (Units){all[i].length_exponent, 0, all[i].offset, all[i].refused});
    }
}

int main(void)
{
    RUN(awkward_calls_agree_with_brute_force);
    RUN(delta_is_proven_in_any_units);
    return test_finish();
}
