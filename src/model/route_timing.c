/*
 * For a given departure the best timing is greedy (see clock.h). What remains is to choose the
 * departure. Go forwards to the earliest end, and back from there to the latest departure that
 * still reaches it. If that timing has no waiting, none is shorter. Otherwise a window's close
 * holds it back, and only a departure just after it, into later windows, can do better. This is
 * Savelsbergh's forward time slack, repeated for each choice of windows.
 *
 * A break has three cases, which are timed apart: the route ends in time to need none, takes one,
 * or departs late enough to need none. The second begins at the departure where the first fails, so
 * no route takes a break that it could simply leave out.
 */
#include "model/route_timing.h"

#include <assert.h>
#include <float.h>

#include "model/clock.h"

/* The work for one node in one pass. */
#define NODE_TICKS 6

typedef struct {
    Window shift;
    bool takes_break;
} BreakCase;

static RouteTiming run_without_break(const TimingTask *task, double departure)
{
    double now = departure;
    for (int i = 1; i < task->route.count; i++)
        now = clock_after_visit(task->problem, task->route.nodes[i], now, task->travel[i]);
    return (RouteTiming){departure, now, NO_BREAK};
}

/* Where it costs no time, a break after a visit is preferred to one at the start or on the road. */
static RouteTiming run_with_break(const TimingTask *task, double departure)
{
    const Problem *problem = task->problem;
    Times now = {departure, INFINITY};
    int break_after = NO_BREAK;
    bool is_after_visit = false;
    for (int i = 1; i < task->route.count; i++) {
        int node = task->route.nodes[i];
        double travel = task->travel[i];
        now.rested = clock_after_visit(problem, node, now.rested, travel);
        if (now.due > task->vehicle->break_window.close)
            continue;
        BreakOnLeg rest = clock_break_on_leg(task->vehicle, now.due, travel);
        double done = clock_after_visit(problem, node, rest.end, travel - rest.driven);
        bool follows_visit = i > 1 && rest.driven == 0;
        if (done < now.rested || (done == now.rested && follows_visit && !is_after_visit)) {
            now.rested = done;
            break_after = i - 1;
            is_after_visit = follows_visit;
        }
        now.due = clock_after_visit(problem, node, now.due, travel);
    }
    return (RouteTiming){departure, now.rested, break_after};
}

static RouteTiming run_forwards(const TimingTask *task, double departure, bool takes_break)
{
    host_work(task->host, NODE_TICKS * (uint64_t)task->route.count);
    return takes_break ? run_with_break(task, departure) : run_without_break(task, departure);
}

/* The latest departure that ends by `end`, but for rounding. */
static double run_backwards(const TimingTask *task, double end, bool takes_break)
{
    const Problem *problem = task->problem;
    Times latest = {takes_break ? -INFINITY : end, end};
    for (int i = task->route.count - 1; i > 0; i--) {
        int node = task->route.nodes[i];
        if (takes_break)
            latest = clock_drive_back(task->vehicle, clock_serve_back(problem, node, latest),
                                      task->travel[i]);
        else
            latest.due =
                clock_latest_start(problem, node, latest.due - problem_service(problem, node)) -
                task->travel[i];
    }
    host_work(task->host, NODE_TICKS * (uint64_t)task->route.count);
    return latest.due;
}

/* The error that rounding can add to a pass which ends at about this instant. */
static double rounding_of(const TimingTask *task, RouteTiming timing)
{
    return 2 * DBL_EPSILON * task->route.count * fmax(fabs(timing.departure), fabs(timing.end));
}

static double duration_of(RouteTiming timing)
{
    return timing.end - timing.departure;
}

/* Narrows the range from `late` to `too_late`. Returns whether this departure ends by `end`. */
static bool try_departure(const TimingTask *task, BreakCase in_case, double departure, double end,
                          RouteTiming *late, double *too_late)
{
    RouteTiming timing = run_forwards(task, departure, in_case.takes_break);
    if (timing.end <= end)
        *late = timing;
    else
        *too_late = departure;
    return timing.end <= end;
}

/*
 * The timing that ends with `early` and departs as late as it can. The pass backwards finds it,
 * unless a window that is just met forwards is missed backwards by a last bit. Bisection then does.
 */
static RouteTiming delay(const TimingTask *task, BreakCase in_case, RouteTiming early)
{
    double rounding = rounding_of(task, early);
    double last_bit = rounding / (2 * task->route.count);
    double end = fmin(early.end + rounding, in_case.shift.close);
    double guess = run_backwards(task, early.end, in_case.takes_break);
    RouteTiming late = early;
    double too_late = early.end + 2 * rounding;
    for (int bits = 0; bits < 2 && guess - bits * last_bit > late.departure; bits++)
        try_departure(task, in_case, guess - bits * last_bit, end, &late, &too_late);
    if (late.departure >= guess - last_bit &&
        !try_departure(task, in_case, late.departure + 3 * rounding, end, &late, &too_late))
        return late;
    while (too_late - late.departure > 2 * last_bit + DBL_MIN)
        try_departure(task, in_case, late.departure + (too_late - late.departure) / 2, end, &late,
                      &too_late);
    assert(late.departure >= early.departure && late.end <= in_case.shift.close);
    return late;
}

static double duty_of(const TimingTask *task, RouteTiming timing)
{
    return duration_of(timing) - (timing.break_after == NO_BREAK ? 0 : task->vehicle->break_length);
}

/* Keeps the timing if it is valid and beats the best in cost, then time on duty, then departure. */
static void keep_better(const TimingTask *task, RouteTiming timing, RouteTiming *best)
{
    if (!(duration_of(timing) <= task->vehicle->budget))
        return;
    double rounding = rounding_of(task, timing);
    double gain = task->vehicle->costs.per_time > 0 ? duration_of(*best) - duration_of(timing) : 0;
    if (fabs(gain) <= rounding)
        gain = duty_of(task, *best) - duty_of(task, timing);
    if (gain > rounding || (gain >= -rounding && timing.departure < best->departure))
        *best = timing;
}

/*
 * Tries departures from the shift's opening on. Returns the first that ends too late for this case,
 * or INFINITY if an earlier one is as good as any can be.
 */
static double time_case(const TimingTask *task, BreakCase in_case, RouteTiming *best)
{
    double busy = task->busy + (in_case.takes_break ? task->vehicle->break_length : 0);
    if (busy > task->vehicle->budget * (1 + BUSY_TOLERANCE))
        return INFINITY;
    for (double departure = in_case.shift.open;
         departure < INFINITY && (task->wants_best || isinf(best->end));) {
        RouteTiming timing = run_forwards(task, departure, in_case.takes_break);
        if (!(timing.end <= in_case.shift.close) || isinf(timing.end))
            return departure;
        keep_better(task, timing, best);
        double rounding = rounding_of(task, timing);
        if (duration_of(timing) <= busy + rounding || (!task->wants_best && !isinf(best->end)))
            break;
        timing = delay(task, in_case, timing);
        keep_better(task, timing, best);
        if (duration_of(timing) <= busy + 8 * rounding)
            break;
        departure = nextafter(timing.departure + 8 * rounding, INFINITY);
    }
    return INFINITY;
}

RouteTiming route_timing_find(const TimingTask *task)
{
    const Vehicle *vehicle = task->vehicle;
    Window shift = vehicle->shift;
    double due_by = vehicle->break_window.close;
    RouteTiming best = {0, INFINITY, NO_BREAK};
    if (!vehicle_may_skip_break(vehicle)) {
        time_case(task, (BreakCase){shift, true}, &best);
        return best;
    }
    double needs_break_from =
        time_case(task, (BreakCase){{shift.open, fmin(shift.close, due_by)}, false}, &best);
    if (vehicle_has_break(vehicle)) {
        time_case(task, (BreakCase){{fmax(shift.open, due_by), shift.close}, false}, &best);
        if (needs_break_from < due_by)
            time_case(task, (BreakCase){{needs_break_from, shift.close}, true}, &best);
    }
    return best;
}
