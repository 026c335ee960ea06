/* Sparse matrices with many required stops get a route where one was planted. */
#include <stdlib.h>

#include "support/test.h"
#include "support/verdict.h"

#define SIDE 12
#define VERTICES (SIDE * SIDE)

/* A round trip from vertex 0, with a site at each other vertex and no leg yet. */
static Problem *without_legs(Host *host, double **matrix)
{
    Problem *problem = HOST_NEW(host, Problem, 1);
    *problem =
        (Problem){.node_count = VERTICES + 1, .space = SPACE_MATRIX, .vertex_count = VERTICES};
    problem_set_vehicles(host, problem, 1, INFINITY);
    problem->matrix = *matrix = HOST_NEW(host, double, VERTICES *VERTICES);
    for (int i = 0; i < VERTICES * VERTICES; i++)
        (*matrix)[i] = i % (VERTICES + 1) ? INFINITY : 0;
    problem->vertex = HOST_NEW(host, int, problem->node_count);
    problem->prize = HOST_NEW(host, double, problem->node_count);
    problem->required = HOST_NEW(host, bool, problem->node_count);
    for (int site = FINISH + 1; site < problem->node_count; site++) {
        problem->vertex[site] = site - 1;
        problem->prize[site] = 1;
    }
    return problem;
}

static Answer searched(Host *host, const Problem *problem, Method method)
{
    Answer answer = {0};
    CHECK(solve(host, problem, &(Options){.method = method, .delta = 0.1}, NO_DEADLINE, &answer) ==
          FAULT_NONE);
    const char *flaw = answer_flaw(problem, 0.1, &answer, (Optimum){0});
    CHECK(!flaw, "%s", flaw);
    return answer;
}

static Problem *grid(Host *host, int every, double **matrix)
{
    Problem *problem = without_legs(host, matrix);
    for (int a = 0; a < VERTICES; a++)
        for (int b = 0; b < VERTICES; b++)
            if (abs(a / SIDE - b / SIDE) + abs(a % SIDE - b % SIDE) == 1)
                (*matrix)[a * VERTICES + b] = 1 + (a + b) * (a + b) % 7;
    for (int site = FINISH + 1; site < problem->node_count; site++)
        problem->required[site] = site % every == 0;
    return problem;
}

static void a_grid_is_toured_however_many_stops_are_required(Host *host)
{
    double *matrix = NULL;
    for (int every = 1; every <= 7; every += 3)
        CHECK(searched(host, grid(host, every, &matrix), METHOD_SEARCH).solution.count > 0, "%d",
              every);
}

static void a_planted_one_way_ring_is_found_among_decoys(Host *host)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        Random random = {seed};
        double *matrix = NULL;
        Problem *problem = without_legs(host, &matrix);
        int ring[VERTICES];
        for (int i = 0; i < VERTICES; i++)
            ring[i] = i;
        random_shuffle(&random, ring + 1, VERTICES - 1);
        for (int i = 0; i < VERTICES; i++) {
            int decoy = (i + 2 + random_below(&random, VERTICES - 2)) % VERTICES;
            matrix[ring[i] * VERTICES + ring[(i + 1) % VERTICES]] = 1 + random_unit(&random);
            matrix[ring[i] * VERTICES + ring[decoy]] = 1 + random_unit(&random);
            problem->required[i + 1] = i > 0 && (uint64_t)random_below(&random, 6) <= seed;
        }
        problem->vehicles->free_finish = seed % 2;
        problem->vehicles->budget = 1.6 * VERTICES;
        CHECK(searched(host, problem, METHOD_SEARCH).solution.count > 0, "seed %d", (int)seed);
    }
}

/* A grid's two colours alternate, so a round trip cannot take all stops but one. */
static void no_route_is_made_up_where_there_is_none(Host *host)
{
    double *matrix = NULL;
    Problem *problem = grid(host, 1, &matrix);
    problem->node_count--;
    CHECK(searched(host, problem, METHOD_SEARCH).solution.count == 0);
}

int main(void)
{
    RUN(a_grid_is_toured_however_many_stops_are_required);
    RUN(a_planted_one_way_ring_is_found_among_decoys);
    RUN(no_route_is_made_up_where_there_is_none);
    return test_finish();
}
