#include "model/check.h"

#include "model/check_parts.h"

double check_solution(Host *host, const Problem *problem, const Solution *solution, double prize,
                      double bound)
{
    return check_solution_on_legs(host, problem, solution, NULL, prize, bound);
}

double check_solution_on_legs(Host *host, const Problem *problem, const Solution *solution,
                              const double *legs, double prize, double bound)
{
    check_visits(host, problem, solution);

    double collected = 0;
    double length = 0;
    double path_length = 0;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        bool terminal = node < 2 * problem->vehicle_count;
        double leg = 0;
        if (!terminal || (node % 2 == FINISH && !problem_has_free_finish(problem)))
            leg = legs ? legs[i] : check_leg(problem, (size_t)solution->nodes[i - 1], (size_t)node);
        if (problem->round_legs)
            leg = floor(leg + 0.5);
        path_length +=
            leg / problem_speed(problem) + (problem->service ? problem->service[node] : 0);
        if (terminal && node % 2 == FINISH) {
            length += path_length;
            path_length = 0;
        }
        collected += problem->prize[node];
        host_work(host, problem_leg_ticks(problem));
    }

    verify(host, isfinite(length), "a leg that does not exist");
    verify(host, fabs(collected - prize) <= SUM_TOLERANCE * collected, "a wrong prize");
    if (problem->goal == GOAL_PRIZE) {
        verify(host, length <= problem_budget(problem), "a path over budget");
        verify(host, bound >= collected * (1 - SUM_TOLERANCE), "a bound below the prize");
    } else {
        verify(host, collected == problem->quota, "a wrong number of stops");
        /* Geodesics between very near points are 0, so a chain of them can undercut one leg. */
        double slack = problem->space == SPACE_SPHEROID ? GEODESIC_SLACK * solution->count : 0;
        verify(host, bound <= length * (1 + SUM_TOLERANCE) + slack, "a bound above the length");
    }
    return length;
}
