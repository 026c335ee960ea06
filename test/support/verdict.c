#include "verdict.h"

#include <float.h>
#include <stdlib.h>

#include "model/check_fleet.h"
#include "model/features.h"
#include "model/restate.h"

/* Lengths depend on the order of their sums, and `optimal` is promised to nine digits. */
#define SUM_SLACK 1e-12
#define OPTIMAL_SLACK 2e-9

static const char *visit_flaw(const Problem *problem, const Solution *solution, bool *seen)
{
    int terminals = 0;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        if (node < 0 || node >= problem->node_count || seen[node])
            return "an unknown or repeated stop";
        seen[node] = true;
        if (node < problem_first_site(problem) ? node != terminals++ : terminals % 2 == 0)
            return "stops out of order";
    }
    for (int node = 0; node < problem->node_count; node++)
        if (!seen[node] && (node < problem_first_site(problem) || problem_requires(problem, node)))
            return "an end or a required stop left out";
    return NULL;
}

typedef struct {
    Host host;
    const Problem *problem;
    const Answer *answer;
    double length;
} FleetCheck;

/* The figures that are shown are rounded to decimals, so the routes are timed again. */
static void run_fleet_check(void *argument)
{
    FleetCheck *check = argument;
    Host *host = &check->host;
    const Answer *answer = check->answer;
    const Restated *restated = restate(host, check->problem, 0);
    Problem unlocked = problem_keep_only(host, &restated->problem, ~(Features)FEATURE_EARLIER_PLAN);
    Timetable timetable = solution_timetable(host, &unlocked, &answer->solution);
    check->length = restated_length(
        restated, check_fleet(host, &restated->problem,
                              (FleetClaim){&answer->solution, &timetable, answer->prize,
                                           answer->bound, answer->dropped, answer->dropped_count}));
}

static bool is_open_on_arrival(const Problem *problem, const Event *event)
{
    if (event->kind != EVENT_VISIT || !problem->window_span)
        return true;
    Span span = problem->window_span[event->node];
    for (int i = span.first; i < span.first + span.count; i++)
        if (event->arrival <= problem->windows[i].close &&
            event->departure >= problem->windows[i].open)
            return true;
    return false;
}

static bool shows_figures_within_limits(const Problem *problem, const Timetable *timetable)
{
    bool within = true;
    for (int i = 0; i < timetable->count; i++) {
        const Event *event = &timetable->events[i];
        const Vehicle *vehicle = &problem->vehicles[event->vehicle];
        within &= event->arrival >= vehicle->shift.open &&
                  event->departure <= vehicle->shift.close && is_open_on_arrival(problem, event);
        for (int kind = 0; kind < problem->load_count; kind++)
            within &= timetable->loads[i * problem->load_count + kind] <= vehicle->capacity[kind];
    }
    return within;
}

static const char *fleet_flaw(const Problem *problem, const Answer *answer)
{
    if (!shows_figures_within_limits(problem, &answer->timetable))
        return "a figure beyond its limit";
    FleetCheck check = {.problem = problem, .answer = answer};
    host_open(&check.host, NULL, SIZE_MAX);
    Fault fault = host_try(&check.host, run_fleet_check, &check);
    host_close(&check.host);
    return fault == FAULT_NONE && check.length == answer->length ? NULL : "an invalid plan";
}

static const char *route_flaw(const Problem *problem, const Answer *answer)
{
    if (problem->is_fleet)
        return fleet_flaw(problem, answer);
    const Solution *solution = &answer->solution;
    bool *seen = calloc((size_t)problem->node_count, sizeof *seen);
    const char *flaw = seen ? visit_flaw(problem, solution, seen) : "no memory to check it";
    free(seen);
    if (flaw)
        return flaw;

    Quadruple prize = 0;
    double length = 0;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        bool starts = node < problem_first_site(problem) && node % 2 == START;
        length += (starts ? 0 : problem_leg(problem, solution->nodes[i - 1], node)) +
                  problem_service(problem, node);
        prize += problem->prize[node];
    }
    if ((double)prize != answer->prize)
        return "a wrong prize";
    if (!(fabs(length - answer->length) <= SUM_SLACK * length) || isinf(length))
        return "a wrong length";
    if (problem->goal == GOAL_QUOTA)
        return prize == problem->quota ? NULL : "a missed quota";
    return answer->length <= problem_budget(problem) ? NULL : "a route over budget";
}

/* Nine digits, but never a noticeable part of the least prize, unless that is in the last bits. */
static double optimal_slack(const Problem *problem, double prize)
{
    double slack = OPTIMAL_SLACK * prize;
    for (int node = 0; node < problem->node_count; node++)
        if (problem->prize[node] > 0)
            slack = fmin(slack, problem->prize[node] / 100);
    return fmax(slack, 4 * DBL_EPSILON * prize);
}

static const char *prize_flaw(const Problem *problem, double delta, const Answer *answer,
                              Optimum known)
{
    if (!(answer->bound >= known.prize && answer->bound >= answer->prize))
        return "a bound below a route's prize";
    bool shown = answer->status == STATUS_OPTIMAL
                     ? answer->bound - answer->prize <= optimal_slack(problem, answer->prize)
                     : answer->prize >= (1 - delta) * answer->bound;
    return shown || answer->status == STATUS_UNPROVEN ? NULL
                                                      : "a status that the bound does not show";
}

static const char *quota_flaw(const Problem *problem, double delta, const Answer *answer,
                              Optimum known)
{
    if (!(answer->bound <= known.length * (1 + SUM_SLACK)))
        return "a bound above a route's length";
    double excess = known.length;
    for (int start = 0; start < problem_first_site(problem); start += 2)
        excess -= problem_leg(problem, start, start + 1);
    double allowed = answer->status == STATUS_OPTIMAL ? 0 : delta;
    if (answer->status != STATUS_UNPROVEN &&
        answer->length > known.length * (1 + OPTIMAL_SLACK) + allowed * excess)
        return "more excess than the status allows";
    return NULL;
}

Optimum optimum_of_answer(const Problem *problem, const Answer *answer)
{
    Optimum own = {answer->solution.count > 0, answer->prize, .length = answer->length,
                   .cost = answer->timetable.cost};
    double origin = problem_first_departure(problem);
    for (int i = 0; i < answer->timetable.count; i++) {
        const Event *event = &answer->timetable.events[i];
        own.on_duty += event->travel_time + event->waiting_time +
                       (event->kind == EVENT_BREAK ? 0 : event->service_time);
        if (event->kind == EVENT_START) {
            own.departures += event->departure - origin;
            own.shift_starts += problem->vehicles[event->vehicle].shift.open - origin;
            own.vehicle_numbers += event->vehicle + 1;
        }
        if (event->kind == EVENT_VISIT && problem->goal == GOAL_PROFIT)
            own.required += problem_requires(problem, event->node);
    }
    return own;
}

double profit_slack(const Problem *problem, Optimum plan)
{
    double rate = 0;
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
        rate += problem->vehicles[vehicle].costs.per_time;
    double instants = fabs(problem_first_departure(problem)) + plan.departures + plan.on_duty;
    return SUM_SLACK * 10 * plan.cost +
           8 * DBL_EPSILON * (plan.prize + problem->node_count * rate * instants);
}

static const char *profit_flaw(const Problem *problem, double delta, const Answer *answer,
                               Optimum known)
{
    Optimum own = optimum_of_answer(problem, answer);
    double slack = profit_slack(problem, own) + profit_slack(problem, known);
    double lead = (known.prize - own.prize) - (known.cost - own.cost);
    if (!own.found || !(answer->gap >= 0))
        return "no plan or no gap, though a plan for profit always exists";
    if (known.required >= own.required && lead > answer->gap + slack)
        return "a gap that another plan exceeds";
    if (answer->status == STATUS_UNPROVEN)
        return NULL;
    if (known.required > own.required)
        return "a status, though more required stops can be served";
    double left_out = -own.prize;
    for (int node = 0; node < problem->node_count; node++)
        left_out += problem->prize[node];
    double share = fmax(OPTIMAL_SLACK, answer->status == STATUS_OPTIMAL ? 0 : delta);
    return answer->gap <= share * (own.cost + fmin(own.prize, left_out)) + slack
               ? NULL
               : "a status that the gap does not show";
}

const char *answer_flaw(const Problem *problem, double delta, const Answer *answer, Optimum known)
{
    if (answer->status == STATUS_INFEASIBLE)
        return known.found || answer->solution.count > 0 ? "infeasible, though a route exists"
                                                         : NULL;
    if (answer->solution.count == 0 && answer->status != STATUS_UNPROVEN)
        return "a status with no route";
    const char *flaw = answer->solution.count > 0 ? route_flaw(problem, answer) : NULL;
    if (flaw || !known.found)
        return flaw;
    if (problem->goal == GOAL_PROFIT)
        return profit_flaw(problem, delta, answer, known);
    return problem->goal == GOAL_PRIZE ? prize_flaw(problem, delta, answer, known)
                                       : quota_flaw(problem, delta, answer, known);
}

Optimum rival_route(Host *host, const Problem *problem)
{
    Answer rival;
    Fault fault =
        solve(host, problem, &(Options){.method = METHOD_SEARCH, .seed = 99}, NO_DEADLINE, &rival);
    if (fault != FAULT_NONE)
        host_rethrow(host, fault);
    return optimum_of_answer(problem, &rival);
}
