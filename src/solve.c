#include "solve.h"

#include "core/check.h"
#include "core/exact.h"
#include "core/range.h"
#include "core/reduce.h"

typedef struct {
    Host *host;
    const Problem *problem;
    const Options *options;
    Answer *answer;
} Job;

static void run(void *argument)
{
    Job *job = argument;
    Host *host = job->host;
    Answer *answer = job->answer;
    range_check(host, job->problem);
    Reduction reduction = reduce(host, job->problem);
    *answer = (Answer){.status = STATUS_INFEASIBLE, .unreachable = reduction.unreachable};
    if (reduction.unreachable >= 0)
        return;
    Standing *standing = standing_new(host, &reduction.problem, job->options->delta);
    if (exact_suits(&reduction.problem))
        exact_solve(standing);
    if (standing_is_infeasible(standing))
        return;
    answer->status = standing_would_settle(standing, standing->bound, 0) ? STATUS_OPTIMAL
                     : standing_is_settled(standing)                     ? STATUS_WITHIN_DELTA
                                                                         : STATUS_UNPROVEN;
    answer->bound = standing->bound;
    if (!standing->found)
        return;
    answer->route = reduction_expand(host, &reduction, job->problem, &standing->route);
    answer->prize = route_prize(job->problem, &answer->route);
    answer->length = check_route(host, job->problem, &answer->route, answer->prize, answer->bound);
}

Fault solve(Host *host, const Problem *problem, const Options *options, Answer *answer)
{
    Job job = {host, problem, options, answer};
    return host_try(host, run, &job);
}
