/* Whole calls that cover streets, against the exact solver of the tests. */
#include "support/covers.h"
#include "support/test.h"

static Answer solve_and_check(Host *host, const WalkGraph *graph, double budget, Options options,
                              BestWalk known)
{
    Answer answer = {0};
    Fault fault = solve(host, cover_problem(host, graph, budget), &options, NO_DEADLINE, &answer);
    const char *flaw =
        fault ? host->message : cover_flaw(graph, budget, options.delta, &answer, known);
    CHECK(!flaw, "%s", flaw);
    return answer;
}

static void few_prizes_are_solved_exactly(Host *host)
{
    Random random = {1};
    for (int trial = 0; trial < 40; trial++) {
        CoverShape shape = random_cover_shape(&random, 1 + trial % 7, trial % 10);
        const WalkGraph *graph = random_walk_graph(host, &random, shape);
        double budget = random_cover_budget(&random, graph, shape);
        BestWalk best = best_walk(host, graph, budget);
        Answer answer = solve_and_check(host, graph, budget, (Options){.delta = 0.1}, best);
        CHECK(best.found
                  ? answer.status == STATUS_OPTIMAL && nearly_equal(answer.prize, best.prize) &&
                        nearly_equal(answer.length, best.cost)
                  : answer.status == STATUS_INFEASIBLE,
              "trial %d", trial);
    }
}

static void the_search_alone_finds_the_optimum(Host *host)
{
    Random random = {2};
    int misses = 0;
    for (int trial = 0; trial < 20; trial++) {
        CoverShape shape = random_cover_shape(&random, 7, 10);
        const WalkGraph *graph = random_walk_graph(host, &random, shape);
        double budget = random_cover_budget(&random, graph, shape);
        BestWalk best = best_walk(host, graph, budget);
        Options options = {.method = METHOD_SEARCH, .delta = 0.1, .skip_exact = true};
        misses +=
            !nearly_equal(solve_and_check(host, graph, budget, options, best).prize, best.prize);
    }
    CHECK(misses <= 1, "%d", misses);
}

static WalkGraph *dense_town(Host *host, int side, bool has_one_ways)
{
    CoverShape shape = {side, 3 * side * side, has_one_ways, .ending = COVER_FREE_FINISH};
    return random_walk_graph(host, &(Random){5}, shape);
}

static void an_infinite_budget_is_proven_optimal_among_one_way_traps(Host *host)
{
    Random random = {5};
    CoverShape shape = {6, 100, .has_one_ways = true, .ending = COVER_FREE_FINISH};
    const WalkGraph *graph = NULL;
    for (bool has_traps = false; !has_traps;) {
        graph = random_walk_graph(host, &random, shape);
        const Cover *cover = cover_new(host, graph, INFINITY);
        int traps = 0;
        for (int link = 0; link < cover->link_count; link++)
            traps += cover->components.of[cover->links[link].ends[0]] !=
                     cover->components.of[cover->links[link].ends[1]];
        has_traps = traps > 3 && cover->link_count > 40;
    }
    Options options = {.delta = 0.1, .skip_exact = true};
    Answer answer = solve_and_check(host, graph, INFINITY, options, (BestWalk){.found = true});
    CHECK(answer.status == STATUS_OPTIMAL);
}

static void a_call_is_repeatable_and_proves_delta(Host *host)
{
    const WalkGraph *graph = dense_town(host, 12, true);
    Options options = {.delta = 0.1, .seed = 3};
    Answer first = solve_and_check(host, graph, 120, options, (BestWalk){.found = true});
    Answer second = solve_and_check(host, graph, 120, options, (BestWalk){.found = true});
    CHECK(first.status <= STATUS_WITHIN_DELTA);
    CHECK(first.prize == second.prize && first.length == second.length &&
          first.bound == second.bound);
}

/* A ring of three streets. */
static WalkGraph *ring(Host *host, double cost, double prize)
{
    WalkGraph *graph = HOST_NEW(host, WalkGraph, 1);
    *graph = (WalkGraph){HOST_NEW(host, WalkArc, 3),
                         3,
                         3,
                         HOST_NEW(host, Piece, 3),
                         3,
                         3,
                         HOST_NEW(host, int, 3),
                         0,
                         0,
                         false};
    for (int i = 0; i < 3; i++) {
        graph->pieces[i] = (Piece){{i, (i + 1) % 3}, {cost, INFINITY}, prize};
        graph->arcs[i] = (WalkArc){i, (i + 1) % 3, i, FORWARD, cost};
        graph->junction[i] = i;
    }
    return graph;
}

static void decimals_add_as_decimals(Host *host)
{
    Options options = {.delta = 0.1};
    Answer answer =
        solve_and_check(host, ring(host, 0.1, 1), 0.3, options, (BestWalk){true, 3, 0.3});
    CHECK(answer.prize == 3 && answer.length == 0.3);
    answer = solve_and_check(host, ring(host, 0.1, 1), 0.299999, options, (BestWalk){true, 0, 0});
    CHECK(answer.prize == 0 && answer.status == STATUS_OPTIMAL);
}

static void scale_graph(WalkGraph *graph, double cost_unit, double prize_unit)
{
    for (int i = 0; i < graph->arc_count; i++)
        graph->arcs[i].cost *= cost_unit;
    for (int i = 0; i < graph->piece_count; i++)
        graph->pieces[i].prize *= prize_unit;
}

static void units_do_not_matter(Host *host)
{
    static const double units[][2] = {{0x1p-400, 0x1p900}, {0x1p400, 0x1p-900}};
    CoverShape shape = {5, 10, .ending = COVER_ROUND_TRIP};
    for (int i = 0; i < 2; i++) {
        WalkGraph *graph = random_walk_graph(host, &(Random){3}, shape);
        scale_graph(graph, units[i][0], units[i][1]);
        BestWalk best = best_walk(host, graph, 50 * units[i][0]);
        Options options = {.method = METHOD_SEARCH, .delta = 0.1, .skip_exact = true};
        Answer answer = solve_and_check(host, graph, 50 * units[i][0], options, best);
        CHECK(best.prize > 0 && nearly_equal(answer.prize, best.prize));
    }
    Answer unused;
    CHECK(solve(host, cover_problem(host, ring(host, 1, 1e308), 3), &(Options){0}, NO_DEADLINE,
                &unused) == FAULT_RANGE);
    CHECK(solve(host, cover_problem(host, ring(host, 1e200, 1), INFINITY), &(Options){0},
                NO_DEADLINE, &unused) == FAULT_RANGE);
}

static void no_time_still_gives_a_greedy_walk(Host *host)
{
    const WalkGraph *graph = dense_town(host, 30, false);
    Answer answer;
    CHECK(solve(host, cover_problem(host, graph, 500), &(Options){.delta = 0.1}, 0, &answer) ==
          FAULT_NONE);
    CHECK(!cover_flaw(graph, 500, 0.1, &answer, (BestWalk){.found = true}) && answer.length > 450);
}

int main(void)
{
    RUN(few_prizes_are_solved_exactly);
    RUN(the_search_alone_finds_the_optimum);
    RUN(an_infinite_budget_is_proven_optimal_among_one_way_traps);
    RUN(a_call_is_repeatable_and_proves_delta);
    RUN(decimals_add_as_decimals);
    RUN(units_do_not_matter);
    RUN(no_time_still_gives_a_greedy_walk);
    return test_finish();
}
