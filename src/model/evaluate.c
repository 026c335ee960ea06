/*
 * For a given departure the best schedule is greedy (see clock.h). What remains is to choose the
 * departure. Go forwards to the earliest end, and back from there to the latest departure that
 * still reaches it. If that schedule has no waiting, none is shorter. Otherwise a window's close
 * holds it back, and only a departure just after it, into later windows, can do better. This is
 * Savelsbergh's forward time slack, repeated for each choice of windows.
 *
 * A break has three cases, which are scheduled apart: the route ends in time to need none, takes
 * one, or departs late enough to need none.
 */
#include "model/evaluate.h"

#include <float.h>

#include "model/clock.h"

/* Routes with up to this many nodes keep their legs on the stack. */
#define STACK_LEGS 256

/* Of one node in one pass. */
#define NODE_TICKS 6

typedef struct {
    Host *host;
    const Problem *problem;
    const Vehicle *vehicle;
    Route route;
    double *travel; /* the time of the leg into each position */
    double busy;    /* the time of all legs and services */
    bool wants_best;
} Timing;

typedef struct {
    Window shift;
    bool takes_break;
} Case;

typedef struct {
    double departure, end;
    int break_after;
} Schedule;

static Schedule run_forwards(const Timing *timing, double departure, bool takes_break)
{
    Times now = {departure, INFINITY};
    int break_after = NO_BREAK;
    for (int i = 1; i < timing->route.count; i++) {
        int node = timing->route.nodes[i];
        if (takes_break) {
            double rested = clock_after_break(timing->vehicle, now.due);
            break_after = rested < now.rested ? i - 1 : break_after;
            now.rested = clock_after_visit(timing->problem, node, fmin(rested, now.rested),
                                           timing->travel[i]);
        }
        now.due = clock_after_visit(timing->problem, node, now.due, timing->travel[i]);
    }
    host_work(timing->host, NODE_TICKS * (uint64_t)timing->route.count);
    return (Schedule){departure, takes_break ? now.rested : now.due, break_after};
}

/* The latest departure that ends by `end`, but for rounding. */
static double run_backwards(const Timing *timing, double end, bool takes_break)
{
    const Problem *problem = timing->problem;
    Times latest = {takes_break ? -INFINITY : end, end};
    for (int i = timing->route.count - 1; i > 0; i--) {
        int node = timing->route.nodes[i];
        double service = problem_service(problem, node);
        latest.due = clock_latest_start(problem, node, latest.due - service) - timing->travel[i];
        if (takes_break) {
            latest.rested =
                clock_latest_start(problem, node, latest.rested - service) - timing->travel[i];
            latest.due = fmax(latest.due, clock_latest_break(timing->vehicle, latest.rested));
        }
    }
    host_work(timing->host, NODE_TICKS * (uint64_t)timing->route.count);
    return latest.due;
}

/* What rounding can add to a pass that ends about then. */
static double rounding_of(const Timing *timing, Schedule schedule)
{
    return 2 * DBL_EPSILON * timing->route.count *
           fmax(fabs(schedule.departure), fabs(schedule.end));
}

static double duration_of(Schedule schedule)
{
    return schedule.end - schedule.departure;
}

/* Narrows the range from `late` to `too_late`. Returns whether this departure ends by `end`. */
static bool try_departure(const Timing *timing, Case in_case, double departure, double end,
                          Schedule *late, double *too_late)
{
    Schedule schedule = run_forwards(timing, departure, in_case.takes_break);
    if (schedule.end <= end)
        *late = schedule;
    else
        *too_late = departure;
    return schedule.end <= end;
}

/*
 * The schedule that ends with `early` and departs as late as it can. The pass backwards finds it,
 * unless a window that is just met forwards is missed backwards by a last bit. Bisection then does.
 */
static Schedule delay(const Timing *timing, Case in_case, Schedule early)
{
    double rounding = rounding_of(timing, early);
    double last_bit = rounding / (2 * timing->route.count);
    double end = fmin(early.end + rounding, in_case.shift.close);
    double guess = run_backwards(timing, early.end, in_case.takes_break);
    Schedule late = early;
    double too_late = early.end + 2 * rounding;
    for (int bits = 0; bits < 2 && guess - bits * last_bit > late.departure; bits++)
        try_departure(timing, in_case, guess - bits * last_bit, end, &late, &too_late);
    if (late.departure >= guess - last_bit &&
        !try_departure(timing, in_case, late.departure + 3 * rounding, end, &late, &too_late))
        return late;
    while (too_late - late.departure > 2 * last_bit + DBL_MIN)
        try_departure(timing, in_case, late.departure + (too_late - late.departure) / 2, end, &late,
                      &too_late);
    return late;
}

/* Keeps the schedule if it is valid, and shorter than the best or as short and earlier. */
static void keep_better(const Timing *timing, Schedule schedule, Schedule *best)
{
    if (!(duration_of(schedule) <= timing->vehicle->budget))
        return;
    double gain = duration_of(*best) - duration_of(schedule);
    double rounding = rounding_of(timing, schedule);
    if (gain > rounding || (gain >= -rounding && schedule.departure < best->departure))
        *best = schedule;
}

static void schedule_case(const Timing *timing, Case in_case, Schedule *best)
{
    double busy = timing->busy + (in_case.takes_break ? timing->vehicle->break_length : 0);
    for (double departure = in_case.shift.open; timing->wants_best || isinf(best->end);) {
        Schedule schedule = run_forwards(timing, departure, in_case.takes_break);
        if (!(schedule.end <= in_case.shift.close) || isinf(schedule.end))
            return;
        keep_better(timing, schedule, best);
        double rounding = rounding_of(timing, schedule);
        if (duration_of(schedule) <= busy + rounding || (!timing->wants_best && !isinf(best->end)))
            return;
        schedule = delay(timing, in_case, schedule);
        keep_better(timing, schedule, best);
        if (duration_of(schedule) <= busy + 8 * rounding)
            return;
        departure = nextafter(schedule.departure + 8 * rounding, INFINITY);
    }
}

static Schedule best_schedule(const Timing *timing)
{
    Window shift = timing->vehicle->shift;
    double due_by = timing->vehicle->break_window.close;
    Schedule best = {0, INFINITY, NO_BREAK};
    schedule_case(timing, (Case){{shift.open, fmin(shift.close, due_by)}, false}, &best);
    if (vehicle_has_break(timing->vehicle)) {
        schedule_case(timing, (Case){{fmax(shift.open, due_by), shift.close}, false}, &best);

        /* A break that lies wholly in time that is spent waiting may not be needed. */
        Schedule without = best;
        schedule_case(timing, (Case){shift, true}, &best);
        best = best.end <= due_by && !isinf(without.end) ? without : best;
    }
    return best;
}

/* Load, skills, locks and the number of stops. */
static bool may_serve(const Problem *problem, Route route)
{
    int number = route_vehicle(route);
    const Vehicle *vehicle = &problem->vehicles[number];
    int visits = route.count - 2;
    bool allowed = visits <= vehicle->max_stops && visits >= vehicle->locked_count;
    Loads load = {0};
    for (int rank = 0; rank < visits && allowed; rank++) {
        int site = route.nodes[rank + 1];
        for (int kind = 0; kind < problem->load_count; kind++)
            load[kind] += problem_demand(problem, site, kind);
        allowed = problem_allows(problem, number, site);
        if (rank < vehicle->locked_count)
            allowed &=
                problem->planned[site].vehicle == number && problem->planned[site].rank == rank;
    }
    for (int kind = 0; kind < problem->load_count; kind++)
        allowed &= load[kind] <= vehicle->capacity[kind];
    return allowed;
}

static Evaluation evaluate_in_fleet(Host *host, const Problem *problem, Route route,
                                    const double *legs, bool wants_best)
{
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(route)];
    Evaluation evaluation = {.valid = may_serve(problem, route), .break_after = NO_BREAK};
    if (route.count <= 2)
        return evaluation;

    double on_stack[STACK_LEGS];
    Timing timing = {host, problem, vehicle, route, on_stack, 0, wants_best};
    if (route.count > STACK_LEGS)
        timing.travel = HOST_NEW(host, double, route.count);
    double distance = 0;
    for (int i = 1; i < route.count; i++) {
        double leg = legs ? legs[i] : problem_distance(problem, route.nodes[i - 1], route.nodes[i]);
        distance += leg;
        evaluation.mileage += problem_has_own_mileage(problem)
                                  ? problem_mileage(problem, route.nodes[i - 1], route.nodes[i])
                                  : leg;
        evaluation.length += timing.travel[i] = leg / vehicle->speed;
        timing.busy += timing.travel[i] + problem_service(problem, route.nodes[i]);
        host_work(host, legs ? NODE_TICKS : problem_leg_ticks(problem));
    }
    evaluation.valid &= distance <= vehicle->max_travel &&
                        evaluation.mileage <= vehicle->max_distance && isfinite(timing.busy);
    if (evaluation.valid) {
        Schedule schedule = best_schedule(&timing);
        evaluation.valid = isfinite(schedule.end);
        evaluation.departure = schedule.departure;
        evaluation.break_after = schedule.break_after;
        evaluation.duration = duration_of(schedule);
        evaluation.cost =
            vehicle->costs.fixed + vehicle_running_cost(vehicle, evaluation.mileage,
                                                        evaluation.length, evaluation.duration);
    }
    if (timing.travel != on_stack)
        host_free(host, timing.travel);
    return evaluation;
}

static Evaluation evaluate(Host *host, const Problem *problem, Route route, bool wants_best)
{
    if (problem->is_fleet)
        return evaluate_in_fleet(host, problem, route, NULL, wants_best);
    uint64_t ticks = problem_leg_ticks(problem);
    double length = problem_service(problem, route.nodes[0]);
    host_work(host, ticks);
    for (int i = 1; i < route.count; i++) {
        length += problem_leg(problem, route.nodes[i - 1], route.nodes[i]) +
                  problem_service(problem, route.nodes[i]);
        host_work(host, ticks);
    }
    return (Evaluation){isfinite(length) && length <= problem_budget(problem), length,
                        .break_after = NO_BREAK};
}

Evaluation route_evaluate(Host *host, const Problem *problem, Route route)
{
    return evaluate(host, problem, route, true);
}

Evaluation route_evaluate_quickly(Host *host, const Problem *problem, Route route)
{
    return evaluate(host, problem, route, false);
}

Evaluation route_evaluate_on_legs(Host *host, const Problem *problem, Route route,
                                  const double *legs)
{
    return evaluate_in_fleet(host, problem, route, legs, false);
}

static Evaluation evaluate_all(Host *host, const Problem *problem, const Solution *solution)
{
    Evaluation total = {.valid = true};
    for (int position = 0; position < solution->count;) {
        Route route = solution_route_at(problem, solution, position);
        Evaluation own = route_evaluate_quickly(host, problem, route);
        total.valid &= own.valid;
        total.length += own.length;
        position += route.count;
    }
    total.valid &= problem->is_fleet || total.length <= problem_budget(problem);
    return total;
}

double solution_length(Host *host, const Problem *problem, const Solution *solution)
{
    return evaluate_all(host, problem, solution).length;
}

/* Whether no site or group is served twice, and none is left out that must be served. */
static bool serves_sites_rightly(Host *host, const Problem *problem, const Solution *solution,
                                 int *required)
{
    if (!problem->required && !problem->group)
        return true;
    bool *served = HOST_NEW(host, bool, problem->node_count + problem->group_count);
    bool *group_served = served + problem->node_count;
    bool right = true;
    for (int i = 0; i < solution->count; i++) {
        int node = solution->nodes[i];
        int group = node < problem_first_site(problem) ? NO_GROUP : problem_group(problem, node);
        bool *mark = group == NO_GROUP ? &served[node] : &group_served[group];
        right &= !*mark;
        *mark = true;
    }
    for (int site = problem_first_site(problem); right && site < problem->node_count; site++) {
        int group = problem_group(problem, site);
        if (!problem_requires(problem, site))
            continue;
        bool *mark = group == NO_GROUP ? &served[site] : &group_served[group];
        right = *mark || problem->goal == GOAL_PROFIT;
        if (*mark && problem->goal == GOAL_PROFIT) {
            ++*required;
            *mark = false;
        }
    }
    host_free(host, served);
    return right;
}

bool solution_is_valid(Host *host, const Problem *problem, const Solution *solution, double *length)
{
    int required = 0;
    if (!serves_sites_rightly(host, problem, solution, &required))
        return false;
    Evaluation total = evaluate_all(host, problem, solution);
    *length = total.length;
    return total.valid;
}

Objective route_objective(const Problem *problem, Route route, const Evaluation *evaluation,
                          double origin)
{
    if (!problem->is_fleet || route.count <= 2)
        return (Objective){.travel = evaluation->length};
    const Vehicle *vehicle = &problem->vehicles[route_vehicle(route)];
    double rest = evaluation->break_after == NO_BREAK ? 0 : vehicle->break_length;
    return (Objective){.cost = evaluation->cost,
                       .travel = evaluation->length,
                       .on_duty = evaluation->duration - rest,
                       .departures = evaluation->departure - origin,
                       .shift_starts = vehicle->shift.open - origin,
                       .vehicle_numbers = route_vehicle(route) + 1};
}

bool solution_evaluate(Host *host, const Problem *problem, const Solution *solution,
                       Objective *objective)
{
    *objective = (Objective){0};
    if (!serves_sites_rightly(host, problem, solution, &objective->required))
        return false;
    double origin = problem_first_departure(problem);
    for (int position = 0; position < solution->count;) {
        Route route = solution_route_at(problem, solution, position);
        Evaluation evaluation = route_evaluate(host, problem, route);
        if (!evaluation.valid)
            return false;
        Objective part = route_objective(problem, route, &evaluation, origin);
        objective_add(objective, &part);
        position += route.count;
    }
    if (problem->goal != GOAL_QUOTA)
        objective->prize = solution_prize_sum(problem, solution);
    return problem->is_fleet || objective->travel <= problem_budget(problem);
}
