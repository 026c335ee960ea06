/* A random fleet is edited: limits are drawn in to a route's last bit, and numbers are rescaled. */
#include "fleet_calls.h"

#include <stdio.h>

#include "base/array.h"
#include "exact/fleet_exact.h"
#include "fleet_brute_force.h"
#include "fleets.h"
#include "model/clock.h"
#include "model/earlier_plan.h"
#include "model/restate.h"
#include "verdict.h"

#define MAX_SITES 7
#define MAX_EDITS 6

/* Without the exact method a rare proof is slow, which stalls a fuzzer. Most calls use this up. */
#define PROOF_TIME_LIMIT 0.02

typedef struct {
    Host *host;
    const uint8_t *bytes;
    size_t size;
    Random random;
    Problem *problem;
    Window *windows; /* the problem's */
    int window_count;
} Editor;

static int take(Editor *editor, int bound)
{
    int spare = random_below(&editor->random, 256);
    if (editor->size == 0)
        return spare % bound;
    editor->size--;
    return *editor->bytes++ % bound;
}

static int take_site(Editor *editor)
{
    return problem_first_site(editor->problem) + take(editor, problem_site_count(editor->problem));
}

/* Met exactly as a rule, and sometimes missed by the last bit. */
static void maybe_draw_in(Editor *editor, double *limit, double figure, double least)
{
    int choice = take(editor, 6);
    if (choice < 3 && isfinite(figure))
        *limit = fmax(least, choice > 0 ? figure : nextafter(figure, -INFINITY));
}

static void draw_in_limits(Editor *editor)
{
    Problem *problem = editor->problem;
    int number = take(editor, problem->vehicle_count);
    Vehicle *vehicle = &problem->vehicles[number];
    double now = vehicle->shift.open;
    double distance = 0;
    double mileage = 0;
    Loads load = {0};
    int last = 2 * number;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        double leg = problem_distance(problem, last, site);
        double done = clock_after_visit(problem, site, now, leg / vehicle->speed);
        if (isinf(done) || take(editor, 3) == 0)
            continue;
        if (problem->window_span) {
            double arrival = now + leg / vehicle->speed;
            Window *window =
                editor->windows + (clock_next_window(problem, problem->window_span[site], arrival) -
                                   problem->windows);
            maybe_draw_in(editor, &window->close, arrival, window->open);
        }
        if (vehicle_has_break(vehicle) && take(editor, 3) == 0)
            maybe_draw_in(editor, &vehicle->break_window.close, done, vehicle->break_window.open);
        now = done;
        distance += leg;
        mileage += problem_mileage(problem, last, site);
        for (int kind = 0; kind < problem->load_count; kind++)
            load[kind] += problem_demand(problem, site, kind);
        last = site;
    }
    double leg = problem_distance(problem, last, 2 * number + 1);
    now += leg / vehicle->speed;
    maybe_draw_in(editor, &vehicle->shift.close, now, vehicle->shift.open);
    maybe_draw_in(editor, &vehicle->budget, now - vehicle->shift.open, 0);
    maybe_draw_in(editor, &vehicle->max_travel, distance + leg, 0);
    if (take(editor, 2))
        maybe_draw_in(editor, &vehicle->max_distance,
                      mileage + problem_mileage(problem, last, 2 * number + 1), 0);
    for (int kind = 0; kind < problem->load_count; kind++)
        maybe_draw_in(editor, &vehicle->capacity[kind], load[kind], 0);
}

static void move_window(Window *window, double factor, double offset)
{
    *window = (Window){window->open * factor + offset, window->close * factor + offset};
}

/* Speeds fall by `factor` and all times rise by it, and then instants move by `offset`. */
static void change_clock(Editor *editor, double factor, double offset)
{
    Problem *problem = editor->problem;
    for (Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count;
         vehicle++) {
        vehicle->speed /= factor;
        vehicle->costs.per_time /= factor;
        vehicle->costs.per_travel_time /= factor;
        vehicle->budget *= factor;
        vehicle->break_length *= factor;
        move_window(&vehicle->shift, factor, offset);
        move_window(&vehicle->break_window, factor, offset);
    }
    for (int i = 0; i < editor->window_count; i++)
        move_window(&editor->windows[i], factor, offset);
    for (int node = 0; problem->service && node < problem->node_count; node++)
        problem->service[node] *= factor;
}

static void edit(Editor *editor)
{
    Problem *problem = editor->problem;
    Vehicle *vehicle = &problem->vehicles[take(editor, problem->vehicle_count)];
    double *limits[] = {&vehicle->budget, &vehicle->capacity[0], &vehicle->max_travel,
                        &vehicle->max_distance};
    switch (take(editor, 10)) {
    case 0:
        change_clock(editor, pow(10, take(editor, 41) - 20), 0);
        break;
    case 1:
        change_clock(editor, 1,
                     (take(editor, 2) ? 1 : -1) * ldexp(1 / vehicle->speed, take(editor, 36)));
        break;
    case 2: {
        double *limit = limits[take(editor, 4)];
        *limit = (double[]){0, 1e-300, 1e300, INFINITY}[take(editor, 4)];
        break;
    }
    case 3:
        vehicle->shift.close = take(editor, 2) ? 1e300 : vehicle->shift.open;
        break;
    case 4: {
        int site = take_site(editor);
        problem->prize[site] = take(editor, 4) ? pow(10, take(editor, 25) - 8) : 0;
        break;
    }
    default:
        draw_in_limits(editor);
    }
}

FleetCall fleet_call(Host *host, const uint8_t *bytes, size_t size, uint64_t seed)
{
    static const double deltas[] = {0, 0, 1e-6, 0.1, 0.5};
    Editor editor = {.host = host, .bytes = bytes, .size = size, .random = {seed}};
    FleetCall call = {0};
    call.options.method = take(&editor, 8) ? METHOD_AUTO : METHOD_SEARCH;
    call.options.delta = deltas[take(&editor, 5)];
    call.options.skip_exact = take(&editor, 3) > 0;

    Random random = {0};
    for (int i = 0; i < 3; i++)
        random.state = random.state << 8 | (uint64_t)take(&editor, 256);
    FleetShape shape = random_dispatch_shape(&random, 1 + take(&editor, MAX_SITES));
    Problem *problem = call.problem = editor.problem = random_fleet(host, &random, shape);
    if (problem->window_span) {
        Span last = problem->window_span[problem->node_count - 1];
        editor.window_count = last.first + last.count;
        problem->windows = editor.windows =
            array_copy(host, problem->windows, (size_t)editor.window_count, sizeof(Window));
    }
    for (int edits = take(&editor, MAX_EDITS + 1); edits > 0; edits--)
        edit(&editor);
    return call;
}

typedef struct {
    Host host;
    const FleetCall *call;
    const char *flaw;
} Trial;

/* A prize that vanishes in the rounding of the sum is still worth any travel. */
static bool beats(const Incumbent *exact, Optimum a, Optimum b)
{
    const PrizeProfile *prizes = &exact->prizes;
    if (exact->problem->goal == GOAL_PROFIT && a.found && b.found)
        return a.required != b.required
                   ? a.required > b.required
                   : (a.prize - b.prize) - (a.cost - b.cost) >
                         profit_slack(exact->problem, a) + profit_slack(exact->problem, b);
    bool is_tie = a.prize == b.prize && (prizes->sums_are_exact || prizes->least > 1e-9 * a.prize);
    return a.found &&
           (!b.found || a.prize > b.prize || (is_tie && a.length < b.length * (1 - 1e-11)));
}

static void judge(void *argument)
{
    Trial *trial = argument;
    Host *host = &trial->host;
    const Options *options = &trial->call->options;
    bool may_be_slow = options->method == METHOD_AUTO && options->skip_exact;
    Answer answer;
    Fault fault = solve(host, trial->call->problem, options,
                        may_be_slow ? PROOF_TIME_LIMIT : NO_DEADLINE, &answer);
    if (fault != FAULT_NONE)
        host_rethrow(host, fault);

    /* Where rounding decides, only the exact method knows what the evaluator accepts. */
    RepairedPlan repaired =
        earlier_plan_repair(host, &restate(host, trial->call->problem, 0)->problem);
    const Problem *problem = &repaired.problem;
    Incumbent *exact = incumbent_new(host, problem, 0);
    bool solved = fleet_exact_solve(exact, INFINITY);
    Optimum optimum = optimum_of(exact);
    Optimum answered = optimum_of_answer(trial->call->problem, &answer);
    bool must_be_optimal =
        options->method == METHOD_AUTO && options->delta == 0 && !options->skip_exact;
    if (!solved || beats(exact, fleet_brute_force(host, problem, SURELY), optimum) ||
        beats(exact, optimum, fleet_brute_force(host, problem, PERHAPS)) ||
        beats(exact, answered, optimum))
        trial->flaw = "the exact method differs from brute force";
    else if (must_be_optimal &&
             (beats(exact, optimum, answered) ||
              answer.status != (optimum.found ? STATUS_OPTIMAL : STATUS_INFEASIBLE)))
        trial->flaw = "a delta of 0 without the optimum";
    else
        trial->flaw = answer_flaw(trial->call->problem, options->delta, &answer, optimum);
}

const char *fleet_call_flaw(const FleetCall *call)
{
    static char refusal[sizeof((Host){0}).message];
    Trial trial = {.call = call};
    host_open(&trial.host, NULL, SIZE_MAX);
    if (host_try(&trial.host, judge, &trial) != FAULT_NONE) {
        (void)snprintf(refusal, sizeof refusal, "%s", trial.host.message);
        trial.flaw = refusal;
    }
    host_close(&trial.host);
    return trial.flaw;
}
