/* The search's moves gain what they predict, and keep a tour whole, on every shape. */
#include "search/tour/kick.h"
#include "search/tour/levels.h"
#include "search/tour/eax.h"
#include "search/tour/subproblems.h"
#include "support/problems.h"
#include "support/test.h"

static Levels *levels_of(Host *host, Random *random, Shape shape)
{
    Problem *problem = random_problem(host, random, shape);
    problem->vehicles->speed = 1;
    for (int node = 0; node < problem->node_count && shape.goal == GOAL_PRIZE; node++)
        problem->prize[node] /= 10;
    ApproxDistance *approx = HOST_NEW(host, ApproxDistance, 1);
    *approx = approx_distance_new(host, problem);
    Levels *levels = levels_new(approx, problem, NULL, random);
    levels_coarsen(levels);
    return levels;
}

static void check_totals(const Levels *levels, const Solution *solution, Totals totals, int seed)
{
    const Problem *problem = levels->level[0].problem;
    bool *seen = HOST_NEW(levels->approx->host, bool, problem->node_count);
    Totals sum = {0};
    for (int position = 0, terminals = 0; position < solution->count; position++) {
        int node = solution->nodes[position];
        bool is_terminal = node < problem_first_site(problem);
        CHECK(!seen[node] && (is_terminal ? node == terminals++ : terminals % 2), "seed %d", seed);
        seen[node] = true;
        sum.prize += problem->prize[node];
        sum.length += problem_service(problem, node);
        if (!is_terminal || node % 2 == FINISH)
            sum.length += approx_leg(levels->approx, problem, solution->nodes[position - 1], node);
    }
    for (int node = 0; node < problem->node_count; node++)
        CHECK(seen[node] || !problem_requires(problem, node), "seed %d", seed);
    CHECK(nearly_equal(1 + sum.prize, 1 + totals.prize), "seed %d", seed);
    CHECK(nearly_equal(1 + sum.length, 1 + totals.length), "seed %d: %.17g, not %.17g", seed,
          totals.length, sum.length);
}

static void moves_and_kicks_keep_their_totals(Host *host)
{
    for (int seed = 0; seed < 200; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Levels *levels = levels_of(host, &random, random_shape(&random, 1 + seed % 80));
        levels_construct(levels, 0, INFINITY);
        LocalSearch *local = levels_local_search(levels, 0);
        kick_repeatedly(
            local,
            &(Kicking){.most_kicks = 30, .deadline = INFINITY, .temperature = 5, .roams = true});
        check_totals(levels, &local->tour.solution, local->tour.totals, seed);
        host_release(host, mark);
    }
}

static void breeding_beats_its_best_initial_individual(Host *host)
{
    int gains = 0;
    for (int seed = 0; seed < 30; seed++) {
        HostMark mark = host_mark(host);
        Random random = {(uint64_t)seed};
        Levels *levels = levels_of(host, &random, random_shape(&random, 200));
        LocalSearch *local = levels_local_search(levels, 0);
        Population *population = population_new(local, NULL, 12);
        Totals individuals[12];
        for (int i = 0; i < 12; i++) {
            levels_construct(levels, 0, INFINITY);
            individuals[i] = local->tour.totals;
            population_add(population);
        }
        population_evolve(population, host_now(host) + 0.02);
        check_totals(levels, &local->tour.solution, local->tour.totals, seed);
        bool gained = true;
        for (int i = 0; i < 12; i++)
            gained &= objective_lead(local->objective, individuals[i], local->tour.totals) > 0;
        gains += gained;
        host_release(host, mark);
    }
    /* On a line or a few places, an individual is often optimal already. */
    CHECK(gains >= 12, "%d", gains);
}

static void subproblems_unfold_to_a_better_whole_route(Host *host)
{
    Shape shapes[] = {{.required = true, .service = true},
                      {.goal = GOAL_QUOTA, .paths = 3, .ends = ENDS_FIXED},
                      {.space = SPACE_SPHEROID, .ends = ENDS_ROUND_TRIP}};
    for (int seed = 0; seed < 3; seed++) {
        Random random = {(uint64_t)seed};
        shapes[seed].sites = 7000;
        Levels *levels = levels_of(host, &random, shapes[seed]);
        levels_construct(levels, 2, INFINITY);
        levels_expand(levels, 1);
        levels_expand(levels, 0);

        const Problem *problem = levels->level[0].problem;
        TourObjective *objective = &levels->level[2].objective;
        Totals before = {solution_prize(problem, &levels->solution),
                         solution_length(host, problem, &levels->solution)};
        Decomposition decomposition = {.approx = levels->approx,
                                       .objective = objective,
                                       .random = &random,
                                       .due = INFINITY,
                                       .deadline = INFINITY};
        Totals after = subproblems_improve(&decomposition, problem, &levels->solution);
        check_totals(levels, &levels->solution, after, seed);
        CHECK(objective_lead(objective, before, after) > 0.01 * before.length, "seed %d", seed);
    }
}

static void approximate_geodesics_stay_within_their_error_on_any_planet(Host *host)
{
    static const double flattenings[] = {0, 1 / 298.257223563, 1 / 169.8, 1 / 15.4};
    Random random = {1};
    Problem *problem = random_problem(host, &random, (Shape){.sites = 2, .space = SPACE_SPHEROID});
    Spheroid spheroid;
    problem->spheroid = &spheroid;
    for (int trial = 0; trial < 40000; trial++) {
        spheroid_init(&spheroid, 6e6, 6e6 * (1 - flattenings[trial % 4]));
        double spread = pow(10, 5 * random_unit(&random) - 2.5);
        double *position = problem->lon_lat + 4;
        position[0] = 360 * random_unit(&random) - 180;
        position[1] = 180 * random_unit(&random) - 90;
        position[2] = remainder(position[0] + spread * random_unit(&random), 360);
        position[3] = fmin(90, position[1] + spread * random_unit(&random));
        spheroid_embed(&spheroid, position, problem->coordinates + 6);
        spheroid_embed(&spheroid, position + 2, problem->coordinates + 9);

        ApproxDistance approx = approx_distance_new(host, problem);
        double exact = problem_leg(problem, 2, 3);
        double error = fabs(approx_leg(&approx, problem, 2, 3) - exact);
        CHECK(error <= approx.error * exact + GEODESIC_SLACK, "trial %d: %g of %g allowed, at %g m",
              trial, error / exact, approx.error, exact);
    }
}

int main(void)
{
    RUN(moves_and_kicks_keep_their_totals);
    RUN(breeding_beats_its_best_initial_individual);
    RUN(subproblems_unfold_to_a_better_whole_route);
    RUN(approximate_geodesics_stay_within_their_error_on_any_planet);
    return test_finish();
}
