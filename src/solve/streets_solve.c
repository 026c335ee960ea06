/* Solves on whatever costs there was time for: exact ones, bounds from both sides, or none. */
#include "model/check.h"
#include "model/check_fleet.h"
#include "model/incumbent.h"
#include "solve/streets.h"

/* Under a time limit, the share of what is left for the solve at the upper costs. */
#define UPPER_SHARE 0.6

/* The lower costs flatter their own best route, so that proof aims at this share of delta. */
#define LOWER_DELTA_SHARE 0.8

/* Puts the true cost of a leg in place of both its bounds. */
static void measure_leg(Streets *streets, int from, int to)
{
    const Problem *problem = &streets->problem;
    StreetCosts *costs = &streets->costs;
    int ends[2] = {streets->graph.vertex[streets->nodes[from]],
                   streets->graph.arrival[streets->nodes[to]]};
    size_t entry =
        (size_t)problem->vertex[from] * (size_t)problem->vertex_count + (size_t)problem->vertex[to];
    if (!costs->lower || ends[0] == NO_VERTEX || ends[1] == NO_VERTEX ||
        costs->lower[entry] == costs->matrix[entry])
        return;
    double cost = dijkstra_between(&streets->drawing.search, &streets->graph.digraphs[OUTWARD],
                                   ends[0], ends[1]);
    costs->lower[entry] = costs->matrix[entry] = fmin(costs->matrix[entry], cost);
}

/* So that an earlier plan which is still valid does not seem too long. */
static void measure_planned_legs(Streets *streets)
{
    const Problem *problem = &streets->problem;
    Keyed *visits = HOST_NEW(streets->host, Keyed, problem->node_count);
    int count = 0;
    for (int node = 0; node < problem->node_count; node++) {
        Planned planned = problem->planned[node];
        if (node < problem_first_site(problem))
            planned = (Planned){node / 2, node % 2 == START ? -1 : problem->node_count};
        if (planned.vehicle != NO_VEHICLE)
            visits[count++] =
                (Keyed){planned.vehicle * (problem->node_count + 2.0) + planned.rank, node};
    }
    sort_keyed(streets->host, visits, (size_t)count);
    for (int i = 1; i < count; i++)
        if (!problem_is_start(problem, visits[i].item))
            measure_leg(streets, visits[i - 1].item, visits[i].item);
    host_free(streets->host, visits);
}

/* Takes the solution for the answer's if, at the true costs of its legs, it is valid and better. */
static void consider(Streets *streets, Incumbent *incumbent, const Solution *solution)
{
    for (int i = 1; i < solution->count; i++)
        if (!problem_is_start(&streets->problem, solution->nodes[i]))
            measure_leg(streets, solution->nodes[i - 1], solution->nodes[i]);
    if (solution->count > 0)
        incumbent_offer(incumbent, solution);
}

static void write_answer(const Streets *streets, const Incumbent *incumbent, Answer *answer)
{
    answer->bound = incumbent->bound;
    answer->status = incumbent_is_infeasible(incumbent) ? STATUS_INFEASIBLE : STATUS_UNPROVEN;
    if (!incumbent->found)
        return;
    answer->solution = incumbent->solution;
    answer->prize = incumbent->prize;
    answer->length = incumbent->length;
    answer->unreachable = -1;
    if (incumbent_would_close_gap(incumbent, incumbent->bound, 0))
        answer->status = STATUS_OPTIMAL;
    else if (incumbent_gap_is_closed(incumbent))
        answer->status = STATUS_WITHIN_DELTA;

    Host *host = streets->host;
    const Problem *problem = &streets->problem;
    if (problem->is_fleet) {
        answer->timetable = solution_timetable(host, incumbent->problem, &answer->solution);
        check_fleet(host, problem,
                    (FleetClaim){&answer->solution, &answer->timetable, answer->prize,
                                 answer->bound, answer->dropped, answer->dropped_count});
    } else {
        check_solution(host, problem, &answer->solution, answer->prize, answer->bound);
    }
}

static void solve_or_fail(const Streets *streets, const Problem *problem, Options options,
                          Answer *answer)
{
    Host *host = streets->host;
    options.handover_ticks = streets->handover_ticks;
    Fault fault =
        solve(host, problem, &options, host->timed ? host->time_limit : NO_DEADLINE, answer);
    if (fault != FAULT_NONE)
        host_rethrow(host, fault);
}

static double bound_of(const Answer *answer)
{
    return answer->status == STATUS_INFEASIBLE ? -INFINITY : answer->bound;
}

/* Which locks hold depends on the costs, so a bound has to do without them. */
static Problem without_plan(Host *host, const Problem *problem)
{
    Problem unlocked = *problem;
    unlocked.planned = NULL;
    Vehicle *vehicles = problem_own_vehicles(host, &unlocked);
    for (int i = 0; i < unlocked.vehicle_count; i++)
        vehicles[i].locked_count = 0;
    return unlocked;
}

/* Finds a solution at the upper costs, and a bound at the lower ones. */
static void solve_between(Streets *streets, Answer *answer)
{
    Host *host = streets->host;
    if (streets->problem.planned)
        measure_planned_legs(streets);
    Options options = *streets->options;
    options.method = METHOD_SEARCH;
    double time_limit = host->time_limit;
    if (host->timed)
        host->time_limit -= (1 - UPPER_SHARE) * streets_seconds_left(streets);
    solve_or_fail(streets, &streets->problem, options, answer);
    host->time_limit = time_limit;
    Problem unlocked = without_plan(host, &streets->problem);
    Incumbent *incumbent = incumbent_new(host, &unlocked, streets->options->delta);
    if (streets->problem.planned)
        incumbent->found = false; /* the direct routes may not keep its locks */
    consider(streets, incumbent, &answer->solution);
    consider(streets, incumbent, &streets->walk);

    Problem relaxed = unlocked;
    relaxed.matrix = streets->costs.lower;
    options.method = streets->options->method;
    options.delta *= LOWER_DELTA_SHARE;
    Answer lower;
    solve_or_fail(streets, &relaxed, options, &lower);
    incumbent_prove(incumbent, bound_of(&lower));
    if (!streets->problem.planned && (!incumbent->found || lower.prize > incumbent->prize))
        consider(streets, incumbent, &lower.solution);
    write_answer(streets, incumbent, answer);
}

static void solve_exact_costs(Streets *streets, Answer *answer)
{
    solve_or_fail(streets, &streets->problem, *streets->options, answer);
    if (streets->walk.count == 0 ||
        solution_prize(&streets->problem, &streets->walk) <= answer->prize)
        return;
    Incumbent *incumbent = incumbent_new(streets->host, &streets->problem, streets->options->delta);
    consider(streets, incumbent, &answer->solution);
    consider(streets, incumbent, &streets->walk);
    incumbent_prove(incumbent, bound_of(answer));
    write_answer(streets, incumbent, answer);
}

/* With no costs known, all that can be said is what holds where every leg is free. */
static void answer_with_walk(Streets *streets, Answer *answer)
{
    static const double no_cost = 0;
    *answer = (Answer){.status = STATUS_INFEASIBLE, .unreachable = FINISH};
    if (isinf(streets->walk_length))
        return;
    streets->problem.space = SPACE_MATRIX;
    streets->problem.matrix = &no_cost;
    streets->problem.vertex_count = 1;
    streets->problem.vertex = HOST_NEW(streets->host, int, streets->problem.node_count);
    Incumbent *incumbent = incumbent_new(streets->host, &streets->problem, streets->options->delta);
    incumbent_offer(incumbent, &streets->walk);
    write_answer(streets, incumbent, answer);
    answer->length = streets->walk_length;
}

static void renumber_answer(const Streets *streets, Answer *answer)
{
    answer->solution = street_sites_expand(streets->host, &streets->sites, &answer->solution);
    for (int i = 0; i < answer->timetable.count; i++, host_work(streets->host, 3))
        answer->timetable.events[i].node = streets->nodes[answer->timetable.events[i].node];
    for (int i = 0; i < answer->dropped_count; i++, host_work(streets->host, 3))
        answer->dropped[i] = streets->nodes[answer->dropped[i]];
    if (answer->unreachable >= 0)
        answer->unreachable = streets->nodes[answer->unreachable];
}

void streets_solve(Streets *streets, double deadline, Answer *answer)
{
    host_set_deadline(streets->host, deadline);
    if (!streets->has_costs)
        answer_with_walk(streets, answer);
    else if (streets->costs.lower)
        solve_between(streets, answer);
    else
        solve_exact_costs(streets, answer);
    renumber_answer(streets, answer);
}
