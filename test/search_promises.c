/* What every searched route promises, whatever its quality. */
#include <string.h>

#include "search/sketch.h"
#include "core/reduce.h"
#include "support/test.h"
#include "support/verdict.h"

static Answer searched(Host *host, const Problem *problem)
{
    Answer answer = {0};
    CHECK(solve(host, problem, &(Options){.method = METHOD_SEARCH}, &answer) == FAULT_NONE, "%s",
          host->message);
    return answer;
}

static bool fits_anywhere(Host *host, const Problem *problem, const Route *route, int site)
{
    Route longer = route_new(host, problem);
    route_copy(&longer, route);
    longer.nodes[longer.count++] = site;
    for (int place = route->count - 1; place > 0; place--) {
        longer.nodes[place + 1] = longer.nodes[place];
        longer.nodes[place] = site;
        if (route_length(host, problem, &longer) <= problem->budget)
            return true;
    }
    return false;
}

static void no_site_left_out_could_be_inserted(Host *host)
{
    for (int seed = 0; seed < 120; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        const Problem *problem =
            random_problem(host, &random, random_shape(&random, 13 + seed / 4));
        Answer answer = searched(host, problem);
        const char *flaw = answer_flaw(problem, 0, &answer, (Optimum){0});
        CHECK(!flaw, "seed %d: %s", seed, flaw);

        bool *visited = HOST_NEW(host, bool, problem->node_count);
        for (int place = 0; place < answer.route.count; place++)
            visited[answer.route.nodes[place]] = true;
        for (int site = 0; site < problem->node_count && problem->goal == GOAL_PRIZE; site++)
            CHECK(!visited[START] || visited[site] || problem->prize[site] == 0 ||
                      !fits_anywhere(host, problem, &answer.route, site),
                  "seed %d, site %d", seed, site);
        host_release(host, mark);
    }
}

static void shuffled_sites_give_the_same_places(Host *host)
{
    for (int seed = 0; seed < 40; seed++) {
        Random random = {(uint64_t)seed};
        const Problem *problem = random_problem(host, &random, random_shape(&random, 45));
        int *order = HOST_NEW(host, int, problem->node_count);
        for (int node = 0; node < problem->node_count; node++)
            order[node] = node;
        random_shuffle(&random, order + problem_first_site(problem), problem_site_count(problem));
        Problem shuffled = problem_subset(host, problem, order, problem->node_count);

        Route first = searched(host, problem).route;
        Route second = searched(host, &shuffled).route;
        bool same = first.count == second.count;
        for (int place = 0; same && place < first.count; place++)
            same = problem_same_place(problem, first.nodes[place], order[second.nodes[place]]);
        CHECK(same, "seed %d", seed);
    }
}

static void a_power_of_two_changes_no_order(Host *host)
{
    for (int seed = 0; seed < 12; seed++) {
        Random random = {(uint64_t)seed};
        Shape shape = {.sites = 60, .ends = (Ends)(seed % 3), .layout = (Layout)(seed % 4)};
        shape.goal = seed < 8 ? GOAL_PRIZE : GOAL_QUOTA;
        Problem *problem = random_problem(host, &random, shape);
        Route plain = searched(host, problem).route;

        double factor = seed % 2 ? 0x1p20 : 0x1p-20;
        problem->budget *= factor;
        for (int i = 0; i < 2 * problem->node_count; i++)
            problem->coordinates[i] *= factor;
        Route scaled = searched(host, problem).route;
        CHECK(plain.count == scaled.count && plain.nodes && scaled.nodes &&
                  !memcmp(plain.nodes, scaled.nodes, (size_t)plain.count * sizeof(int)),
              "seed %d", seed);
    }
}

static void an_infinite_budget_takes_every_prize(Host *host)
{
    for (int seed = 0; seed < 24; seed++) {
        Random random = {(uint64_t)seed};
        Shape shape = {.sites = 50, .space = seed % 2 ? SPACE_FLAT : SPACE_SPHEROID};
        shape.ends = (Ends)(seed % 3);
        shape.prizes = PRIZES_INTEGER;
        Problem *problem = random_problem(host, &random, shape);
        problem->budget = INFINITY;
        problem->prize[FINISH + 1] = 1e-30;
        int wanted = 0;
        for (int node = 0; node < problem->node_count; node++)
            wanted += problem->prize[node] > 0;
        CHECK(searched(host, problem).route.count == 2 + wanted, "seed %d", seed);
    }
}

static void a_sketch_is_a_third_as_good_as_a_search(Host *host)
{
    Shape shapes[] = {{.ends = ENDS_FREE},
                      {.space = SPACE_SPHEROID, .ends = ENDS_ROUND_TRIP, .service = true},
                      {.space = SPACE_MATRIX, .ends = ENDS_FIXED},
                      {.goal = GOAL_QUOTA, .paths = 2, .ends = ENDS_FIXED}};
    for (int seed = 0; seed < 4; seed++) {
        Random random = {(uint64_t)seed};
        shapes[seed].sites = 300;
        Problem *problem = random_problem(host, &random, shapes[seed]);
        problem->quota = 200;
        Reduction reduction = reduce(host, problem);
        Standing *standing = standing_new(host, &reduction.problem, 0);
        sketch_offer(standing);
        Answer answer = searched(host, problem);
        double share = problem->goal == GOAL_PRIZE ? standing->prize / answer.prize
                                                   : answer.length / standing->length;
        CHECK(standing->found && share > 1.0 / 3, "seed %d: %g", seed, share);
    }
}

int main(void)
{
    RUN(no_site_left_out_could_be_inserted);
    RUN(shuffled_sites_give_the_same_places);
    RUN(a_power_of_two_changes_no_order);
    RUN(an_infinite_budget_takes_every_prize);
    RUN(a_sketch_is_a_third_as_good_as_a_search);
    return test_finish();
}
