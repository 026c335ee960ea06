/*
 * Floors on the quality of routes at default effort, on inputs whose optimum is known or bounded.
 */
#include "support/test.h"
#include "support/verdict.h"

static void put(Problem *problem, int node, double x, double y)
{
    problem->coordinates[2 * (size_t)node] = x;
    problem->coordinates[2 * (size_t)node + 1] = y;
}

static Problem *plane(Host *host, int sites, Ends ends, double budget)
{
    Problem *problem = random_problem(host, &(Random){1}, (Shape){.sites = sites, .ends = ends});
    problem->vehicles->budget = budget;
    put(problem, START, 50, 50);
    put(problem, FINISH, 50, 50);
    return problem;
}

static Answer searched(Host *host, const Problem *problem)
{
    Answer answer = {0};
    CHECK(solve(host, problem, &(Options){.method = METHOD_SEARCH}, NO_DEADLINE, &answer) ==
              FAULT_NONE,
          "%s", host->message);
    return answer;
}

/* A square of side sqrt(n) and a budget of 0.35 n, scaled. */
static void uniform_points_give_57_percent(Host *host)
{
    double prize = searched(host, plane(host, 4000, ENDS_FREE, 35 * sqrt(4000))).prize;
    CHECK(prize >= 0.57 * 4000, "%g", prize);
}

static void a_grid_is_toured_in_unit_steps(Host *host)
{
    Problem *problem = plane(host, 900, ENDS_ROUND_TRIP, INFINITY);
    for (int row = 0; row < 30; row++)
        for (int column = 0; column < 30; column++)
            put(problem, 2 + 30 * row + column, 50 + row, 50 + column);
    Answer answer = searched(host, problem);
    CHECK(answer.prize == 900 && answer.length == 900, "%g", answer.length);
}

/* No one insertion pays for the trip, and the near sites alone would fill the budget. */
static void a_far_cluster_beats_near_points(Host *host)
{
    for (Ends ends = ENDS_FREE; ends <= ENDS_ROUND_TRIP; ends += ENDS_ROUND_TRIP) {
        Problem *problem = plane(host, 800, ends, ends == ENDS_FREE ? 520 : 1020);
        for (int site = 2; site < 402; site++)
            put(problem, site, 550 + problem_point(problem, site)[0] / 100,
                50 + problem_point(problem, site)[1] / 100);
        double prize = searched(host, problem).prize;
        CHECK(prize >= 400, "%g", prize);
    }
}

static double *make_matrix(Host *host, Problem *problem)
{
    size_t count = (size_t)problem->node_count;
    double *matrix = host_alloc(host, count, count * sizeof(double));
    problem->vertex = HOST_NEW(host, int, count);
    for (size_t from = 0; from < count; from++) {
        problem->vertex[from] = (int)from;
        for (size_t to = 0; to < count; to++)
            matrix[from * count + to] = problem_chord(problem, (int)from, (int)to);
    }
    problem->space = SPACE_MATRIX;
    problem->matrix = matrix;
    problem->vertex_count = (int)count;
    problem->coordinates = NULL;
    problem->dimensions = 0;
    return matrix;
}

static void a_one_way_ring_is_followed(Host *host)
{
    Problem *problem = plane(host, 200, ENDS_ROUND_TRIP, 201);
    double *matrix = make_matrix(host, problem);
    int ring[202] = {START};
    for (int i = 1; i <= 200; i++)
        ring[i] = i + 1;
    ring[201] = FINISH;
    random_shuffle(&(Random){1}, ring + 1, 200);
    for (int i = 0; i < 202 * 202; i++)
        matrix[i] += i % 203 ? 2 : 0;
    for (int i = 0; i < 201; i++)
        matrix[ring[i] * 202 + ring[i + 1]] = 1;
    CHECK(searched(host, problem).prize == 200);

    /* Now no part of the ring can be had without all of it. */
    for (int i = 0; i < 202 * 202; i++)
        matrix[i] = matrix[i] > 1 ? INFINITY : matrix[i];
    matrix[START * 202 + FINISH] = 0;
    CHECK(searched(host, problem).prize == 200);
}

static void required_stops_are_reached_over_a_sparse_matrix(Host *host)
{
    Problem *problem = plane(host, 600, ENDS_ROUND_TRIP, 900);
    double *matrix = make_matrix(host, problem);
    for (int i = 0; i < 602 * 602; i++)
        matrix[i] = matrix[i] > 9 ? INFINITY : matrix[i];
    problem->required = HOST_NEW(host, bool, 602);
    for (int site = 2; site < 12; site++)
        problem->required[site] = true;
    Answer answer = searched(host, problem);
    CHECK(answer.prize >= 250 && !answer_flaw(problem, 0, &answer, (Optimum){0}), "%g",
          answer.prize);
}

/* The two goals are one search, so each should reach what the other has shown to be possible. */
static void a_quota_costs_what_the_budget_bought(Host *host)
{
    Problem *problem = plane(host, 500, ENDS_ROUND_TRIP, 500);
    Answer bought = searched(host, problem);
    problem->goal = GOAL_QUOTA;
    problem->quota = bought.prize;
    problem->vehicles->budget = INFINITY;
    double ratio = searched(host, problem).length / bought.length;
    CHECK(fabs(ratio - 1) < 0.01, "%g", ratio);
}

int main(void)
{
    RUN(uniform_points_give_57_percent);
    RUN(a_grid_is_toured_in_unit_steps);
    RUN(a_far_cluster_beats_near_points);
    RUN(a_one_way_ring_is_followed);
    RUN(required_stops_are_reached_over_a_sparse_matrix);
    RUN(a_quota_costs_what_the_budget_bought);
    return test_finish();
}
