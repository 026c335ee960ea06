/* Huge prizes do not weaken the search among the small ones. */
#include "support/test.h"
#include "support/verdict.h"

#define SITES 120
#define FORCED 5

static Problem *scattered(Host *host, uint64_t seed, double budget)
{
    Problem *problem = random_problem(host, &(Random){seed}, (Shape){.sites = SITES});
    problem->vehicles->budget = budget;
    return problem;
}

/* Counts the visits to the first `huge` sites, and to the others. */
static void count_visits(Host *host, const Problem *problem, int huge, int counts[2])
{
    Answer answer = {0};
    CHECK(solve(host, problem, &(Options){.method = METHOD_SEARCH}, NO_DEADLINE, &answer) ==
          FAULT_NONE);
    counts[0] = counts[1] = 0;
    for (int i = 1; i + 1 < answer.solution.count; i++)
        counts[answer.solution.nodes[i] > FINISH + huge]++;
}

static void huge_prizes_that_all_fit_do_as_well_as_required_stops(Host *host)
{
    static const double prizes[][FORCED] = {{1e14, 1e14, 1e14, 1e14, 1e14},
                                            {1e3, 1e6, 1e9, 1e12, 1e15},
                                            {1e300, 1e30, 3e29, 1e10, 1e10 + 0.5}};
    for (uint64_t seed = 0; seed < 3; seed++) {
        Problem *problem = scattered(host, seed, 330);
        problem->required = HOST_NEW(host, bool, problem->node_count);
        for (int i = 0; i < FORCED; i++)
            problem->required[FINISH + 1 + i] = true;
        int required[2];
        count_visits(host, problem, FORCED, required);

        problem->required = NULL;
        for (int i = 0; i < FORCED; i++)
            problem->prize[FINISH + 1 + i] = prizes[seed][i];
        int forced[2];
        count_visits(host, problem, FORCED, forced);
        CHECK(required[0] == FORCED && forced[0] == FORCED && forced[1] >= required[1] - 1,
              "seed %d: %d, not %d", (int)seed, forced[1], required[1]);
    }
}

/* One of two fits. The nearer lies in a desert, and the farther beyond all the small ones. */
static void of_equal_huge_prizes_the_one_by_the_small_ones_is_taken(Host *host)
{
    Problem *problem = scattered(host, 1, 330);
    static const double places[][2] = {{-50, 50}, {-50, 50}, {-330, 50}, {240, 50}};
    for (int node = 0; node < 4; node++) {
        problem->coordinates[2 * node] = places[node][0];
        problem->coordinates[2 * node + 1] = places[node][1];
    }
    problem->prize[2] = problem->prize[3] = 1e14;
    int counts[2];
    count_visits(host, problem, 2, counts);
    CHECK(counts[0] == 1 && counts[1] >= 15, "%d and %d", counts[0], counts[1]);
}

/* No gap between one prize and the next, but the poorest of them are 1e13 below the richest. */
static void a_slope_of_prizes_leaves_the_search_its_strength(Host *host)
{
    Problem *problem = scattered(host, 2, 520);
    problem->required = HOST_NEW(host, bool, problem->node_count);
    int slope = 27;
    for (int i = 0; i < slope; i++)
        problem->required[FINISH + 1 + i] = true;
    int required[2];
    count_visits(host, problem, slope, required);

    problem->required = NULL;
    for (int i = 0; i < slope; i++)
        problem->prize[FINISH + 1 + i] = 10 * pow(3, i - i % 2);
    int sloped[2];
    count_visits(host, problem, slope, sloped);
    CHECK(required[0] == slope && sloped[0] + sloped[1] >= slope + required[1] - 1, "%d, not %d",
          sloped[1], required[1]);
}

int main(void)
{
    RUN(huge_prizes_that_all_fit_do_as_well_as_required_stops);
    RUN(of_equal_huge_prizes_the_one_by_the_small_ones_is_taken);
    RUN(a_slope_of_prizes_leaves_the_search_its_strength);
    return test_finish();
}
