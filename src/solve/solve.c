/* Reduces the problem, runs the chosen method on it, and checks the result against the original. */
#include "solve/solve.h"

#include "model/check.h"
#include "model/prize_units.h"
#include "model/range.h"
#include "ptas/ptas.h"
#include "solve/fleet.h"
#include "solve/methods.h"

typedef struct {
    Host *host;
    const Problem *problem;
    const Options *options;
    Answer *answer;
    Reduction reduction;
    PrizeUnit unit;
    Incumbent *incumbent;
} Job;

const char *method_name(Method method)
{
    static const char *const names[] = {[METHOD_AUTO] = "auto",
                                        [METHOD_SEARCH] = "search",
                                        [METHOD_PTAS] = "ptas",
                                        [METHOD_PTAS_ARORA] = "ptas_arora",
                                        [METHOD_PTAS_EXACT] = "ptas_exact"};
    return names[method];
}

static void refuse_unsupported(const Job *job)
{
    Method method = job->options->method;
    bool is_paper = method != METHOD_AUTO && method != METHOD_SEARCH;
    const char *refusal = is_paper ? ptas_refusal(job->problem) : NULL;
    if (refusal)
        host_fail(job->host, FAULT_UNSUPPORTED,
                  "method \"%s\" does not take %s; use method \"auto\"", method_name(method),
                  refusal);
}

static void prepare(void *argument)
{
    Job *job = argument;
    job->reduction = reduce(job->host, job->problem);
    job->unit = prize_units_adopt(job->host, &job->reduction, job->problem);
    /* Sorting takes more work in one order than in another, and that must not change the route. */
    host_restart_count(job->host);
    job->incumbent = incumbent_new(job->host, &job->reduction.problem,
                                   prize_units_delta(&job->unit, job->options->delta));
    job->incumbent->is_final = true;
    job->incumbent->reported_unit = job->unit.step / job->unit.per_one;
}

static void work(void *argument)
{
    Job *job = argument;
    Options options = *job->options;
    WarmStart warm;
    if (options.warm) {
        warm =
            warm_start_reduce(job->host, options.warm, job->problem, &job->reduction, &job->unit);
        options.warm = &warm;
    }
    method_run(job->incumbent, &options);
}

/* Returns false if the time limit cut the step off. */
static bool in_time(Job *job, void (*step)(void *argument))
{
    host_enforce_time_limit(job->host, 0);
    Fault fault = host_try(job->host, step, job);
    host_relax_time_limit(job->host);
    if (fault != FAULT_NONE && fault != FAULT_TIME)
        host_rethrow(job->host, fault);
    return fault == FAULT_NONE;
}

/* A quota needs some route, however poor, even where there was no time to look for one. */
static void offer_first_sites(Incumbent *incumbent)
{
    const Problem *problem = incumbent->problem;
    Solution solution = solution_new(incumbent->host, problem);
    solution_set_first_sites(&solution, problem);
    incumbent->is_final = false;
    host_begin_stage(incumbent->host, "first points");
    incumbent_offer(incumbent, &solution);
    host_free(incumbent->host, solution.nodes);
}

static void write_solution(const Job *job, const Solution *solution)
{
    Incumbent *incumbent = job->incumbent;
    Answer *answer = job->answer;
    bool for_prize = job->problem->goal == GOAL_PRIZE;
    answer->solution = *solution;
    answer->prize = solution_prize(job->problem, solution);
    /* A fleet is checked along with its timetable. */
    if (!job->problem->is_fleet)
        answer->length =
            check_solution(job->host, job->problem, solution, answer->prize, answer->bound);
    if (!for_prize) {
        /* Leaving out what the quota does not need may have shortened it. */
        incumbent->length = fmin(incumbent->length, answer->length);
        answer->bound = fmin(answer->bound, answer->length);
    }

    if (incumbent_would_close_gap(incumbent, incumbent->bound, 0))
        answer->status = STATUS_OPTIMAL;
    else if (incumbent_gap_is_closed(incumbent))
        answer->status = STATUS_WITHIN_DELTA;
    host_report(job->host, for_prize ? answer->prize : answer->length, answer->bound);
}

static void run_pipeline(Host *host, const Problem *problem, const Options *options, Answer *answer)
{
    Job *job = &(Job){.host = host, .problem = problem, .options = options, .answer = answer};
    bool reduced = in_time(job, prepare);
    int unreachable = reduced ? job->reduction.unreachable : -1;
    if (!reduced)
        job->incumbent = incumbent_new(host, job->problem, job->options->delta);
    else if (unreachable < 0)
        in_time(job, work);

    Incumbent *incumbent = job->incumbent;
    bool for_prize = job->problem->goal == GOAL_PRIZE;
    if (!for_prize && !incumbent->found && !incumbent_is_infeasible(incumbent))
        offer_first_sites(incumbent);
    *job->answer =
        (Answer){.status = STATUS_UNPROVEN,
                 .bound = reduced && for_prize ? prize_units_bound(&job->unit, incumbent->bound)
                                               : incumbent->bound,
                 .unreachable = unreachable,
                 .found_by = incumbent->found_by,
                 .proved_by = incumbent->proved_by};
    if (unreachable >= 0 || incumbent_is_infeasible(incumbent)) {
        job->answer->status = STATUS_INFEASIBLE;
    } else if (incumbent->found) {
        Solution solution =
            reduced ? reduction_expand(host, &job->reduction, job->problem, &incumbent->solution)
                    : incumbent->solution;
        write_solution(job, &solution);
    }
    if (unreachable < 0 && incumbent->blame != START)
        answer->unreachable = job->reduction.members[job->reduction.first[incumbent->blame]];
}

static void run(void *argument)
{
    const Job *job = argument;
    range_check(job->host, job->problem);
    refuse_unsupported(job);
    if (job->problem->is_fleet)
        fleet_solve(job->host, job->problem, job->options, job->answer, run_pipeline);
    else
        run_pipeline(job->host, job->problem, job->options, job->answer);
}

Fault solve(Host *host, const Problem *problem, const Options *options, double deadline,
            Answer *answer)
{
    host_set_deadline(host, deadline);
    host->ticks_per_stop = options->handover_ticks;
    Job job = {.host = host, .problem = problem, .options = options, .answer = answer};
    return host_try(host, run, &job);
}
